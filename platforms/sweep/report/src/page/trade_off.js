// The failure rate against each cost, with the Pareto front and the budget.
/* exported drawTradeOff */

/** With more points than this, the dominated ones shrink and lose their intervals. */
const CROWD = 400;
const CLICK_PIXELS = 12;
const MOST_TWINS = 12;

/**
 * @param {Marker} marker
 * @param {{onFront: boolean, compared: boolean, hollow: boolean}} kind
 * @param {boolean} crowded
 */
function tradeOffStyle({colour, pointStyle}, {onFront, compared, hollow}, crowded) {
    const faint = compared ? colour : `${colour}${crowded ? '55' : 'a0'}`;
    const shared = {
        pointStyle,
        pointRadius: (onFront ? 6.5 : 4.5) - (crowded && !compared ? 2 : 0),
        pointHoverRadius: 8,
        pointHitRadius: 3,
        clip: 8,
        intervalColour: onFront ? colour : faint,
        order: compared ? 0 :
            onFront     ? 1 :
                          2,
        borderWidth: 1.6,
    };
    if (onFront) return {...shared, backgroundColor: colour, borderColor: INK};
    if (hollow) return {...shared, backgroundColor: '#fff', borderColor: colour};
    return {...shared, backgroundColor: faint, borderWidth: 0};
}

/**
 * One for each marker and kind of point: Chart.js is slow to style points one by one.
 * @param {View} view
 * @param {Mark[]} marks
 */
