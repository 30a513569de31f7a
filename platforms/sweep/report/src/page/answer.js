// What the reader sees first: the cheapest designs that meet the budget.
/* exported drawAnswer, fitText */

/** @param {Design} design */
function fitText({lifetime: {fit}}) {
    return fit[2] === 0 ? 'cannot fail from the configured strikes' : estimateText(fit, ' FIT');
}

/** @param {View} view */
function headlineWithoutBudget({study, shown, front}) {
    const share = `${formatCount(front.size)} of ${counted(shown.length, 'design')}`;
    const rest = has(study, 'lifetime') ?
        '. Enter a failure budget to find the cheapest that meet it.' :
        ' of their costs. This sweep has no failure rates.';
    return [`${share} ${front.size === 1 ? 'is' : 'are'} on the Pareto front${rest}`];
}

/** @param {View} view */
function headlineOverBudget({shown, budgets}) {
    const verdict = [element('b', {}, 'No design'), ` is shown to meet ${budgetPhrase(budgets)}.`];
    const [closest] = nearestMisses(shown, budgets);
    if (!closest) return verdict;
    const sdc = estimateText(closest.lifetime.silent, ' FIT');
    const silence = budgets.silent === null ? '' : `, with SDC at ${sdc}`;
    return [...verdict, ` The closest is ${fullName(closest)}: ${fitText(closest)}${silence}.`];
}

/**
 * How a design fares when idle, if its FIT is under a workload and the budget is known.
 * @param {Budgets} budgets
 * @param {Design} design
 */
function idleVerdict({total}, design) {
    const idle = idleFit(design);
    return idle && total !== null ? verdictOn(idle, total) : null;
}

/**
 * @param {Budgets} budgets
 * @param {Design} design
 * @returns {Content[]}
 */
function idleRemark(budgets, design) {
    const [idle, verdict] = [idleFit(design), idleVerdict(budgets, design)];
    if (!idle || !verdict || verdict === 'meets') return ['. '];
    const fate = verdict === 'misses' ? 'misses the budget' : `is ${verdict}`;
    return [
        ' while the workload runs. ', element('b', {}, `When idle it ${fate}`),
        `, at ${estimateText(idle, ' FIT')}. `
    ];
}

/**
 * @param {Budgets} budgets
 * @param {Design} design
 */
function evidenceRemark(budgets, design) {
    const {evidence} = design.lifetime;
    if (!evidence)
        return 'This rests on the configured strikes, for which no test events are given.';
    return isProven(budgets, design) ?
        `The test events prove that, ${evidence.condition}.` :
        'This rests on a model of the strikes, since the radiation tests alone cannot prove so ' +
            'low a rate.';
}

/** @param {View} view */
function headlineWithinBudget({shown, eligible, budgets, hiddenWinner, winners: [{design}]}) {
    const share = `${formatCount(eligible.length)} of ${counted(shown.length, 'design')}`;
    return [
        element('b', {}, fullName(design)),
        ` is the smallest design ${hiddenWinner ? 'shown ' : ''}that meets ${
            budgetPhrase(budgets)}`,
        ...idleRemark(budgets, design),
        `${evidenceRemark(budgets, design)} `,
        `${share} ${eligible.length === 1 ? 'meets' : 'meet'} the budget.`,
    ];
}

/** @param {View} view */
function hiddenRemark({hiddenWinner, eligible}) {
    if (!hiddenWinner) return '';
    const kind = eligible.length ? 'a smaller design' : 'a design';
    return ` The filters hide ${kind} that meets it: ${fullName(hiddenWinner)}.`;
}

/**
 * @param {View} view
 * @returns {Content[]}
 */
function headlineOf(view) {
    if (!view.all.length) return ['No point finished, so there is nothing to compare.'];
    if (!view.shown.length) return ['No finished point passes the filters.'];
    const refusals = BUDGET_FIELDS.flatMap(({choice, caption}) => {
        const {problem} = parseBudget(view.choices[choice] ?? '', 1);
        return problem ? `“${caption}” was not understood, and is left out. ` : [];
    });
    const withBudget = view.eligible.length ? headlineWithinBudget : headlineOverBudget;
    return [
        ...refusals, ...(view.hasBudget ? withBudget : headlineWithoutBudget)(view),
        hiddenRemark(view)
    ];
}

