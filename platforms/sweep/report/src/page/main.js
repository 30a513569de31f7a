// Draws the page, and draws it again whenever the reader chooses something.

/** @param {View} view */
function drawView(view) {
    drawAnswer(view);
    byId('results').hidden = !view.shown.length;
    if (!view.shown.length) return;
    byId('results').style.setProperty('--rows', String(view.compared.length));
    drawTradeOff(view);
    drawCompared(view);
    drawTrend(view);
    drawLatency(view);
    drawOutcomes(view);
    drawOverTime(view);
    drawCauses(view);
    drawCoverage(view);
    drawTable(view);
}

function main() {
    const study = readStudy();
    const all = designsOf(study);
    const choices = firstChoices(study, all);
    /** @type {View['choose']} */
    const choose = change => drawView(viewOf(study, all, Object.assign(choices, change), choose));

    setChartDefaults();
    drawSetting(study);
    drawNotices(study, all);
    const view = viewOf(study, all, choices, choose);
    drawControls(view);
    drawView(view);
}

main();
