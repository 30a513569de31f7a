// The tables of the compared designs.
/* exported drawComparedTables */

/**
 * @param {Figure} figure
 * @param {Result} result
 * @returns {Content|Content[]}
 */
function figureCell(figure, {unit}) {
    if (figure === null) return missing('n/a');
    if (typeof figure === 'boolean') return figure ? 'yes' : 'no';
    if (typeof figure === 'string') return element('small', {className: 'words'}, figure);
    if (typeof figure === 'number')
        return Number.isSafeInteger(figure) ? formatCount(figure) : formatNumber(figure, 4);
    const [value, low, high] = figure;
    if (low === null) return unit === 'hours' ? 'no limit' : missing('n/a');
    if (value === null || high === null) return `> ${formatLimit(low, 'down')}`;
    // Three digits would show a diagnostic coverage of 0.9999 as perfect.
    if (unit === 'share') return low === 1 ? '1' : `≥ ${Math.floor(low * 1e10) / 1e10}`;
    return estimateCell(
        [value, low, high], unit === 'probability' ? formatProbability : formatEstimate);
}

/**
 * A row for each result that the study declares.
 * @param {View} view
 */
function drawEveryResult(view) {
    const results = (view.study.results || []).filter(({name}) => {
        return view.compared.some(d => [d.figure(name)].flat().some(part => part !== null));
    });
    /** @type {Column<Result>[]} */
    const designs = view.compared.map(design => {
        /** @type {(part: number) => (result: Result) => Scalar} */
        const datum = part => ({name}) => {
            const value = [design.figure(name)].flat()[part] ?? null;
            return typeof value === 'boolean' ? String(value) : value;
        };
        const name = taggedName(view, design);
        return {
            title: tagOf(view, design),
            cell: result => figureCell(design.figure(result.name), result),
            data: {[name]: datum(0), [`${name}, low`]: datum(1), [`${name}, high`]: datum(2)},
        };
    });
    /** @type {Column<Result>} */
    const names = {
        title: 'Result',
        text: true,
        cell: r => [resultTitle(r), ' ', element('small', {}, r.meaning.replace(/`/g, ''))],
        data: {Result: result => result.name, Unit: result => result.unit},
    };
    byId('every-result').hidden = !results.length;
    drawTable('figures', [names, ...designs], results);
}

/**
 * @param {number} size
 * @returns {Column<Design>}
 */
function coverageColumn(size) {
    const title = counted(size, 'cell');
    /** @type {(outcome: 'corrected'|'silent') => (design: Design) => number | null} */
    const share = outcome => ({coverage}) => {
        const place = coverage.sizes.indexOf(size);
        return place < 0 ? null : coverage[outcome][place] / coverage.samples;
    };
    /** @param {Design} design */
    const cell = design => {
        const [corrected, silent] = [share('corrected')(design), share('silent')(design)];
        if (corrected === null) return missing('n/a');
        const silence = element('small', {}, silent ? `${formatShare(silent)} silent` : '');
        const box = element('div', {className: 'share'}, formatShare(corrected), silence);
        box.style.background =
            corrected < 1 ? `rgba(230, 130, 0, ${0.7 - 0.6 * corrected})` : '#d9ebf7';
        return box;
    };
    return {
        title,
        cell,
        data: {[`${title}, corrected`]: share('corrected'), [`${title}, silent`]: share('silent')}
    };
}

/** @param {View} view */
function drawCoverage(view) {
    const sizes = [...new Set(view.compared.flatMap(design => design.coverage.sizes))];
    drawDesigns(view, 'coverage', sizes.sort((a, b) => a - b).map(coverageColumn), view.compared);

    const {samples, pictures} = view.compared[0].coverage;
    const phased = dottedKeys(view.study.config).some(([key]) => key.startsWith('mission.phase.'));
    const lack = phased && pictures === undefined ?
        ' The release that made this folder left the strikes of the mission’s phases out of this table.' :
        '';
    // The normal interval at a share of one half, and the exact bound for a count of zero.
    const halfWidth = formatNumber(98 / Math.sqrt(samples), 2);
    const unseen = formatNumber(100 * (1 - 0.025 ** (1 / samples)), 2);
    byId('coverage-note').textContent =
        'The share of single strikes of each size that a clean array corrects. The rest are ' +
        `flagged or silent. Each figure is from a sample of ${formatCount(samples)}, and is ` +
        `good to ±${halfWidth} points; 100% and 0% may be off by ${unseen}.${lack}`;
}

/** @param {View} view */
function drawSources(view) {
    const names = new Set(view.compared.flatMap(d => (d.lifetime.sources || []).map(s => s.name)));
    byId('by-source').hidden = names.size < 2;
    /** @type {Column<Design>[]} */
    const columns = [...names].map(name => {
        /** @param {Design} design */
        const of = ({lifetime}) =>
            lifetime.fit[0] ? lifetime.sources?.find(s => s.name === name) : undefined;
        /** @param {Design} design */
        const cell = design => {
            const source = of(design);
            if (!source?.fit) return missing('none seen');
            return [
                `${formatNumber(source.fit, 2)} FIT `,
                element('small', {}, `${formatShare(source.share)} of failures`)
            ];
        };
        return {
            title: name,
            cell,
            data: {
                [`${name}, FIT`]: d => of(d)?.fit ?? null,
                [`${name}, share`]: d => of(d)?.share ?? null
            }
        };
    });
    drawDesigns(view, 'sources', columns, view.compared);
}

/** @param {View} view */
function drawComparedTables(view) {
    const {study, compared, front} = view;
    drawDesigns(view, 'compared', reliabilityColumns(view, compared, front), compared);
    drawDesigns(view, 'compared-costs', costColumns(view), compared);
    /** @param {string[]} parts */
    const anyHas = (...parts) =>
        compared.some(d => parts.some(part => numberOf(d, `cost.${part}`) !== null));
    byId('no-array-costs').hidden =
        anyHas('area_mm2') && (anyHas('power_mw.total') || !has(study, 'run'));
    byId('by-power').hidden = !anyHas('power_mw.reads', 'power_mw.writes', 'power_mw.leakage');
    drawDesigns(view, 'power', powerColumns(), compared);
    drawEveryResult(view);
    if (!has(study, 'lifetime')) return;
    drawSources(view);
    drawCoverage(view);
}
