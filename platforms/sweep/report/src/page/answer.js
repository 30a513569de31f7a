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

/** @param {View} view */
function headlineWithinBudget({shown, eligible, budgets, winners: [{design}]}) {
    const share = `${formatCount(eligible.length)} of ${counted(shown.length, 'design')}`;
    return [
        element('b', {}, fullName(design)),
        ` is the smallest design that meets ${budgetPhrase(budgets)}. `,
        isProven(budgets, design) ? 'The test events support that. ' :
                                    'That is an estimate, which no test events prove. ',
        `${share} ${eligible.length === 1 ? 'meets' : 'meet'} the budget.`,
    ];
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
    return [...refusals, ...(view.hasBudget ? withBudget : headlineWithoutBudget)(view)];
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
function cardRates({total}, design) {
    /** @type {(fit: number, text: string) => Content} */
    const excess = (fit, text) => flag(fit > (total ?? Infinity) ? text : '');
    const {fit, silent, auto_scrub: searched} = design.lifetime;
    const [idle, limit] = [idleFit(design), numberOf(design, 'evidence_fit')];
    return {
        [idle ? 'FIT, workload' : 'FIT']: estimateCell(fit),
        'FIT, idle': idle && [...estimateCell(idle), ' ', excess(idle[2], 'over budget')],
        'SDC FIT': estimateCell(silent),
        'Evidence limit': limit === null ?
            null :
            [`< ${formatLimit(limit, 'up')} `, excess(limit, 'budget not proven')],
        'Scrub period': searched ? [formatPeriod(numberOf(design, 'scrub_period_seconds'))] : null,
    };
}

/**
 * @param {Study} study
 * @param {Design} design
 * @returns {Record<string, Content[] | null>}
 */
function cardCosts(study, design) {
    /** @type {(name: string, unit: string) => Content[] | null} */
    const given = (name, unit) => {
        const value = numberOf(design, name);
        return value === null ? null : [`${formatNumber(value)} ${unit}`];
    };
    return {
        'Cells a bit': [formatNumber(design.cells_per_bit)],
        'Area': given('cost.area_mm2', 'mm²'),
        'Power': given('cost.power_mw.total', 'mW'),
        'Slowdown': has(study, 'run') ? slowdownCell(design) : null,
    };
}

/**
 * @param {View} view
 * @param {Design} design
 */
function cardOf(view, design) {
    const titles = view.winners.filter(winner => winner.design === design).map(w => w.title);
    const rates = has(view.study, 'lifetime') ? cardRates(view.budgets, design) : {};
    const figures = element('dl', {});
    for (const [name, value] of Object.entries({...rates, ...cardCosts(view.study, design)})) {
        if (value) figures.append(element('dt', {}, name), element('dd', {}, ...value));
    }
    const heading = element('h3', {}, titles.join(' · '));
    const name = element('p', {className: 'name'}, ...nameCell(view, design, true));
    const box = chooseBox(view, design, 'card', 'Compare');
    return element('div', {className: 'card'}, heading, box, name, figures);
}

/** @param {View} view */
function drawAnswer(view) {
    byId('verdict').replaceChildren(...headlineOf(view));
    const scope = scopeOf(view);
    byId('scope').textContent = scope && `This report is drawn ${scope}.`;
    const designs = [...new Set(view.winners.map(winner => winner.design))];
    byId('cards').replaceChildren(...designs.map(design => cardOf(view, design)));
    drawWarningsOf(view, 'cards-warnings', designs);
    drawSureness(view);
}
