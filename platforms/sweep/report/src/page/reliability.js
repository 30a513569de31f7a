// The lifetime estimates: failure over time, and by cause.
/* exported drawCauses, drawOverTime */

/** @param {Estimate} estimate */
function estimateText(estimate) {
    const interval = formatInterval(estimate);
    return formatEstimate(estimate) + (interval && ` (${interval})`);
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
    const legend = view.compared.map((d, i) => legendItem(markers[i], tagOf(view, d)));
    byId('over-time-legend').replaceChildren(...legend);
    drawEstimates('over-time', datasets, {x, y: y.options}, 'y');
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
    const legend = causes.map(({label}, i) => legendItem(markerOf(i), label));
    byId('causes-legend').replaceChildren(...legend);
    drawEstimates('causes', datasets, {x: x.options, y: designAxis(view)}, 'x');
}