function tradeOffDatasets(view, marks) {
    const {markerFor} = colouringOf(view);
    /** @type {Map<string, {data: Mark[]}>} */
    const datasets = new Map();
    for (const mark of marks) {
        const {design} = mark;
        const marker = markerFor(design);
        const kind = {
            onFront: view.front.has(design),
            compared: view.tags.has(design),
            hollow: design.code.upper_bound
        };
        const key = `${marker.colour} ${Object.values(kind)}`;
        const dataset =
            datasets.get(key) || {...tradeOffStyle(marker, kind, marks.length > CROWD), data: []};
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
 * Names the compared designs. In a crowd, the faint points off the front are only background.
 * @param {View} view
 * @param {Mark[]} marks
 */
function comparedLabels(view, marks) {
    const oneCode = view.shown.every(({name}) => name === view.shown[0].name);
    /** @param {Design} design */
    const briefName = ({name, variant, interleave}) =>
        shortened(oneCode && variant || name + (interleave > 1 ? `, ${interleave}-way` : ''), 32);
    const wanted = view.compared.flatMap(design => {
        const namesakes = view.compared.filter(other => briefName(other) === briefName(design));
        const telling = variantOf(
            view.study, design.at, i => namesakes.some(other => other.at[i] !== design.at[i]));
        const name = [briefName(design), shortened(telling, 32)].filter(Boolean).join(', ');
        return marks.filter(mark => mark.design === design)
            .map(mark => ({mark, tag: tagOf(view, design), name}));
    });
    /** @param {Mark} mark */
    const standsOut = ({design}) => view.tags.has(design) || view.front.has(design);
    return labelPlugin(wanted, marks.length > CROWD ? marks.filter(standsOut) : marks);
}

/**
 * Asks which of several points that lie on one another was meant.
 * @param {View} view
 * @param {HTMLCanvasElement} canvas
 * @param {Design[]} designs
 * @param {Spot} spot
 */
function offerTwins(view, canvas, designs, spot) {
    const menu = element(
        'div', {className: 'twins'},
        element('small', {}, `${counted(designs.length, 'design')} lie here`));
    for (const design of designs.slice(0, MOST_TWINS)) {
        const verb = view.choices.chosen.includes(design.id) ? 'Remove' : 'Compare';
        menu.append(button(`twin-${design.point}`, `${verb} ${fullName(design)}`, () => {
            canvas.focus({preventScroll: true});
            menu.remove();
            toggleChosen(view, design.id);
        }));
    }
    if (designs.length > MOST_TWINS)
        menu.append(element('small', {}, '“All points” has the rest.'));
    canvas.after(menu);
    menu.style.left = `${Math.max(0, Math.min(spot.x, canvas.clientWidth - menu.offsetWidth))}px`;
    menu.style.top = `${spot.y + MARK_RADIUS}px`;
    menu.querySelector('button')?.focus();
}

/**
 * @param {View} view
 * @param {AnyChart} chart
 * @param {Mark[]} marks
 */
function chooseByClick(view, chart, marks) {
    const {canvas} = chart;
    canvas.onclick = ({offsetX: x, offsetY: y}) => {
        const near = marks.map(mark => ({design: mark.design, spot: spotOf(chart, mark)}))
                         .filter(({spot}) => distance(spot, {x, y}) <= CLICK_PIXELS)
                         .sort((a, b) => distance(a.spot, {x, y}) - distance(b.spot, {x, y}));
        const twins = near.filter(({spot}) => distance(spot, near[0].spot) < MARK_RADIUS);
        if (twins.length === 1) toggleChosen(view, twins[0].design.id);
        if (twins.length > 1)
            offerTwins(view, canvas, twins.map(({design}) => design), near[0].spot);
    };
}

/**
 * @param {View} view
 * @param {string} id
 * @param {(design: Design) => number} cost
 * @param {object} x the cost's axis
 */
function drawAgainst(view, id, cost, x) {
    const y =
        estimateAxis(FIT_TITLE, view.shown.map(d => d.lifetime.fit), {also: view.budgets.total});
    const marks = view.shown.map(design => {
        const place = y.place(design.lifetime.fit);
        return {x: cost(design), y: place.at, ...place, design};
    });
    /** @type {(item: unknown, place: number) => boolean} */
    const firstFew = (_, place) => place < 4;
    const options = {
        parsing: false,
        layout: {padding: {top: 14}},
        scales: {x, y: y.options},
        interaction: {mode: 'nearest', intersect: true},
        plugins: {tooltip: {filter: firstFew, callbacks: {label: tradeOffTooltip}}},
    };
    const plugins = [
        guidePlugin(marks, view.budgets.total),
        intervalPlugin('y', mark => marks.length <= CROWD || view.front.has(mark.design)),
        comparedLabels(view, marks),
    ];
    const config =
        {type: 'scatter', data: {datasets: tradeOffDatasets(view, marks)}, options, plugins};
    chooseByClick(
        view, drawChart(view, id, config, [...colouringOf(view).legend, ...tradeOffKey(view)]),
        marks);
}

/**
 * @param {View} view
 * @returns {LegendEntry[]}
 */
function tradeOffKey({shown, budgets}) {
    return [
        {colour: INK, glyph: '◉', text: 'outlined: on the Pareto front'},
        {colour: GREY, glyph: '━', text: 'lowest failure rate at this cost or less'},
        {colour: INK, glyph: '⌶', text: '95% interval'},
        budgets.total !== null && {colour: '#8fd4c0', glyph: '▆', text: 'within the budget'},
        shown.some(d => d.fit > d.lifetime.fit[0]) &&
            {colour: INK, glyph: '↓', text: 'at most: no failure was seen'},
        shown.some(d => d.code.upper_bound) &&
            {colour: INK, glyph: '○', text: 'upper bound: no circuit'},
    ].flatMap(entry => entry || []);
}

/**
 * The costs that the designs have and the front counts, each with its chart and axis.
 * @param {View} view
 * @returns {{id: string, of?: (design: Design) => number, axis: object}[]}
 */
function tradeOffPanels({study, shown, pricing}) {
    const margin = {grace: '6%'};
    // Keeps the axis from magnifying a few write-backs into a difference.
    const {slowdown} = shown[0];
    const leastSpan = {suggestedMin: slowdown - 0.02, suggestedMax: slowdown + 0.02};
    const ways = [...new Set(shown.map(design => design.interleave))].sort((a, b) => a - b);
    const area = pricing.area ? sharedFigure(shown, 'cost.area_mm2') : undefined;
    const power = pricing.power ? sharedFigure(shown, 'cost.power_mw.total') : undefined;
    return [
        {
            id: 'fit-cells',
            of: area || (design => design.cells_per_bit),
            axis: area ? linearAxis('Area (mm²)', '', margin) :
                         linearAxis('Stored cells for each data bit', '', {...margin, min: 1}),
        },
        {
            id: 'fit-slowdown',
            of: has(study, 'run') ? design => design.slowdown : undefined,
            axis: linearAxis(SLOWDOWN_TITLE, '×', {...margin, ...leastSpan}),
        },
        {
            id: 'fit-interleave',
            of: ways.length > 1 ? design => ways.indexOf(design.interleave) : undefined,
            axis: listAxis('Codewords interleaved', ways.map(String)),
        },
        {id: 'fit-power', of: power, axis: linearAxis('Power (mW)', '', margin)},
    ];
}

/** @param {View} view */
function drawTradeOff(view) {
    const {study, choose} = view;
    const {axis, legend} = colouringOf(view);
    const axes = axesIn(study, 'design');
    const keys = axes.map(i => study.axes[i].key);
    byId('colour-control')
        .replaceChildren(
            keys.length > 1 ?
                choiceControl(
                    'Colour by', keys, axes.indexOf(axis), i => choose({colour: keys[i]})) :
                '');
    drawLegend('legend', legend);
    drawLegend('key', tradeOffKey(view));

    const panels = tradeOffPanels(view);
    // All before any is drawn, since they share the width.
    for (const {id, of} of panels) holderOf(id).hidden = !of;
    byId('panels').dataset.count = String(panels.filter(({of}) => of).length);
    for (const {id, of, axis: x} of panels) {
        if (of) drawAgainst(view, id, of, x);
    }
}
