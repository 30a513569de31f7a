// Follows the compared designs along one swept key.
/* exported drawTrend */

/**
 * `same` names the results that say no more than it does.
 * @typedef {{title: string, of: (design: Design) => number, same?: string}} TrendCost
 */

/** @type {TrendCost[]} */
const RUN_COSTS = [
    {title: 'Throughput (MB/s)', of: d => d.bytes_per_second / 1e6, same: 'bytes_per_second'},
    {title: SLOWDOWN_TITLE, of: d => d.slowdown, same: 'slowdown'},
    {title: 'Mean read latency (cycles)', of: d => d.read[0], same: 'read_latency.mean'},
    {title: 'Read latency, 99th percentile (cycles)', of: d => d.read[2], same: 'read_latency.p99'},
    {title: 'Second passes of the decoder', of: d => d.second_passes, same: 'second_passes'},
    {title: 'Array busy (% of cycles)', of: d => 100 * d.utilisation, same: 'utilisation'},
    {
        title: 'Codec energy (nJ, estimated)',
        of: d => d.energy_pj / 1e3,
        same: 'cost.codec_energy_pj'
    },
];

/**
 * As "Cycles spent, codec (cycles)" for cycles_spent.codec.
 * @param {Result} result
 */
function plainTitle({name, unit}) {
    const words = name.replace(/^cost\.|_(seconds|mw|mm2|um2)\b/g, '')
                      .replace(/_/g, ' ')
                      .replace(/\./g, ', ');
    const title = resultTitle({name: words, unit}).replace(/\bfit\b/, 'FIT');
    return title[0].toUpperCase() + title.slice(1);
}

/**
 * Those above, and then every other result that is a plain number and differs between points.
 * @param {View} view
 * @returns {TrendCost[]}
 */
function trendCosts({study, all}) {
    /** @type {TrendCost[]} */
    const main = [
        ...has(study, 'run') ? RUN_COSTS : [],
        {
            title: 'Stored cells for each data bit',
            of: d => d.cells_per_bit,
            same: 'cells_per_bit cost.cells'
        },
    ];
    const listedAlready = main.flatMap(({same = ''}) => same.split(' '));
    const others = (study.results || []).flatMap(result => {
        const of = !listedAlready.includes(result.name) && sharedFigure(all, result.name);
        return of && all.some(design => of(design) !== of(all[0])) ?
            {title: plainTitle(result), of} :
            [];
    });
    return [...main, ...others];
}

/**
 * For each compared design, the points that differ from it in that axis alone.
 * @param {View} view
 * @param {number} axis
 * @param {number[]} places the values to follow
 */
function trendLines(view, axis, places) {
    const {study, all, compared} = view;
    /** @type {(a: Design, b: Design) => boolean} */
    const alike = (a, b) => a.at.every((value, i) => i === axis || value === b.at[i]);
    const distinct =
        compared.filter(design => compared.find(other => alike(design, other)) === design);
    return distinct.map(design => {
        const variant = variantOf(study, design.at, i => i !== axis);
        const tags = compared.filter(other => alike(design, other)).map(d => tagOf(view, d));
        const name = study.axes[axis].key === 'ecc.code' ? variant : fullName({...design, variant});
        const designs =
            all.filter(other => alike(design, other) && places.includes(other.at[axis]));
        return {
            design,
            label: `${tags.join(', ')}  ${name}`,
            designs: designs.sort((a, b) => a.at[axis] - b.at[axis])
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

/**
 * @param {View} view
 * @param {number} axis
 * @param {TrendCost} cost
 */
function drawTrendCharts(view, axis, {title, of}) {
    const swept = view.study.axes[axis];
    // A condition's control chooses one value, and this chart is there to show the others.
    const places = [...swept.values.keys()].filter(
        i => swept.role === 'condition' || view.choices.values[axis].has(i));
    const lines = trendLines(view, axis, places);
    const markers = axis === colourAxisOf(view) ? [...lines.keys()].map(markerOf) :
                                                  lineMarkers(view, lines.map(l => l.design));
    const legend = lines.map(({label}, i) => ({...markers[i], text: label}));
    drawLegend('trend-legend', legend);

    /** @type {(id: string, y: object, markOf: (design: Design) => {y: number}) => void} */
    const draw = (id, y, markOf) => {
        const datasets = lines.map(({designs}, i) => {
            const data = designs.map(
                design => ({x: places.indexOf(design.at[axis]), design, ...markOf(design)}));
            return {...lineStyle(markers[i], i), showLine: isQuantity(swept), data};
        });
        const x = listAxis(swept.key, places.map(i => swept.values[i]));
        drawEstimates(view, id, datasets, {x, y, along: 'y'}, legend);
    };

    if (has(view.study, 'lifetime')) {
        const estimates = lines.flatMap(({designs}) => designs.map(design => design.lifetime.fit));
        const fit = estimateAxis(FIT_TITLE, estimates);
        draw('trend-fit', fit.options, design => {
            const place = fit.place(design.lifetime.fit);
            return {y: place.at, ...place, text: fitText(design)};
        });
    }
    draw(
        'trend-cost', linearAxis(title, '', {beginAtZero: true}),
        design => ({y: of(design), text: formatNumber(of(design), 5)}));
}

/** @param {View} view */
function drawTrend(view) {
    const {study, choices, choose} = view;
    const axes = varyingAxes(study);
    byId('trend').hidden = !axes.length;
    if (!axes.length) return;
    const keys = axes.map(i => study.axes[i].key);
    const axis = axes[keys.indexOf(choices.trend)] ?? firstTrendAxis(study);
    const costs = trendCosts(view);
    const titles = costs.map(({title}) => title);
    const cost = Math.max(0, titles.indexOf(choices.cost));
    byId('trend-controls')
        .replaceChildren(
            choiceControl('Key', keys, axes.indexOf(axis), i => choose({trend: keys[i]})),
            choiceControl('Cost', titles, cost, i => choose({cost: titles[i]})));
    drawTrendCharts(view, axis, costs[cost]);
}
