// What all charts share: their axes, and how they are drawn.
/* exported FIT_TITLE, SLOWDOWN_TITLE, drawEstimates, estimateAxis, linearAxis, listAxis, rowLabel,
   rowTicks, setChartDefaults */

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
        if (high === 0 || value === Infinity) continue;
        // Leave room for a bound's arrow, and let an interval that reaches far down run off.
        least = Math.min(least, value ? Math.max(low, value / 10) : high / 3);
        most = Math.max(most, high < Infinity ? high : value);
    }
    // For the markers and labels of the outermost points.
    const room = Math.max(1.1, (most / least) ** 0.03);
    const ticks = most ? logTicks(least / room, Math.min(most * room, ceiling)) : [];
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
            return {
                at: Math.min(value || high || zero, ticks[ticks.length - 1]),
                low,
                high,
                bound: value === 0 && high > 0
            };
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

const FIT_TITLE = 'Failure rate (FIT)';
const SLOWDOWN_TITLE = 'Slowdown (cycles, against no ECC)';

function setChartDefaults() {
    const {defaults} = Chart;
    defaults.animation = false;
    // The page sizes each chart, because Chart.js would resize too late for the printer.
    defaults.responsive = false;
    // Sharp enough to print and to save.
    defaults.devicePixelRatio = Math.max(2, window.devicePixelRatio);
    defaults.color = MUTED;
    defaults.borderColor = '#e9edf1';
    defaults.font.family = getComputedStyle(document.body).fontFamily;
    defaults.plugins.legend.display = false;
    defaults.plugins.tooltip.displayColors = false;
}

/** @param {string} id of a chart's canvas */
function holderOf(id) { return /** @type {HTMLElement} */ (byId(id).parentElement); }

/**
 * Draws a chart in place of the one that the canvas held, at the size of its holder. If the page
 * has a list "ID-legend", that gets the legend.
 * @param {View} view
 * @param {string} id
 * @param {any} config for Chart.js
 * @param {LegendEntry[]} legend
 * @returns {AnyChart}
 */
function drawChart(view, id, config, legend) {
    Chart.getChart(id)?.destroy();
    Chart.defaults.font.size = view.printing ? 11 : 13;
    if (document.getElementById(`${id}-legend`)) drawLegend(`${id}-legend`, legend);
    const canvas = /** @type {HTMLCanvasElement} */ (byId(id));
    const holder = holderOf(id);
    Object.assign(canvas, {width: holder.clientWidth, height: holder.clientHeight, tabIndex: -1});
    const chart = new Chart(canvas, config);
    const save = button(`${id}-save`, 'Save chart', () => saveChart(view, chart, legend));
    save.className = 'tool';
    while (canvas.nextSibling) canvas.nextSibling.remove();
    holder.append(save);
    return chart;
}

/**
 * Draws marks with their intervals, and their texts as tooltips.
 * @param {View} view
 * @param {string} id
 * @param {{data: Mark[]}[]} datasets
 * @param {{x: object, y: object, along: 'x'|'y'}} axes `along` is the one that has the estimates
 * @param {LegendEntry[]} legend
 */
function drawEstimates(view, id, datasets, {x, y, along}, legend) {
    /** @param {{raw: Mark}} item */
    const label = ({raw}) => [shortened(fullName(raw.design), 60), `   ${raw.text}`];
    const options = {parsing: false, scales: {x, y}, plugins: {tooltip: {callbacks: {label}}}};
    drawChart(
        view, id, {type: 'scatter', data: {datasets}, options, plugins: [intervalPlugin(along)]},
        legend);
}

function rowTicks() { return {autoSkip: false, color: INK, font: {size: 12}}; }

/**
 * The lines that name a compared design beside its row in a chart.
 * @param {View} view
 * @param {Design} design
 */
function rowLabel(view, design) {
    const narrow = !view.printing && window.innerWidth < 600;
    const name = `${tagOf(view, design)}  ${shortened(design.name, narrow ? 16 : 30)}`;
    const detail = [...qualifiersOf(design.code), design.variant].filter(Boolean);
    return detail.length ? [name, shortened(detail.join(', '), narrow ? 18 : 36)] : [name];
}
