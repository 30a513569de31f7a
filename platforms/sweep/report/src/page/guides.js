// The lines behind the trade-off's points: the budget, and the best rate that each cost buys.
/* exported guidePlugin */

/**
 * The marks that fail less often than every cheaper one, from the cheapest on.
 * @param {Mark[]} marks
 */
function stepsOf(marks) {
    const buildable = marks.filter(({design}) => !design.code.upper_bound);
    /** @type {Mark[]} */
    const steps = [];
    for (const mark of buildable.sort((a, b) => a.x - b.x || a.y - b.y)) {
        if (!steps.length || mark.y < steps[steps.length - 1].y) steps.push(mark);
    }
    return steps;
}

/**
 * @param {AnyChart} chart
 * @param {number} budgetFit
 */
function drawBudget({ctx, scales, chartArea: {left, bottom, width}}, budgetFit) {
    const level = scales.y.getPixelForValue(budgetFit);
    ctx.fillStyle = '#009e7314';
    ctx.fillRect(left, level, width, bottom - level);
    ctx.fillStyle = '#00704f';
    ctx.fillRect(left, level, width, 1);
}

/**
 * @param {AnyChart} chart
 * @param {Mark[]} steps
 */
function drawSteps({ctx, scales, chartArea}, steps) {
    const edges = [...steps.map(({x}) => scales.x.getPixelForValue(x)), chartArea.right];
    ctx.beginPath();
    steps.forEach(({y}, i) => {
        const level = scales.y.getPixelForValue(y);
        ctx.lineTo(edges[i], level);
        ctx.lineTo(edges[i + 1], level);
    });
    Object.assign(ctx, {strokeStyle: '#a9b3bf', lineWidth: 1.5}).stroke();
}

/**
 * @param {Mark[]} marks
 * @param {number|null} budgetFit
 * @returns {ChartPlugin}
 */
function guidePlugin(marks, budgetFit) {
    const steps = stepsOf(marks);
    return {
        id: 'guides',
        beforeDatasetsDraw(chart) {
            chart.ctx.save();
            if (budgetFit !== null) drawBudget(chart, budgetFit);
            drawSteps(chart, steps);
            chart.ctx.restore();
        },
    };
}
