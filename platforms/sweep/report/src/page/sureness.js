// How sure the answer is. Each doubt is about the leading design, and is empty if it does not
// apply.
/* exported drawSureness */

/** @typedef {(view: View, design: Design) => string} Doubt */

/** @type {Doubt} */
function evidenceDoubt({eligible, budgets, hasBudget, choices}, design) {
    const limit = numberOf(design, 'evidence_fit');
    const {evidence} = design.lifetime;
    if (limit === null || !evidence) {
        return 'No count of test events is given in faults.observed, so nothing limits the rate ' +
            'of strikes that the configured shapes lack.';
    }
    const provisos = listed([
        evidence.by_model ? 'the model has their shapes right' : '',
        Number(evidence.share_of_strikes) < 1 ? 'the untested sources are as configured' : '',
    ].filter(Boolean));
    const proven = `a rate below ${formatLimit(limit, 'up')} FIT${provisos && `, if ${provisos}`}`;
    const sentences = [`For ${fullName(design)}, the test events prove ${proven}.`];
    if (!hasBudget) return sentences[0];
    if (!hasOwnBudget(choices) && !isProven(budgets, design) && evidence.events_needed) {
        const events = `${formatLimit(evidence.events_needed, 'up')} events`;
        sentences.push(`Proving the budget would take ${events} from each tested source.`);
    }
    const count = eligible.filter(other => isProven(budgets, other)).length;
    const some = count ? counted(count, 'design') : 'no design';
    return [...sentences, `The present events prove it for ${some}.`].join(' ');
}

/** @type {Doubt} */
function loadDoubt({eligible, budgets: {total, silent}}, design) {
    if (!idleFit(design)) return 'The rates are for an idle memory that is full of live data.';
    const sentences = ['The rates hold while this workload repeats without pause.'];
    if (total !== null) {
        const robust = eligible.filter(other => (idleFit(other)?.[2] ?? Infinity) <= total);
        const verb = robust.includes(design) ? 'still meets' : 'is not shown to meet';
        const all = `the ${formatCount(eligible.length)} designs that meet it`;
        sentences.push(
            `Idle and full of live data, the smallest design ${verb} the budget.`,
            eligible.length > 1 ? `Of ${all}, ${formatCount(robust.length)} would when idle.` : '');
    }
    if (silent !== null) sentences.push('The SDC rate of the idle memory was not estimated.');
    return sentences.join(' ');
}

/** @type {Doubt} */
function conditionsDoubt({study, all, hasBudget, verdictOf}, {id}) {
    const lengths = axesIn(study, 'condition').map(i => study.axes[i].values.length);
    if (!hasBudget || !lengths.length) return '';
    const sets = `${formatCount(lengths.reduce((a, b) => a * b))} sets of conditions`;
    const met = formatCount(all.filter(d => d.id === id && verdictOf(d) === 'meets').length);
    return `The smallest design is shown to meet the budget under ${met} of the sweep's ${sets}.`;
}

/** @type {Doubt} */
function scrubbingDoubt({choices, shown}) {
    if (!hasOwnBudget(choices) || !shown.some(({lifetime}) => lifetime.auto_scrub)) return '';
    return 'The scrub periods were found for the configured budget. To find them for this one, ' +
        'run the sweep again with it.';
}

/** @type {Doubt} */
function samplingDoubt({shown, eligible, hasBudget, verdictOf}, design) {
    if (hasBudget) {
        const close = shown.filter(other => verdictOf(other) === 'too close to call').length;
        return 'A design meets a budget only if its whole 95% interval does. ' +
            (close ? `For ${counted(close, 'more design')} the budget lies within the interval.` :
                     'No design is too close to call.');
    }
    const rivals =
        eligible.filter(d => d !== design && d.lifetime.fit[1] <= design.lifetime.fit[2]);
    if (!rivals.length) return 'The 95% interval of the lowest failure rate overlaps no other.';
    const others = counted(rivals.length, 'other design');
    return `The lowest failure rate is too close to call against ${others}.`;
}

/** @param {View} view */
function drawSureness(view) {
    byId('sureness').hidden = !view.winners.length || !has(view.study, 'lifetime');
    if (byId('sureness').hidden) return;
    const doubts = {
        'Test evidence': evidenceDoubt,
        'Load': loadDoubt,
        'Conditions': conditionsDoubt,
        'Scrubbing': scrubbingDoubt,
        'Sampling': samplingDoubt,
    };
    listOf('doubts', Object.entries(doubts).map(([name, doubt]) => {
        const text = doubt(view, view.winners[0].design);
        return text && [element('b', {}, `${name}. `), text];
    }));
}
