// Works out what to show from the reader's choices.
/* exported passesFilters, tagOf, taggedName, toggleChosen, viewOf */

const LEAST_SUGGESTED = 4;
const MOST_SUGGESTED = 6;

/**
 * The winners; the nearest miss that is no larger than the first, which shows why that is needed;
 * an even spread of the front; and then the most reliable of the rest.
 * @param {Pick<View, 'shown'|'front'|'winners'|'budgets'>} view
 */
function suggestedDesigns({shown, front, winners, budgets}) {
    const picked = new Set(winners.map(winner => winner.design));
    const cells = winners[0]?.design.cells ?? Infinity;
    const miss = nearestMisses(shown, budgets).find(design => design.cells <= cells);
    if (miss) picked.add(miss);
    const others = [...front].filter(design => !picked.has(design));
    const places = Math.min(others.length, MOST_SUGGESTED - picked.size);
    for (let i = 0; i < places; i++)
        picked.add(others[Math.floor((i + 0.5) * others.length / places)]);
    for (const design of shown) {
        if (picked.size < LEAST_SUGGESTED) picked.add(design);
    }
    return [...picked];
}

/**
 * @param {Study} study
 * @param {Choices} choices
 * @param {Axis['role']} role of the axes that count
 * @returns {(design: Design) => boolean}
 */
function passesFilters(study, {values}, role) {
    const axes = axesIn(study, role);
    return ({at}) => axes.every(i => values[i].has(at[i]));
}

/** @param {Verdict} verdict */
function isEligible(verdict) { return verdict === 'meets' || verdict === 'no budget'; }

/**
 * @param {Study} study
 * @param {Design[]} all
 * @param {Choices} choices
 * @param {Pick<View, 'choose'|'printing'>} page
 * @returns {View}
 */
function viewOf(study, all, choices, page) {
    /** @type {Map<string, Budgets>} */
    const known = new Map();
    /** @type {View['verdictOf']} */
    const verdictOf = design => {
        const own = known.get(design.conditions) || budgetsOf(study, choices, design);
        known.set(design.conditions, own);
        return verdictAgainst(own, design);
    };
    const present = all.filter(passesFilters(study, choices, 'condition'));
    const shown = present.filter(passesFilters(study, choices, 'design'));
    shown.sort((a, b) => a.fit - b.fit || a.slowdown - b.slowdown || a.cells - b.cells);
    const budgets = budgetsOf(study, choices, present[0]);
    const hasBudget = budgets.total !== null || budgets.silent !== null || !!budgets.unrecorded;
    /** @param {Design} design */
    const contends = design => isEligible(verdictOf(design));
    const eligible = shown.filter(contends);
    const pricing = pricingOf(all.filter(contends));
    const front = frontOf(eligible, pricing);
    const winners = winnersOf(eligible, front, pricing, hasBudget);
    const hiddenWinner =
        hasBudget ? hiddenWinnerOf(present.filter(contends), eligible, pricing) : undefined;

    // Letters are the reader's and numbers the page's, so a letter never changes its meaning.
    /** @type {View['tags']} */
    const tags = new Map();
    choices.chosen.forEach((id, slot) => {
        const design = id !== null && present.find(other => other.id === id);
        if (design) tags.set(design, LETTERS[slot]);
    });
    if (!hasChosen(choices)) {
        suggestedDesigns({shown, front, winners, budgets})
            .forEach((design, i) => tags.set(design, `${i + 1}`));
    }
    const compared = [...tags.keys()];
    return {
        study,
        choices,
        all,
        shown,
        budgets,
        hasBudget,
        verdictOf,
        eligible,
        front,
        pricing,
        winners,
        hiddenWinner,
        compared,
        tags,
        ...page
    };
}

/** @param {Choices} choices */
function hasChosen({chosen}) { return chosen.some(id => id !== null); }

/**
 * The letter or number that stands for a compared design throughout the page; empty for any other.
 * @param {View} view
 * @param {Design} design
 */
function tagOf(view, design) { return view.tags.get(design) || ''; }

/**
 * @param {View} view
 * @param {Design} design
 */
function taggedName(view, design) { return `${tagOf(view, design)}  ${fullName(design)}`.trim(); }

/**
 * Gives a design the first free letter, or takes its letter away. No other design is touched.
 * @param {View} view
 * @param {string} id
 * @returns {boolean} false if no letter is free
 */
function toggleChosen({choices: {chosen}, choose}, id) {
    const slot = chosen.indexOf(chosen.includes(id) ? id : null);
    if (slot < 0) {
        announce(`${LETTERS.length} designs are chosen already. Remove one first.`);
        return false;
    }
    choose({chosen: chosen.map((old, i) => i !== slot ? old : old === null ? id : null)});
    return true;
}
