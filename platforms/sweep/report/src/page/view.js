// Works out what to show from the reader's choices.
/* exported firstChoices, tagOf, toggleCompared, viewOf */

const MOST_COMPARED = 8;

/** As on the front, a lead in failure rate or slowdown of up to this share wins nothing. */
const NEGLIGIBLE_LEAD = 0.001;

/** @type {{title: string, of: (design: Design) => number, tolerance: number}[]} */
const GOALS = [
    {title: 'Lowest failure rate', of: design => design.fit, tolerance: NEGLIGIBLE_LEAD},
    {title: 'Least slowdown', of: design => design.slowdown, tolerance: NEGLIGIBLE_LEAD},
    {title: 'Fewest cells', of: design => design.cells, tolerance: 0},
    {title: 'Least interleaving', of: design => design.interleave, tolerance: 0},
];

/**
 * Every design, under the conditions of the first point that finished.
 * @param {Study} study
 * @param {Design[]} all
 * @returns {Choices}
 */
function firstChoices(study, all) {
    const values = study.axes.map((axis, i) => {
        return new Set(
            axis.role === 'design' ? axis.values.keys() : [all.length ? all[0].at[i] : 0]);
    });
    const colourable = colourableAxes(study);
    const few = colourable.filter(i => study.axes[i].values.length <= COLOURS.length);
    const [colourAxis] = [...few, ...colourable, -1];
    return {values, budget: null, budgetUnit: 'probability', colourAxis, pinned: null};
}

/**
 * Orders by the first goal in which two designs differ.
 * @param {Design} a
 * @param {Design} b
 */
function byGoals(a, b) {
    const goal = GOALS.find(({of}) => of(a) !== of(b));
    return goal ? goal.of(a) - goal.of(b) : 0;
}

/**
 * Those of the designs that are as good as any in a goal.
 * @param {Design[]} designs
 * @param {typeof GOALS[0]} goal
 */
function bestAt(designs, {of, tolerance}) {
    const least = designs.reduce((best, design) => Math.min(best, of(design)), Infinity);
    return designs.filter(design => of(design) <= least * (1 + tolerance));
}

/**
 * The most reliable design, and the best for each cost in which the designs differ. A tie goes to
 * the more reliable; but within a budget all are reliable enough, so it goes to the cheaper.
 * @param {Design[]} ranked by goals
 * @param {boolean} withinBudget
 */
function winnersOf(ranked, withinBudget) {
    if (!ranked.length) return [];
    const [reliability, ...costs] = GOALS;
    const open = costs.filter(cost => bestAt(ranked, cost).length < ranked.length);
    const tieBreaks = withinBudget ? costs : GOALS;
    return [reliability, ...open].map(goal => {
        return {title: goal.title, design: [goal, ...tieBreaks].reduce(bestAt, ranked)[0]};
    });
}

/**
 * The winners, an even spread of the front, and then the most reliable of the rest.
 * @param {Pick<View, 'shown'|'eligible'|'winners'>} view
 */
function suggestedDesigns({shown, eligible, winners}) {
    const picked = new Set(winners.map(winner => winner.design));
    const front = eligible.filter(design => design.pareto && !picked.has(design));
    const places = Math.min(front.length, MOST_COMPARED - picked.size);
    for (let i = 0; i < places; i++)
        picked.add(front[Math.floor((i + 0.5) * front.length / places)]);
    for (const design of shown) {
        if (picked.size < MOST_COMPARED) picked.add(design);
    }
    return picked;
}

/**
 * @param {Choices} choices
 * @param {Design[]} shown
 */
function budgetInFit({budget, budgetUnit}, shown) {
    if (budget === null || !shown.length) return null;
    if (budgetUnit === 'FIT') return budget;
    return -Math.log1p(-budget) * FIT_HOURS * 3600 / shown[0].lifetime.mission_seconds;
}

/**
 * @param {Study} study
 * @param {Design[]} all
 * @param {Choices} choices
 * @param {View['choose']} choose
 * @returns {View}
 */
function viewOf(study, all, choices, choose) {
    const shown = all.filter(({at}) => at.every((value, i) => choices.values[i].has(value)));
    shown.sort(byGoals);
    const budgetFit = budgetInFit(choices, shown);
    // As for `lifetime --target`, the upper end of the interval must meet the budget.
    const eligible = shown.filter(({code, lifetime}) => {
        return !code.upper_bound && (budgetFit === null || lifetime.fit[2] <= budgetFit);
    });
    const winners = winnersOf(eligible, budgetFit !== null);
    const pinned = shown.filter(design => (choices.pinned || []).includes(design.id));
    const picked = pinned.length ? new Set(pinned) : suggestedDesigns({shown, eligible, winners});
    const compared = shown.filter(design => picked.has(design));
    return {study, choices, all, shown, budgetFit, eligible, winners, compared, choose};
}

/**
 * The letter that stands for a compared design throughout the page; empty for any other.
 * @param {View} view
 * @param {Design} design
 */
function tagOf(view, design) {
    const place = view.compared.indexOf(design);
    return place < 0 ? '' : String.fromCharCode('A'.charCodeAt(0) + place);
}

/**
 * Adds a design to those compared, in place of the oldest if need be, or takes it away.
 * @param {View} view
 * @param {Design} design
 */
function toggleCompared(view, {id}) {
    const compared = view.compared.map(design => design.id);
    const byAge = [...new Set([...(view.choices.pinned || []), ...compared])];
    const others = byAge.filter(other => other !== id && compared.includes(other));
    view.choose({pinned: compared.includes(id) ? others : [...others, id].slice(-MOST_COMPARED)});
}
