// The charts of the compared designs: what the workload saw, and the lifetime estimates.
/* exported drawCauses, drawCycles, drawLatency, drawOutcomes, drawOverTime */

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
        layout: {padding: {right: 135}},
        scales: {
            x: linearAxis(title, '', {stacked, beginAtZero: true, suggestedMax: 1}),
            y: {stacked, grid: {display: false}, ticks: rowTicks()},
        },
        plugins: {tooltip: {enabled: false}},
    };
    const legend = series.map(({label, colour}) => ({colour, glyph: '■', text: label}));
    drawChart(
        view, id,
        {type: 'bar', data: {labels, datasets}, options, plugins: [barTextPlugin(textOf)]}, legend);
}

/** The parts of `cycles_spent`. */
const CYCLE_CAUSES = {
    array: 'the array',
    codec: 'encoding, decoding and retries',
    read_modify_write: 'read-modify-write',
    scrubber: 'waiting for the scrubber',
    write_back: 'waiting for write-backs',
    bank_conflicts: 'waiting for other requests',
};

/** @param {View} view */
function drawCycles(view) {
    byId('by-cycles').hidden = !sharedFigure(view.compared, 'cycles_spent.array');
    if (byId('by-cycles').hidden) return;
    /** @type {(design: Design, cause: string) => number} */
    const cycles = (design, cause) => Number(numberOf(design, `cycles_spent.${cause}`)) /
        (Number(numberOf(design, 'reads')) + Number(numberOf(design, 'writes')) || 1);
    const series = Object.entries(CYCLE_CAUSES)
                       .map(([cause, label], i) => {
                           return {
                               label,
                               colour: i ? COLOURS[i - 1] : GREY,
                               data: view.compared.map(d => cycles(d, cause))
                           };
                       })
                       .filter(({data}) => data.some(value => value > 0));
    /** @type {BarText} */
    const textOf = (kind, row) => {
        const parts = series.map(({data}) => data[row]);
        const total = parts.reduce((sum, part) => sum + part);
        return kind === series.length - 1 ?
            `${formatNumber(total)}  (array ${formatNumber(cycles(view.compared[row], 'array'))})` :
            '';
    };
    drawBars(view, 'cycles', series, {title: 'Cycles for the mean request', stacked: true, textOf});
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

/** @param {Design} point */
function strikeRateText({acceleration, aimed}) {
    if (aimed) return 'with strikes aimed in place or time, so they do not scale to a field rate.';
    if (acceleration === 1) {
        return 'at the true strike rate. So short a run says little about the mission.';
    }
    return `with strikes ${formatNumber(acceleration)} times as frequent as in the field. That ` +
        'exaggerates piling up, so these counts do not scale to a field rate.';
}

/** @param {View} view */
function drawOutcomes(view) {
    const series = [
        {label: 'corrected', colour: '#9fd2f1', data: view.compared.map(d => d.outcomes[1])},
        {label: 'flagged (DUE)', colour: '#e69f00', data: view.compared.map(d => d.outcomes[2])},
        {label: 'silent (SDC)', colour: INK, data: view.compared.map(d => d.outcomes[3])},
    ];
    /** @type {BarText} */
    const textOf = (kind, row) =>
        kind === series.length - 1 ? series.map(s => formatCount(s.data[row])).join(' / ') : '';
    drawBars(view, 'outcomes', series, {title: 'Reads that were not clean', stacked: true, textOf});

    const reads = counted(view.compared[0].outcomes.reduce((sum, count) => sum + count), 'read');
    const rate = strikeRateText(view.compared[0]);
    byId('outcomes-note').textContent = `Counts in one run of ${reads}, ${rate}`;
}

/** @param {View} view */
function drawOverTime(view) {
    const {mission_seconds: seconds} = view.compared[0].lifetime;
    const unit = timeUnit(seconds);
    const length = seconds / unit.seconds;
    const estimates = view.compared.flatMap(design => design.lifetime.curve);
    const x = linearAxis(`Time into the mission (${unit.name})`, '', {min: 0, max: length});
    const y = estimateAxis('Probability of failure so far', estimates, {ceiling: 1});

    const markers = lineMarkers(view, view.compared);
    const datasets = view.compared.map((design, i) => {
        const data = design.lifetime.curve.map((estimate, step, curve) => {
            const place = y.place(estimate);
            const time = length * (step + 1) / curve.length;
            return {x: time, y: place.at, ...place, design, text: estimateText(estimate)};
        });
        return {...lineStyle(markers[i], i), pointRadius: 3, data};
    });
    const legend = view.compared.map((d, i) => ({...markers[i], text: taggedName(view, d)}));
    drawEstimates(view, 'over-time', datasets, {x, y: y.options, along: 'y'}, legend);
}

/**
 * An axis with a row for each compared design, at 0, 1, 2...
 * @param {View} view
 */
function designAxis(view) {
    /** @param {number} row */
    const callback = row => rowLabel(view, view.compared[row]);
    return {
        reverse: true,
        min: -0.5,
        max: view.compared.length - 0.5,
        afterBuildTicks: ticksAt([...view.compared.keys()]),
        ticks: {...rowTicks(), callback},
    };
}

/** @param {View} view */
function drawCauses(view) {
    const causes = [
        {label: 'single strikes', estimates: view.compared.map(d => d.lifetime.single_strikes)},
        {label: 'piling up', estimates: view.compared.map(d => d.lifetime.pile_up)},
    ];
    const x = estimateAxis(FIT_TITLE, causes.flatMap(cause => cause.estimates));
    const datasets = causes.map(({estimates}, i) => {
        const data = view.compared.map((design, row) => {
            const place = x.place(estimates[row]);
            const y = row + (i ? 0.15 : -0.15);
            return {x: place.at, y, ...place, design, text: estimateText(estimates[row])};
        });
        return {...lineStyle(markerOf(i), i), showLine: false, pointRadius: 5, data};
    });
    const legend = causes.map(({label}, i) => ({...markerOf(i), text: label}));
    drawEstimates(
        view, 'causes', datasets, {x: x.options, y: designAxis(view), along: 'x'}, legend);
}
