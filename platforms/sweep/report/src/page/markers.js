// The colours and shapes that stand for designs.
/* exported INK, MUTED, colourableAxes, legendItem, lineMarkers, lineStyle */

const INK = '#1b2430';
const MUTED = '#566170';
// After Okabe and Ito, for every kind of colour vision. Shapes repeat what colours say.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'];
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
 * The design axes whose values can each have a marker of their own.
 * @param {Study} study
 */
function colourableAxes(study) {
    return varyingAxes(study).filter(i => {
        const {role, values} = study.axes[i];
        return role === 'design' && values.length <= COLOURS.length * SHAPES.length;
    });
}

/**
 * The index of a design's marker in the trade-off.
 * @param {View} view
 * @param {Design} design
 */
function colourValue({choices: {colourAxis}}, {at}) { return colourAxis < 0 ? 0 : at[colourAxis]; }

/**
 * Markers for lines through designs. They keep the trade-off's colours, as long as there are shapes
 * enough to tell apart the lines of one colour.
 * @param {View} view
 * @param {Design[]} designs
 */
function lineMarkers(view, designs) {
    const values = designs.map(design => colourValue(view, design));
    const markers = values.map((value, i) => {
        const repeats = values.slice(0, i).filter(earlier => earlier === value).length;
        return {...markerOf(value + repeats), colour: markerOf(value).colour};
    });
    const distinct = new Set(markers.map(({colour, glyph}) => colour + glyph)).size;
    return distinct === designs.length ? markers : designs.map((_, i) => markerOf(i));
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
 * @param {{colour: string, glyph: string}} marker
 * @param {string} text
 */
function legendItem({colour, glyph}, text) {
    const symbol = element('i', {}, glyph);
    symbol.style.color = colour;
    return element('li', {}, symbol, shortened(text, 80));
}
