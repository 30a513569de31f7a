// Reads the embedded study, and works out what to show from the reader's choices.
/* exported codecBasis, designsOf, figureOf, firstChoices, fullName, has, meaningOf, readStudy,
   resultTitle, tagOf, toggleCompared, varyingAxes, viewOf */

/** @returns {Study} */
function readStudy() { return JSON.parse(byId('study').textContent || ''); }

/**
 * @param {Study} study
 * @param {Half} [half]
 */
function has({halves = 'both'}, half) { return !half || halves === 'both' || halves === half; }

/**
 * The indices of the axes that have more than one value.
 * @param {Study} study
 */
function varyingAxes(study) {
    return [...study.axes.keys()].filter(i => study.axes[i].values.length > 1);
}

/**
 * What sets a design apart beside its code, as "line, interleave 4, scrub 1 h".
 * @param {Study} study
 * @param {number[]} at
 * @param {number} without an axis to leave out
 */
function variantOf(study, at, without = -1) {
    const parts = study.axes.map(({key, role, values}, i) => {
        if (role !== 'design' || values.length < 2 || key === 'ecc.code' || i === without)
            return '';
        const value = values[at[i]];
        if (key === 'memory.layout') return value;
        return `${key === 'scrub.period' ? 'scrub' : key.split('.').pop()} ${value}`;
    });
    return parts.filter(Boolean).join(', ');
}

/**
 * @param {Study} study
 * @returns {Design[]}
 */
function designsOf(study) {
    const codeAxis = study.axes.findIndex(axis => axis.key === 'ecc.code');
    return study.points.flatMap(point => {
        if ('failure' in point) return [];
        const code = study.codes[point.code];
        const lifetime = study.lifetimes[point.lifetime];
        return {
            ...point,
            id: point.at.filter((_, i) => study.axes[i].role === 'design').join(),
            // Two code files may give one name; their paths tell them apart.
            name: codeAxis < 0 ? code.name : study.axes[codeAxis].values[point.at[codeAxis]],
            variant: variantOf(study, point.at),
            code,
            lifetime,
            coverage: study.coverages[point.coverage],
            warnings: (point.warnings || []).map(i => study.warnings[i]),
            fit: lifetime && (lifetime.fit[0] || lifetime.fit[2]),
        };
    });
}

/**
 * What must be said wherever a code is named: in a word, and in full.
 * @param {Code} code
 */
function qualifiersOf({upper_bound: isBound, caveats = []}) {
    const bound = {text: 'upper bound', title: 'What the cells allow; there is no circuit'};
    const others = caveats.map(title => {
        return {text: title.includes('reconstruction') ? 'reconstruction' : 'caveat', title};
    });
    return isBound ? [bound, ...others] : others;
}

/** @param {Pick<Design, 'name'|'variant'|'code'>} design */
function fullName({name, variant, code}) {
    const qualifiers = qualifiersOf(code).map(({text}) => ` (${text})`).join('');
    return `${name}${qualifiers}${variant && ', '}${variant}`;
}

/**
 * @param {Design} design
 * @param {Result} result
 */
function figureOf(design, {of_lifetime: ofLifetime, index}) {
    const holder = ofLifetime ? design.lifetime : design;
    return holder ? holder.figures[index] : null;
}

/** @param {Result} result */
function resultTitle({name, unit}) { return unit && unit !== name ? `${name} (${unit})` : name; }

/** @param {Result} result */
function meaningOf({meaning}) { return meaning.replace(/`/g, ''); }

/**
 * "estimated" or "synthesised", whichever is the weakest among the circuits; empty if all figures
 * are published or declared. A circuit with no gates, as that of `none`, leaves nothing in doubt.
 * @param {Circuit[]} circuits
 */
function weakestBasis(circuits) {
    const withGates = circuits.filter(circuit => circuit.area_um2 + circuit.delay_ns > 0);
    return ['estimated', 'synthesised'].find(basis => withGates.some(c => c.basis === basis)) || '';
}

/** @param {Design} design */
function codecBasis({code}) { return weakestBasis([code.encoder, code.decoder]); }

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
 * The mission's budget, if all points have the same.
 * @param {Study} study
 */
function configuredBudget(study) {
    const swept =
        varyingAxes(study).some(i => /^(extends|mission|mission\.budget)$/.test(study.axes[i].key));
    const text = !swept && has(study, 'lifetime') && study.config.mission?.budget || 'off';
    return {
        budget: parseFloat(text) || null,
        budgetUnit: text.endsWith('FIT') ? 'FIT' : 'probability'
    };
}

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
    return {values, ...configuredBudget(study), colourAxis, pinned: null};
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
    const goals = GOALS.filter(({of}) => of(ranked[0]) !== undefined);
    const [reliability, ...costs] = goals;
    const open = costs.filter(cost => bestAt(ranked, cost).length < ranked.length);
    const tieBreaks = withinBudget ? costs : goals;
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
