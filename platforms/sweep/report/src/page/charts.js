// What all charts share: their markers, their axes, and how they are drawn.
/* exported FIT_TITLE, SLOWDOWN_TITLE, colourableAxes, drawEstimates, estimateAxis, legendItem,
   lineMarkers, lineStyle, linearAxis, listAxis, rowLabel, rowTicks, setChartDefaults */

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

const MOST_DECADE_TICKS = 9;

/**
 * For an axis's afterBuildTicks.
 * @param {number[]} values
 * @returns {(axis: {ticks: {value: number}[]}) => void}
 */
function ticksAt(values) { return axis => axis.ticks = values.map(value => ({value})); }

/** @param {number} exponent */
function powerOfTen(exponent) { return Number(`1e${exponent}`); }

/** @param {number} value */
function logTickLabel(value) {
    if (value >= 0.01 && value <= 1e4) return formatNumber(value, 6);
    const [mantissa, exponent] = Number(value.toPrecision(6)).toExponential().split('e');
    const raised =
        [...String(Number(exponent))].map(c => c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(c)]);
    return `${mantissa === '1' ? '' : `${mantissa}×`}10${raised.join('')}`;
}

/**
 * Round values that span a range: every few decades if it is wide, and within them if it is narrow.
 * @param {number} least
 * @param {number} most
 */
function logTicks(least, most) {
    const first = Math.floor(Math.log10(least));
    const last = Math.ceil(Math.log10(most));
    const step = Math.ceil((last - first) / MOST_DECADE_TICKS) || 1;
    const span = most / least;
    const mantissas = span > 300 ? [1] : span > 5 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
    const ticks = [];
    for (let exponent = step * Math.floor(first / step); exponent < last + step; exponent += step) {
        ticks.push(...mantissas.map(mantissa => Number(`${mantissa}e${exponent}`)));
    }
    return ticks.filter((_, i, all) => !(all[i + 1] <= least) && !(all[i - 1] >= most));
}

/**
 * A logarithmic axis that holds the estimates. True zeros get a tick of their own below the rest.
 * @param {string} title
 * @param {Estimate[]} estimates
 * @param {{also?: number|null, ceiling?: number}} limits
 */
function estimateAxis(title, estimates, {also = null, ceiling = Infinity} = {}) {
    let least = also || Infinity;
    let most = also || 0;
    for (const [value, low, high] of estimates) {
        if (high === 0) continue;
        // Leave room for a bound's arrow, and let an interval that reaches far down run off.
        least = Math.min(least, value ? Math.max(low, value / 10) : high / 3);
        most = Math.max(most, high);
    }
    const ticks = most ? logTicks(least / 1.1, Math.min(most * 1.1, ceiling)) : [];
    const decades = most ? Math.log10(ticks[ticks.length - 1] / ticks[0]) : 0;
    const zero = most ? ticks[0] / powerOfTen(Math.ceil(decades / 6)) : 1;
    if (!most || estimates.some(([, , high]) => high === 0)) ticks.unshift(zero);
    const margin = ticks[0] === zero ? 10 ** (Math.max(decades, 1) / 25) : 1;

    return {
        options: {
            type: 'logarithmic',
            title: {display: true, text: title},
            min: ticks[0] / margin,
            max: most ? ticks[ticks.length - 1] : zero * margin,
            afterBuildTicks: ticksAt(ticks),
            ticks: {
                maxRotation: 0,
                /** @param {number} value */
                callback: value => value === zero ? 'none' : logTickLabel(value),
            },
        },
        /** @param {Estimate} estimate */
        place: ([value, low, high]) => {
            return {at: value || high || zero, low, high, bound: value === 0 && high > 0};
        },
    };
}

/**
 * @param {string} title
 * @param {object} more further options
 */
function linearAxis(title, suffix = '', more = {}) {
    /** @param {number} value */
    const callback = value => value < 0 ? '' : formatNumber(value, 7) + suffix;
    const ticks = {callback, maxRotation: 0, maxTicksLimit: 8};
    return {type: 'linear', title: {display: true, text: title}, ticks, ...more};
}

/**
 * Values in even steps, at 0, 1, 2...
 * @param {string} title
 * @param {string[]} labels
 */
function listAxis(title, labels) {
    /** @param {number} index */
    const callback = index => shortened(labels[index], 22);
    const ticks = {callback, sampleSize: 30};
    return {type: 'category', labels, offset: true, title: {display: true, text: title}, ticks};
}

const FIT_TITLE = 'Failure rate (FIT: failures in 10⁹ hours)';
const SLOWDOWN_TITLE = 'Slowdown (cycles, against no ECC)';

function setChartDefaults() {
    const {defaults} = Chart;
    defaults.animation = false;
    defaults.maintainAspectRatio = false;
    defaults.color = MUTED;
    defaults.borderColor = '#e9edf1';
    defaults.font.family = getComputedStyle(document.body).fontFamily;
    defaults.font.size = 13;
    // Legends are lists in the page, where they can wrap and be read aloud.
    defaults.plugins.legend.display = false;
    defaults.plugins.tooltip.displayColors = false;
}

/**
 * Draws a chart in place of the one that the canvas held.
 * @param {string} id
 * @param {'scatter'|'bar'} type
 * @param {{datasets: any[], labels?: string[][]}} data
 * @param {object} options
 * @param {ChartPlugin[]} plugins
 */
function drawChart(id, type, data, options, plugins) {
    const previous = Chart.getChart(id);
    if (previous) previous.destroy();
    return new Chart(id, {type, data, options, plugins});
}

/**
 * Draws marks with their intervals, and their texts as tooltips.
 * @param {string} id
 * @param {{data: Mark[]}[]} datasets
 * @param {{x: object, y: object}} scales
 * @param {'x'|'y'} along the axis that has the estimates
 */
function drawEstimates(id, datasets, scales, along) {
    /** @param {{raw: Mark}} item */
    const label = ({raw}) => [shortened(fullName(raw.design), 60), `   ${raw.text}`];
    const options = {parsing: false, scales, plugins: {tooltip: {callbacks: {label}}}};
    drawChart(id, 'scatter', {datasets}, options, [intervalPlugin(along)]);
}

function rowTicks() { return {autoSkip: false, color: INK, font: {size: 12}}; }

/**
 * The lines that name a compared design beside its row in a chart.
 * @param {View} view
 * @param {Design} design
 */
function rowLabel(view, design) {
    const narrow = window.innerWidth < 600;
    const name = `${tagOf(view, design)}  ${shortened(design.name, narrow ? 16 : 30)}`;
    const detail =
        [...qualifiersOf(design.code).map(({text}) => text), design.variant].filter(Boolean);
    return detail.length && !narrow ? [name, shortened(detail.join(', '), 36)] : [name];
}
