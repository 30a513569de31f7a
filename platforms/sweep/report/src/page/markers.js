// The colours and shapes of points and lines, and the legends that explain them.
/* exported drawLegend, lineMarkers, lineStyle, INK, MUTED */

const INK = '#1b2430';
const MUTED = '#566170';
const GREY = '#a9b3bf';
// The first seven are Okabe and Ito's, for every kind of colour vision. Shapes repeat what they
// say.
const COLOURS = [
    '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333', '#7b4fd0',
    '#882255', '#8a9a1b'
];
const SHAPES = [
    {pointStyle: 'circle', glyph: '●'},
    {pointStyle: 'rect', glyph: '■'},
    {pointStyle: 'triangle', glyph: '▲'},
    {pointStyle: 'rectRot', glyph: '◆'},
];

/**
 * @param {number} index
 * @returns {Marker}
 */
function markerOf(index) {
    return {colour: COLOURS[index % COLOURS.length], ...SHAPES[index % SHAPES.length]};
}

/**
 * The axis that the reader chose, or else the first that has colours enough; -1 if there is none.
 * @param {View} view
 */
function colourAxisOf({study, choices}) {
    const axes = axesIn(study, 'design');
    const chosen = axes.filter(i => study.axes[i].key === choices.colour);
    return [
        ...chosen, ...axes.filter(i => study.axes[i].values.length <= COLOURS.length), ...axes, -1
    ][0];
}

/**
 * No two values share a colour. If there are too many, the compared designs and the front get
 * theirs first, and the rest are grey.
 * @param {View} view
 * @returns {{axis: number, markerFor: (design: Design) => Marker, legend: LegendEntry[]}}
 */
function colouringOf(view) {
    const axis = colourAxisOf(view);
    if (axis < 0) return {axis, markerFor: () => markerOf(0), legend: []};
    const {key, values} = view.study.axes[axis];
    const present = new Set([...view.compared, ...view.front, ...view.shown].map(d => d.at[axis]));
    /** @type {Map<number, number>} */
    const places = new Map();
    for (const value of [...present].slice(0, COLOURS.length)) {
        let place = value % COLOURS.length;
        while ([...places.values()].includes(place)) place = (place + 1) % COLOURS.length;
        places.set(value, place);
    }
    const rest = {...markerOf(0), colour: GREY};
    /** @param {number} value */
    const nameOf = value =>
        key === 'ecc.code' ? values[value] : `${key.split('.').pop()} ${values[value]}`;
    // A chosen design keeps its colour while the filters hide it, but the trade-off lacks it.
    const drawn = new Set(view.shown.map(design => design.at[axis]));
    const others = [...drawn].filter(value => !places.has(value)).length;
    const legend = [...places]
                       .filter(([value]) => drawn.has(value))
                       .sort(([a], [b]) => a - b)
                       .map(([value, place]) => ({...markerOf(place), text: nameOf(value)}));
    if (others) legend.push({...rest, text: counted(others, 'other')});
    /** @param {Design} design */
    const markerFor = ({at}) =>
        places.has(at[axis]) ? markerOf(Number(places.get(at[axis]))) : rest;
    return {axis, markerFor, legend};
}

/**
 * A colour for each line. The first line of each of the trade-off's colours keeps it.
 * @param {View} view
 * @param {Design[]} designs
 */
function lineMarkers(view, designs) {
    const {markerFor, legend} = colouringOf(view);
    const own = designs.map(markerFor);
    /** @type {(marker: Marker, among: {colour: string}[]) => number} */
    const placeOf = ({colour}, among) => among.findIndex(other => other.colour === colour);
    const spare =
        COLOURS.map((_, i) => markerOf(i))
            .filter(marker => placeOf(marker, own) < 0)
            .sort((a, b) => Number(placeOf(a, legend) >= 0) - Number(placeOf(b, legend) >= 0));
    return own.map((marker, i) => placeOf(marker, own) === i ? marker : spare.shift() || marker);
}

/**
 * Most lines are dashed, so that one that lies on another leaves it visible.
 * @param {Marker} marker
 * @param {number} place among the chart's lines
 */
function lineStyle({colour, pointStyle}, place) {
    return {
        borderColor: colour,
        backgroundColor: colour,
        borderWidth: 2,
        borderDash: [[], [7, 4], [2, 3]][place % 3],
        pointStyle,
        pointRadius: 4,
        showLine: true,
        clip: 8,
        order: -place,
    };
}

/**
 * @param {string} id of a list, where entries can wrap and be read aloud
 * @param {LegendEntry[]} entries
 */
function drawLegend(id, entries) {
    listOf(id, entries.map(({colour, glyph, text}) => {
        const symbol = element('i', {}, glyph);
        symbol.style.color = colour;
        return [symbol, shortened(text, 80)];
    }));
}
