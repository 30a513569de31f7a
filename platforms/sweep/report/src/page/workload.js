// What the simulated workload saw: latency, and the outcomes of its reads.
/* exported drawLatency, drawOutcomes */

/** @typedef {{label: string, colour: string, data: number[]}} Series */
/** @typedef {(series: number, row: number) => string} BarText */

/**
 * Writes a text after the end of each bar.
 * @param {BarText} textOf
 * @returns {ChartPlugin}
 */
function barTextPlugin(textOf) {
    return {
        id: 'barTexts',
        afterDatasetsDraw(chart) {
            const {ctx} = chart;
            ctx.save();
            ctx.font = `12px ${Chart.defaults.font.family}`;
            ctx.textBaseline = 'middle';
            ctx.fillStyle = INK;
            for (const {index, data} of chart.getSortedVisibleDatasetMetas()) {
                data.forEach((bar, row) => ctx.fillText(textOf(index, row), bar.x + 5, bar.y));
            }
            ctx.restore();
        },
    };
}

/**
 * @param {View} view
 * @param {string} id
 * @param {Series[]} series
 * @param {{title: string, stacked: boolean, textOf: BarText}} form
 */
function drawBars(view, id, series, {title, stacked, textOf}) {
    const labels = view.compared.map(design => rowLabel(view, design));
    const datasets = series.map(({colour, data}) => ({backgroundColor: colour, data}));
    const options = {
        indexAxis: 'y',
        maxBarThickness: 22,
        layout: {padding: {right: 120}},
        scales: {
            x: linearAxis(title, '', {stacked, beginAtZero: true, suggestedMax: 1}),
            y: {stacked, grid: {display: false}, ticks: rowTicks()},
        },
        plugins: {tooltip: {enabled: false}},
    };
    drawChart(id, 'bar', {labels, datasets}, options, [barTextPlugin(textOf)]);
    const legend = series.map(({label, colour}) => legendItem({colour, glyph: '■'}, label));
    byId(`${id}-legend`).replaceChildren(...legend);
}

/** @param {View} view */
function drawLatency(view) {
    const latencies = [view.compared.map(d => d.read), view.compared.map(d => d.write)];
    const series = [
        {label: 'read', colour: '#0072b2', data: latencies[0].map(([mean]) => mean)},
        {label: 'write', colour: '#9fd2f1', data: latencies[1].map(([mean]) => mean)},
    ];
    /** @type {BarText} */
    const textOf = (kind, row) => {
        const [mean, , p99, max] = latencies[kind][row];
        return max ? `${formatNumber(mean)}  (p99 ${p99}, max ${max})` : 'no such access';
    };
    drawBars(view, 'latency', series, {title: 'Mean latency (cycles)', stacked: false, textOf});
}

/** @param {View} view */
function drawOutcomes(view) {
    const series = [
        {label: 'corrected', colour: '#9fd2f1', data: view.compared.map(d => d.outcomes[1])},
        {label: 'flagged', colour: '#e69f00', data: view.compared.map(d => d.outcomes[2])},
        {label: 'silent', colour: INK, data: view.compared.map(d => d.outcomes[3])},
    ];
    /** @type {BarText} */
    const textOf = (kind, row) =>
        kind === series.length - 1 ? series.map(s => formatCount(s.data[row])).join(' / ') : '';
    drawBars(view, 'outcomes', series, {title: 'Reads that were not clean', stacked: true, textOf});

    const {outcomes, acceleration} = view.compared[0];
    const reads = counted(outcomes.reduce((sum, count) => sum + count), 'read');
    const rate = acceleration === 1 ?
        'at the true strike rate. So short a run says little about the mission.' :
        `with strikes ${formatNumber(acceleration)} times as frequent as in the field. That ` +
            'exaggerates piling up, so these counts do not scale to a field rate.';
    byId('outcomes-note').textContent = `Counts in one run of ${reads}, ${rate}`;
}