/**
 * The budgets, conditions and filters in words, for paper and saved charts, which have no controls.
 * @param {View} view
 */
function scopeOf({study, choices, budgets, hasBudget}) {
    const filters = varyingAxes(study).flatMap(i => {
        const {key, role, values} = study.axes[i];
        const isCondition = role === 'condition';
        const texts = values.filter((_, place) => choices.values[i].has(place) === isCondition);
        const list = shortened(texts.join(', '), 200);
        return texts.length ? `${isCondition ? 'for' : 'without'} ${key} = ${list}` : [];
    });
    const own = hasOwnBudget(choices) ? ', as entered in the page' : '';
    return [...hasBudget ? [`with ${budgetPhrase(budgets)}${own}`] : [], ...filters].join('; ');
}

/**
 * @param {Budgets} budgets
 * @param {Design} design
 * @returns {Record<string, Content[] | null>}
 */
function cardRates(budgets, design) {
    const {fit, silent, auto_scrub: searched} = design.lifetime;
    const [idle, limit] = [idleFit(design), numberOf(design, 'evidence_fit')];
    const [idling, total] = [idleVerdict(budgets, design), budgets.total ?? Infinity];
    return {
        [idle ? 'FIT, workload' : 'FIT']: estimateCell(fit),
        'FIT, idle':
            idle && [...estimateCell(idle), ' ', flag(idling && idling !== 'meets' ? idling : '')],
        'SDC FIT': estimateCell(silent),
        'Evidence limit': limit === null ?
            null :
            [`< ${formatLimit(limit, 'up')} `, flag(limit > total ? 'budget not proven' : '')],
        'Scrub period': searched ? [formatPeriod(numberOf(design, 'scrub_period_seconds'))] : null,
    };
}

/**
 * @param {Study} study
 * @param {Design} design
 * @returns {Record<string, Content[] | null>}
 */
function cardCosts(study, design) {
    /** @type {(value: number | null, unit: string) => Content[] | null} */
    const given = (value, unit) => value === null ? null : [`${formatNumber(value)} ${unit}`];
    return {
        'Cells per data bit': [formatNumber(design.cells_per_bit)],
        'Area': given(numberOf(design, 'cost.area_mm2'), 'mm²'),
        'Power': given(numberOf(design, 'cost.power_mw.total'), 'mW'),
        'Workload energy': given(energyOf(design), 'µJ'),
        'Slowdown': has(study, 'run') ? slowdownCell(design) : null,
    };
}

/**
 * Those that bear on the answer. The tables have the run's too.
 * @param {Design} design
 */
function cardWarnings({warnings}) { return warnings.filter(({ofRun}) => !ofRun); }

/**
 * @param {View} view
 * @param {Design} design
 */
function cardOf(view, design) {
    const goals = view.winners.filter(winner => winner.design === design).map(w => w.goal);
    const rates = has(view.study, 'lifetime') ? cardRates(view.budgets, design) : {};
    const figures = element('dl', {});
    for (const [name, value] of Object.entries({...rates, ...cardCosts(view.study, design)})) {
        if (value) figures.append(element('dt', {}, name), element('dd', {}, ...value));
    }
    const heading = element('h3', {}, goals.map(({title}) => title).join(' · '));
    const name = element('p', {className: 'name'}, ...nameCell(view, design, cardWarnings(design)));
    const box = chooseBox(view, design, 'card', 'Compare');
    const caveats =
        goals.flatMap(({caveat}) => caveat ? element('p', {className: 'note'}, caveat) : []);
    return element('div', {className: 'card'}, heading, box, name, figures, ...caveats);
}

/** @param {View} view */
function drawAnswer(view) {
    byId('verdict').replaceChildren(...headlineOf(view));
    const scope = scopeOf(view);
    byId('scope').textContent = scope && `This report is drawn ${scope}.`;
    const designs = [...new Set(view.winners.map(winner => winner.design))];
    byId('cards').replaceChildren(...designs.map(design => cardOf(view, design)));
    drawWarningsOf('cards-warnings', designs.flatMap(cardWarnings));
    drawSureness(view);
}
