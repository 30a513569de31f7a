// What all charts share.
/* exported FIT_TITLE, SLOWDOWN_TITLE, drawEstimates, rowLabel, rowTicks, setChartDefaults */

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
    const detail = [design.code.upper_bound ? 'upper bound' : '', design.variant].filter(Boolean);
    return detail.length && !narrow ? [name, shortened(detail.join(', '), 36)] : [name];
}
