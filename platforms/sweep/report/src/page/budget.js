// Failure budgets: what the reader types, and which designs meet them.
/* exported BUDGET_FIELDS, budgetPhrase, budgetText, budgetsOf, hasOwnBudget, isProven,
 * nearestMisses, verdictAgainst */

const BUDGET_FIELDS = /** @type {const} */ ([
    {part: 'total', choice: 'budget', key: 'mission.budget', caption: 'Failure budget'},
    {part: 'silent', choice: 'silentBudget', key: 'mission.silent_budget', caption: 'SDC budget'},
]);

/**
 * As in a configuration, a bare number below 1 is a probability over the mission. A larger one can
 * only be a rate.
 * @param {string} text
 * @param {number} missionSeconds
 * @returns {{fit: number|null, problem?: string}}
 */
function parseBudget(text, missionSeconds) {
    if (/^\s*(off)?\s*$/i.test(text)) return {fit: null};
    // A comma groups thousands. "0,001" is refused, since it may be meant as a decimal point.
    const form = /^((?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[-+]?\d+)?)\s*(%|fits?)?$/i;
    const [, digits = '', unit = ''] = form.exec(text.trim().replace(/(\d)_(?=\d)/g, '$1')) || [];
    const number = Number(digits.replace(/,/g, ''));
    if (!(number > 0 && number < Infinity)) {
        return {
            fit: null,
            problem: 'write a rate such as 5 FIT, or a probability such as 0.1% or 1e-3'
        };
    }
    if (unit === '%' && number >= 100)
        return {fit: null, problem: 'a probability must be below 100%'};
    if (unit !== '%' && (unit || number >= 1)) return {fit: number};
    const probability = unit === '%' ? number / 100 : number;
    return {fit: -Math.log1p(-probability) * FIT_HOURS * 3600 / missionSeconds};
}

/**
 * A budget as the reader typed it, or else as it was configured for a design's conditions.
 * @param {Study} study
 * @param {Choices} choices
 * @param {Design} design
 * @param {typeof BUDGET_FIELDS[number]} field
 */
function budgetText(study, choices, {at, lifetime}, {part, choice, key}) {
    const stored = lifetime.budget_fit?.[part];
    const text = choices[choice] ??
        settingOf(study, at.map(place => new Set([place])), key).value ??
        (stored ? `${stored} FIT` : '');
    return choices[choice] === null && text === 'off' ? '' : text;
}

/**
 * The budgets under a design's conditions.
 * @param {Study} study
 * @param {Choices} choices
 * @param {Design} [design]
 * @returns {Budgets}
 */
function budgetsOf(study, choices, design) {
    if (!design?.lifetime) return {total: null, silent: null};
    const {budget_fit: stored, mission_seconds: seconds} = design.lifetime;
    const values = design.at.map(place => new Set([place]));
    const isLost = BUDGET_FIELDS.some(({key}) => {
        const {value, text} = settingOf(study, values, key);
        return value === undefined && text !== '';
    });
    if (!stored && isLost && !hasOwnBudget(choices) && design.figure('meets_budget') !== null)
        return {total: null, silent: null, unrecorded: true};
    const [total, silent] = BUDGET_FIELDS.map(field => {
        if (stored && choices[field.choice] === null) return stored[field.part];
        return parseBudget(budgetText(study, choices, design, field), seconds).fit;
    });
    return {total, silent};
}

/**
 * As for `mbusim lifetime`, the upper end of an interval must be within its budget.
 * @param {Estimate} estimate
 * @param {number|null} budget
 * @returns {Verdict}
 */
function verdictOn([, low, high], budget) {
    if (budget === null || high <= budget) return 'meets';
    return low <= budget ? 'too close to call' : 'misses';
}

/**
 * @param {Budgets} budgets
 * @param {Design} design
 * @returns {Verdict}
 */
function verdictAgainst({total, silent, unrecorded}, {code, starved, lifetime, figure}) {
    if (code.upper_bound) return 'no circuit';
    if (starved) return 'not known';
    if (unrecorded) return figure('meets_budget') ? 'meets' : 'not met';
    if (total === null && silent === null) return 'no budget';
    const verdicts = [verdictOn(lifetime.fit, total), verdictOn(lifetime.silent, silent)];
    return verdicts.includes('misses') ? 'misses' :
                                         verdicts.find(one => one !== 'meets') || 'meets';
}

/**
 * Whether the limits that the test events support are within the budgets.
 * @param {Budgets} budgets
 * @param {Design} design
 */
function isProven({total, silent, unrecorded}, design) {
    if (unrecorded) return design.figure('evidence.proves_budget') === true;
    const limit = numberOf(design, 'evidence_fit');
    return limit !== null && limit <= (total ?? Infinity) &&
        (design.lifetime.evidence?.silent_fit ?? limit) <= (silent ?? Infinity);
}

/**
 * The designs that could be judged, in the order of how far their intervals reach over the budgets.
 * @param {Design[]} designs
 * @param {Budgets} budgets
 */
function nearestMisses(designs, budgets) {
    /** @param {Design} design */
    const excess = ({lifetime: {fit, silent}}) =>
        Math.max(fit[2] / (budgets.total ?? Infinity), silent[2] / (budgets.silent ?? Infinity));
    const misses = designs.filter(
        d => ['misses', 'not met', 'too close to call'].includes(verdictAgainst(budgets, d)));
    return misses.sort((a, b) => excess(a) - excess(b));
}

/** @param {Choices} choices */
function hasOwnBudget({budget, silentBudget}) { return budget !== null || silentBudget !== null; }

/** @param {Budgets} budgets */
function budgetPhrase({total, silent, unrecorded}) {
    if (unrecorded) return 'the configured budget, whose size this older folder does not record';
    return listed([
        total === null ? '' : `the budget of ${formatNumber(total)} FIT`,
        silent === null ? '' : `the SDC budget of ${formatNumber(silent)} FIT`,
    ].filter(Boolean));
}
