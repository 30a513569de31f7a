// What is drawn over and under a chart's marks: intervals and guides.
/* exported guidePlugin, intervalPlugin */

const ARROW_PIXELS = 17;

/**
 * @param {'x'|'y'} along the axis that has the estimates
 * @param {(mark: Mark) => boolean} wanted which marks get their interval; all bounds get arrows
 * @returns {ChartPlugin}
 */
function intervalPlugin(along, wanted = () => true) {
    /** @type {(chart: AnyChart, mark: Mark) => void} */
    const trace = ({ctx, scales}, mark) => {
        const scale = scales[along];
        const across =
            along === 'y' ? scales.x.getPixelForValue(mark.x) : scales.y.getPixelForValue(mark.y);
        /** @param {...[number, number]} corners each a place along the axis, and an offset */
        const line = (...corners) => corners.forEach(([place, offset], i) => {
            const [x, y] = along === 'y' ? [across + offset, place] : [place, across + offset];
            ctx[i ? 'lineTo' : 'moveTo'](x, y);
        });
        const {low = 0, high = 0} = mark;
        if (high === 0) return;
        const top = scale.getPixelForValue(Math.min(high, scale.max));
        if (mark.bound) {
            const down = along === 'y' ? 1 : -1;
            const tip = top + down * ARROW_PIXELS;
            line([top, 0], [tip, 0]);
            line([tip - down * 5, -4], [tip, 0], [tip - down * 5, 4]);
        } else if (wanted(mark)) {
            const bottom = scale.getPixelForValue(Math.max(low, scale.min));
            line([top, 0], [bottom, 0]);
            line([top, -3], [top, 3]);
            if (low >= scale.min) line([bottom, -3], [bottom, 3]);
        }
    };
    return {
        id: 'intervals',
        beforeDatasetDraw(chart, {index}) {
            const dataset = /** @type {any} */ (chart.data.datasets[index]);
            chart.ctx.save();
            chart.ctx.strokeStyle = dataset.intervalColour || dataset.borderColor;
            chart.ctx.lineWidth = 1.3;
            for (const mark of dataset.data) {
                chart.ctx.beginPath();
                trace(chart, mark);
                chart.ctx.stroke();
            }
            chart.ctx.restore();
        },
    };
}

/**
 * The marks that fail less often than every cheaper one, from the cheapest on.
 * @param {Mark[]} marks
 */
function stepsOf(marks) {
    const buildable = marks.filter(({design}) => !design.code.upper_bound && !design.starved);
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
    Object.assign(ctx, {strokeStyle: GREY, lineWidth: 1.5}).stroke();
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
