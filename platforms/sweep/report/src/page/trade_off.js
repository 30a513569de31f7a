// The failure rate against each cost, with the Pareto front and the budget.
/* exported drawTradeOff */

/** With more points than this, the dominated ones shrink and lose their intervals. */
const CROWD = 400;

/**
 * @param {Design} design
 * @param {Marker} marker
 * @param {boolean} crowded
 */
function tradeOffStyle({pareto, code}, {colour, pointStyle}, crowded) {
    const faint = `${colour}${crowded ? '55' : 'a0'}`;
    const shared = {
        pointStyle,
        pointRadius: (pareto ? 6.5 : 4.5) - (crowded ? 2 : 0),
        pointHoverRadius: 8,
        pointHitRadius: 3,
        clip: 8,
        intervalColour: pareto ? colour : faint,
        order: pareto ? 0 : 1,
        borderWidth: 1.6,
    };
    if (pareto) return {...shared, backgroundColor: colour, borderColor: INK};
    if (code.upper_bound) return {...shared, backgroundColor: '#fff', borderColor: colour};
    return {...shared, backgroundColor: faint, borderWidth: 0};
}

/**
 * One for each marker and kind of point: Chart.js is slow to style points one by one.
 * @param {View} view
 * @param {Mark[]} marks
 */
function tradeOffDatasets(view, marks) {
    /** @type {Map<string, {data: Mark[]}>} */
    const datasets = new Map();
    for (const mark of marks) {
        const {design} = mark;
        const value = colourValue(view, design);
        const key = `${value} ${design.pareto} ${design.code.upper_bound}`;
        const dataset = datasets.get(key) ||
            {...tradeOffStyle(design, markerOf(value), marks.length > CROWD), data: []};
        dataset.data.push(mark);
        datasets.set(key, dataset);
    }
    return [...datasets.values()];
}

/** @param {{raw: Mark}} item */
function tradeOffTooltip({raw: {design}}) {
    const basis = codecBasis(design) && ` (${codecBasis(design)} codec delay)`;
    const speed = design.slowdown ? `${formatSlowdown(design.slowdown)} cycles${basis}, ` : '';
    return [
        shortened(fullName(design), 70),
        `   ${fitText(design)}`,
        `   ${speed}${formatCount(design.cells)} cells`,
    ];
}

/**
 * Names the compared designs. Their names may cover the less important of many marks.
 * @param {View} view
 * @param {Mark[]} marks
 */
function comparedLabels(view, marks) {
    const compared = marks.filter(({design}) => view.compared.includes(design));
    // The first labels get the best places.
    /** @param {Mark} mark */
    const wins = mark => Number(view.winners.some(({design}) => design === mark.design));
    compared.sort((a, b) => wins(b) - wins(a));
    const oneCode = view.compared.every(({name}) => name === view.compared[0].name);
    const labels = compared.map(mark => {
        const tag = tagOf(view, mark.design);
        const name = oneCode && mark.design.variant || mark.design.name;
        const label = `${tag}  ${shortened(name, 28)}`;
        const {interleave} = mark.design;
        const ways = !oneCode && interleave > 1 ? [`${label}, ${interleave}-way`] : [];
        const hasTwin = compared.some(
            ({design}) =>
                design !== mark.design && design.name === name && design.interleave === interleave);
        const full = hasTwin ? [`${label}, ${shortened(mark.design.variant, 44)}`] : ways;
        return {mark, texts: [...full, label, tag]};
    });
    if (marks.length > CROWD) return labelPlugin(labels, compared);
    const important = [...compared, ...marks.filter(({design}) => design.pareto)];
    return labelPlugin(labels, marks.length > 60 ? important : marks);
}

/**
 * @param {View} view
 * @param {string} id
 * @param {(design: Design) => number} cost
 * @param {object} x the cost's axis
 */
function drawAgainst(view, id, cost, x) {
    const y = estimateAxis(FIT_TITLE, view.shown.map(d => d.lifetime.fit), {also: view.budgetFit});
    const marks = view.shown.map(design => {
        const place = y.place(design.lifetime.fit);
        return {x: cost(design), y: place.at, ...place, design};
    });
    const datasets = tradeOffDatasets(view, marks);

    /** @type {(event: unknown, hits: {datasetIndex: number, index: number}[]) => void} */
    const onClick = (_, [hit]) => {
        if (!hit) return;
        // Later, because Chart.js goes on to use this chart, which the redraw destroys.
        setTimeout(toggleCompared, 0, view, datasets[hit.datasetIndex].data[hit.index].design);
    };
    /** @type {(item: unknown, place: number) => boolean} */
    const firstFew = (_, place) => place < 4;
    const options = {
        parsing: false,
        scales: {x, y: y.options},
        interaction: {mode: 'nearest', intersect: true},
        onClick,
        plugins: {tooltip: {filter: firstFew, callbacks: {label: tradeOffTooltip}}},
    };
    drawChart(id, 'scatter', {datasets}, options, [
        guidePlugin(marks, view.budgetFit),
        intervalPlugin('y', mark => marks.length <= CROWD || mark.design.pareto),
        comparedLabels(view, marks),
    ]);
}

/** @param {View} view */
function drawTradeOffLegend({study, choices: {colourAxis, values}, shown, budgetFit}) {
    const axis = study.axes[colourAxis];
    const chosen = axis ? [...values[colourAxis]].sort((a, b) => a - b) : [];
    byId('legend').replaceChildren(...chosen.map(i => legendItem(markerOf(i), axis.values[i])));
    if (axis) byId('legend').prepend(element('li', {}, element('b', {}, axis.key)));
    byId('key-budget').hidden = budgetFit === null;
    byId('key-bound').hidden = !shown.some(design => design.fit > design.lifetime.fit[0]);
    byId('key-no-circuit').hidden = !shown.some(design => design.code.upper_bound);
}

/** @param {View} view */
function drawTradeOff(view) {
    drawTradeOffLegend(view);
    const ways = [...new Set(view.shown.map(design => design.interleave))].sort((a, b) => a - b);
    byId('interleaving').hidden = ways.length < 2;

    const margin = {grace: '6%'};
    // Keeps the axis from magnifying a few write-backs into a difference.
    const {slowdown} = view.shown[0];
    const leastSpan = {suggestedMin: slowdown - 0.02, suggestedMax: slowdown + 0.02};
    const slowdownAxis = linearAxis(SLOWDOWN_TITLE, '×', {...margin, ...leastSpan});
    const cellsAxis = linearAxis('Stored cells for each data bit', '', {...margin, min: 1});
    if (has(view.study, 'run')) drawAgainst(view, 'fit-slowdown', d => d.slowdown, slowdownAxis);
    drawAgainst(view, 'fit-cells', design => design.cells_per_bit, cellsAxis);
    if (ways.length > 1) {
        const waysAxis = listAxis('Codewords interleaved', ways.map(String));
        drawAgainst(view, 'fit-interleave', design => ways.indexOf(design.interleave), waysAxis);
    }

    const sentences = ['synthesised', 'estimated'].map(basis => {
        const count = view.shown.filter(design => codecBasis(design) === basis).length;
        const share = `${formatCount(count)} of ${counted(view.shown.length, 'design')}`;
        return count ? `The slowdown of ${share} rests on ${basis} codec delays.` : '';
    });
    byId('estimated-delays').textContent = sentences.join(' ');
}
