// Follows the compared designs along one swept key.
/* exported drawTrend */

/** @type {{title: string, of: (design: Design) => number}[]} */
const TREND_COSTS = [
    {title: 'Throughput (MB/s)', of: design => design.bytes_per_second / 1e6},
    {title: SLOWDOWN_TITLE, of: design => design.slowdown},
    {title: 'Mean read latency (cycles)', of: design => design.read[0]},
    {title: 'Read latency, 99th percentile (cycles)', of: design => design.read[2]},
    {title: 'Second passes of the decoder', of: design => design.second_passes},
    {title: 'Array busy (% of cycles)', of: design => 100 * design.utilisation},
    {title: 'Codec energy (nJ, estimated)', of: design => design.energy_pj / 1e3},
];

/**
 * Those above, and then every result that is a plain number.
 * @param {View} view
 */
function trendCosts({study, all}) {
    const {results = []} = study;
    const plain = results.filter(result => all.every(d => typeof figureOf(d, result) === 'number'));
    return (has(study, 'run') ? TREND_COSTS : []).concat(plain.map(result => {
        return {title: resultTitle(result), of: design => Number(figureOf(design, result))};
    }));
}

const trendState = {
    axis: -1,
    cost: 0
};

/**
 * For each compared design, the points that differ from it in that axis alone.
 * @param {View} view
 * @param {number} axis
 */
function trendLines({study, all, compared}, axis) {
    /** @type {(a: Design, b: Design) => boolean} */
    const alike = (a, b) => a.at.every((value, i) => i === axis || value === b.at[i]);
    const distinct =
        compared.filter(design => compared.find(other => alike(design, other)) === design);
    return distinct.map(design => {
        const variant = variantOf(study, design.at, axis);
        return {
            design,
            label: study.axes[axis].key === 'ecc.code' ? variant : fullName({...design, variant}),
            designs:
                all.filter(other => alike(design, other)).sort((a, b) => a.at[axis] - b.at[axis]),
        };
    });
}

/**
 * Only quantities are joined by lines: there is nothing between two codes or two seeds.
 * @param {Axis} axis
 */
function isQuantity({key, values}) { return key !== 'seed' && values.some(v => /^\d/.test(v)); }

/**
 * The quantity with the most values.
 * @param {Study} study
 */
function firstTrendAxis(study) {
    const merits = study.axes.map(axis => isQuantity(axis) ? axis.values.length : 0);
    return varyingAxes(study).reduce((best, i) => merits[i] > merits[best] ? i : best);
}

/** @param {View} view */
function drawTrendCharts(view) {
    const {axis} = trendState;
    const swept = view.study.axes[axis];
    const lines = trendLines(view, axis);
    const markers = axis === view.choices.colourAxis ? [...lines.keys()].map(markerOf) :
                                                       lineMarkers(view, lines.map(l => l.design));
    const legend = lines.flatMap(({label}, i) => label ? legendItem(markers[i], label) : []);
    byId('trend-legend').replaceChildren(...legend);

    /** @type {(id: string, y: object, markOf: (design: Design) => {y: number}) => void} */
    const draw = (id, y, markOf) => {
        const datasets = lines.map(({designs}, i) => {
            const data = designs.map(design => ({x: design.at[axis], design, ...markOf(design)}));
            return {...lineStyle(markers[i], i), showLine: isQuantity(swept), data};
        });
        drawEstimates(id, datasets, {x: listAxis(swept.key, swept.values), y}, 'y');
    };

    if (has(view.study, 'lifetime')) {
        const estimates = lines.flatMap(({designs}) => designs.map(design => design.lifetime.fit));
        const fit = estimateAxis(FIT_TITLE, estimates);
        draw('trend-fit', fit.options, design => {
            const place = fit.place(design.lifetime.fit);
            return {y: place.at, ...place, text: fitText(design)};
        });
    }
    const {title, of} = trendCosts(view)[trendState.cost];
    draw(
        'trend-cost', linearAxis(title, '', {beginAtZero: true}),
        design => ({y: of(design), text: formatNumber(of(design), 5)}));
}

/** @param {View} view */
function drawTrend(view) {
    const axes = varyingAxes(view.study);
    byId('trend').hidden = !axes.length;
    if (!axes.length) return;
    if (trendState.axis < 0) trendState.axis = firstTrendAxis(view.study);

    /** @param {Partial<typeof trendState>} change */
    const redraw = change => {
        Object.assign(trendState, change);
        drawTrendCharts(view);
    };
    const keys = axes.map(i => view.study.axes[i].key);
    const costs = trendCosts(view).map(({title}) => title);
    const controls = [
        choiceControl('Key', keys, axes.indexOf(trendState.axis), i => redraw({axis: axes[i]})),
        choiceControl('Cost', costs, trendState.cost, cost => redraw({cost})),
    ];
    byId('trend-controls').replaceChildren(...controls);
    drawTrendCharts(view);
}
