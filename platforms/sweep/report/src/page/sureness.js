// How sure the answer is. Each doubt is about the leading design, or else about the nearest miss,
// and is empty if it does not apply.
/* exported drawSureness */

/** @typedef {(view: View, design: Design) => string} Doubt */

/** @param {View} view */
function subjectOf({winners}) {
    return winners.length ? 'the smallest design' : 'the closest design';
}

/**
 * The sweep found the number for the configured budgets. A tighter one takes no fewer events, and
 * a looser one no more.
 * @param {View} view
 * @param {Design} design
 */
function eventsNeeded({study, choices, budgets}, design) {
    const configured = budgetsOf(study, {...choices, budget: null, silentBudget: null}, design);
    /** @type {(a: Budgets, b: Budgets) => boolean} */
    const within = (a, b) =>
        BUDGET_FIELDS.every(({part}) => (a[part] ?? Infinity) <= (b[part] ?? Infinity));
    const comparable = !configured.unrecorded || !hasOwnBudget(choices);
    const [tighter, looser] = [within(budgets, configured), within(configured, budgets)];
    const needed = design.lifetime.evidence?.events_needed;
    const again = 'run the sweep again with this budget.';
    if (!needed || !comparable || !(tighter || looser))
        return hasOwnBudget(choices) ? `To learn how many events would prove it, ${again}` : '';
    const events =
        `${formatLimit(needed, tighter && !looser ? 'down' : 'up')} events from each tested source`;
    if (tighter && looser) return `Proving the budget would take ${events}.`;
    return `Proving the budget would take ${tighter ? 'at least' : 'at most'} ${
               events}, which is ` +
        `the number for ${budgetPhrase(configured)}. For its own number, ${again}`;
}

/** @type {Doubt} */
function evidenceDoubt(view, design) {
    const {eligible, budgets, hasBudget} = view;
    const limit = numberOf(design, 'evidence_fit');
    const {evidence} = design.lifetime;
    if (limit === null || !evidence) {
        return 'No count of test events is given in faults.observed, so nothing limits the rate ' +
            'of strikes that the configured shapes lack.';
    }
    const proven = `a rate below ${formatLimit(limit, 'up')} FIT, ${evidence.condition}`;
    const sentences = [`For ${fullName(design)}, the test events prove ${proven}.`];
    if (!hasBudget || !eligible.length) return sentences[0];
    if (!isProven(budgets, design)) sentences.push(eventsNeeded(view, design));
    const count = eligible.filter(other => isProven(budgets, other)).length;
    const some = count ? counted(count, 'design') : 'no design';
    return [...sentences, `The present events prove it for ${some}.`].join(' ');
}

/** @type {Doubt} */
function loadDoubt(view, design) {
    const {eligible, budgets, budgets: {silent}} = view;
    if (!idleFit(design)) return 'The rates are for an idle memory that is full of live data.';
    const sentences = ['The rates hold while this workload repeats without pause.'];
    const verdict = idleVerdict(budgets, design);
    if (verdict) {
        const robust = eligible.filter(other => idleVerdict(budgets, other) === 'meets');
        const fate = verdict === 'too close to call' ? `is ${verdict}` : `${verdict} the budget`;
        const all = `the ${formatCount(eligible.length)} designs that meet it`;
        sentences.push(
            `Idle and full of live data, ${subjectOf(view)} ${fate}.`,
            eligible.length > 1 ? `Of ${all}, ${formatCount(robust.length)} would when idle.` : '');
    }
    if (silent !== null) sentences.push('The SDC rate of the idle memory was not estimated.');
    return sentences.join(' ');
}

/** @type {Doubt} */
function conditionsDoubt(view, {id}) {
    const {study, all, hasBudget, verdictOf} = view;
    const lengths = axesIn(study, 'condition').map(i => study.axes[i].values.length);
    if (!hasBudget || !lengths.length) return '';
    const sets = `${formatCount(lengths.reduce((a, b) => a * b))} sets of conditions`;
    const met = formatCount(all.filter(d => d.id === id && verdictOf(d) === 'meets').length);
    return `Under ${met} of the sweep's ${sets}, ${subjectOf(view)} is shown to meet the budget.`;
}

/** @type {Doubt} */
function scrubbingDoubt({choices, shown}) {
    if (!hasOwnBudget(choices) || !shown.some(({lifetime}) => lifetime.auto_scrub)) return '';
    return 'The scrub periods were found for the configured budget. To find them for this one, ' +
        'run the sweep again with it.';
}

/** @type {Doubt} */
function samplingDoubt({shown, eligible, budgets, hasBudget, verdictOf}, design) {
    if (hasBudget) {
        const close = shown.filter(other => verdictOf(other) === 'too close to call').length;
        const rule = 'A design meets a budget only if its whole 95% interval does.';
        if (budgets.unrecorded) return rule;
        const some = counted(close, eligible.length ? 'more design' : 'design');
        return close ? `${rule} For ${some} the budget lies within the interval.` :
                       `${rule} No design is too close to call.`;
    }
    const rivals =
        eligible.filter(d => d !== design && d.lifetime.fit[1] <= design.lifetime.fit[2]);
    if (!rivals.length) return 'The 95% interval of the lowest failure rate overlaps no other.';
    const others = counted(rivals.length, 'other design');
    return `The lowest failure rate is too close to call against ${others}.`;
}

/** @param {View} view */
function drawSureness(view) {
    const design = view.winners[0]?.design ?? nearestMisses(view.shown, view.budgets)[0];
    byId('sureness').hidden = !design || !has(view.study, 'lifetime');
    if (byId('sureness').hidden) return;
    const doubts = {
        'Test evidence': evidenceDoubt,
        'Load': loadDoubt,
        'Conditions': conditionsDoubt,
        'Scrubbing': scrubbingDoubt,
        'Sampling': samplingDoubt,
    };
    listOf('doubts', Object.entries(doubts).map(([name, doubt]) => {
        const text = doubt(view, design);
        return text && [element('b', {}, `${name}. `), text];
    }));
}
