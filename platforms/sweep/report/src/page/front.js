// Ranks designs. The page finds the Pareto front itself, since filters and budgets change it. Its
// rules are those of src/collect/, and a test holds the two to the same answer.
/* exported frontOf, hiddenWinnerOf, pricingOf, sharedFigure, winnersOf */

const NEGLIGIBLE_LEAD = 0.001;

/**
 * Designs that differ only in buffers or queues are ranked against the fastest of their baselines.
 * @param {Design[]} designs
 * @returns {Cost['of']}
 */
function comparableSlowdown(designs) {
    /** @param {Design} design */
    const kind = ({word_bits: bits, code}) => `${bits} ${code.n === code.k ? code.k : 8}`;
    /** @param {Design} design */
    const baseline = design => numberOf(design, 'baseline_cycles') || 1;
    /** @type {Map<string, number>} */
    const least = new Map();
    for (const d of designs)
        least.set(kind(d), Math.min(baseline(d), least.get(kind(d)) ?? Infinity));
    return d => (d.slowdown ?? 1) * (baseline(d) / Number(least.get(kind(d))));
}

/**
 * "auto" takes each design to just within the budget. What is left between them is chance.
 * @param {Design[]} designs
 * @returns {Cost['of']}
 */
function comparableFit(designs) {
    /** @param {Design} design */
    const atBudget = design => design.lifetime?.auto_scrub === 'met';
    const highest = designs.filter(atBudget).reduce((most, {fit}) => Math.max(most, fit), 0);
    return design => atBudget(design) && design.fit > 0.9 * highest ? highest : design.fit;
}

/**
 * Reads a result, if every design has it.
 * @param {Design[]} designs
 * @param {string} name
 * @returns {Cost['of']|undefined}
 */
function sharedFigure(designs, name) {
    const shared = designs.every(design => numberOf(design, name) !== null);
    return shared ? design => Number(numberOf(design, name)) : undefined;
}

/**
 * Area and power each count if all that may be on the front have it, under whatever conditions and
 * filters. Area then stands in for cells.
 * @param {Design[]} contenders
 * @returns {Pricing}
 */
function pricingOf(contenders) {
    /** @param {string} name */
    const shared = name => sharedFigure(contenders, name) !== undefined;
    return {area: shared('cost.area_mm2'), power: shared('cost.power_mw.total')};
}

/**
 * @param {Design[]} designs
 * @param {Pricing} pricing
 * @returns {Record<'size'|'interleave'|'slowdown'|'power'|'fit', Cost>}
 */
function costsOf(designs, pricing) {
    const area = pricing.area && sharedFigure(designs, 'cost.area_mm2');
    return {
        size:
            {title: area ? 'Least area' : 'Fewest cells', of: area || (d => d.cells), tolerance: 0},
        interleave: {title: 'Least interleaving', of: design => design.interleave, tolerance: 0},
        slowdown:
            {title: 'Least slowdown', of: comparableSlowdown(designs), tolerance: NEGLIGIBLE_LEAD},
        power: {
            title: 'Least power',
            caveat:
                'Power is a mean over the run, so a slower design draws less for the same work. ' +
                'Compare the energy too.',
            of: pricing.power && sharedFigure(designs, 'cost.power_mw.total') || (() => 0),
            tolerance: NEGLIGIBLE_LEAD
        },
        fit: {title: 'Lowest failure rate', of: comparableFit(designs), tolerance: NEGLIGIBLE_LEAD},
    };
}

/**
 * Gives each design the lowest value of a group whose differences are negligible.
 * @param {Design[]} designs
 * @param {Cost} cost
 * @returns {Cost['of']}
 */
function levelled(designs, {of, tolerance}) {
    const levels = new Map();
    let level = -Infinity;
    for (const value of designs.map(of).sort((a, b) => a - b)) {
        if (value > level * (1 + tolerance)) level = value;
        levels.set(value, level);
    }
    return design => levels.get(of(design));
}

/** @type {(a: number[], b: number[]) => number} */
function inOrder(a, b) {
    const first = a.findIndex((value, i) => value !== b[i]);
    return first < 0 ? 0 : a[first] - b[first];
}

/**
 * The designs that no other beats: as good in every cost, and better in one.
 * @param {Design[]} designs under the same conditions
 * @param {Pricing} pricing
 */
function frontOf(designs, pricing) {
    const {size, interleave, slowdown, power, fit} = costsOf(designs, pricing);
    const [fitLevel, powerLevel] = [levelled(designs, fit), levelled(designs, power)];
    const ranking = designs.map(design => {
        const price = [size.of(design), powerLevel(design), interleave.of(design)];
        const speed = slowdown.of(design);
        return {
            design,
            price,
            speed,
            standing: [fitLevel(design), ...price, speed, fit.of(design), power.of(design)]
        };
    });
    // In this order only an earlier design can beat a later one.
    ranking.sort((a, b) => inOrder(a.standing, b.standing));
    /** @type {Map<string, typeof ranking[0]>} */
    const fastest = new Map();
    /** @type {Set<Design>} */
    const front = new Set();
    let last = null;
    for (const next of ranking) {
        const beaten = [...fastest.values()].some(({price, speed}) => {
            return speed <= next.speed * (1 + NEGLIGIBLE_LEAD) &&
                price.every((part, i) => part <= next.price[i]);
        });
        if (beaten && !(last && inOrder(last.standing, next.standing) === 0)) continue;
        fastest.set(next.price.join(), next);
        front.add(next.design);
        last = next;
    }
    return front;
}

/**
 * The best of the front for each cost in which the designs differ. Within a budget all are reliable
 * enough, so the smallest leads and a tie goes to the cheaper; otherwise the most reliable does.
 * @param {Design[]} eligible
 * @param {Set<Design>} front
 * @param {Pricing} pricing
 * @param {boolean} withinBudget
 */
function winnersOf(eligible, front, pricing, withinBudget) {
    if (!front.size) return [];
    const {size, interleave, slowdown, power, fit} = costsOf(eligible, pricing);
    const costs = [size, interleave, slowdown, power];
    const rates = eligible[0].lifetime ? [fit] : [];
    const goals = withinBudget ? [...costs, ...rates] : [...rates, ...costs];
    /** @type {(designs: Design[], goal: Cost) => Design[]} */
    const bestAt = (designs, {of, tolerance}) => {
        const least = designs.reduce((best, design) => Math.min(best, of(design)), Infinity);
        return designs.filter(design => of(design) <= least * (1 + tolerance));
    };
    /** @param {Design} design */
    const standing = design => [...goals.map(({of}) => of(design)), design.point];
    return goals.filter((goal, i) => i === 0 || bestAt(eligible, goal).length < eligible.length)
        .map(goal => {
            const [design] =
                bestAt([...front], goal).sort((a, b) => inOrder(standing(a), standing(b)));
            return {goal, design};
        });
}

/**
 * The design that would lead with no filter, if it is smaller than all that pass the filters.
 * @param {Design[]} unfiltered those that meet the budget
 * @param {Design[]} eligible those of them that pass
 * @param {Pricing} pricing
 */
function hiddenWinnerOf(unfiltered, eligible, pricing) {
    if (unfiltered.length === eligible.length) return undefined;
    const [{goal, design}] = winnersOf(unfiltered, frontOf(unfiltered, pricing), pricing, true);
    return eligible.every(other => goal.of(design) < goal.of(other)) ? design : undefined;
}
