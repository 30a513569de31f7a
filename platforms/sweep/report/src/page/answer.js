// The answer, in a sentence and a card for each design that is best at something.
/* exported drawAnswer */

/** @param {View} view */
function verdictOf({all, shown, eligible, budgetFit}) {
    if (!all.length) return 'No point finished, so there is nothing to compare.';
    if (!shown.length) return 'No finished point passes the filters.';
    const designs = counted(shown.length, 'design');
    if (budgetFit === null) {
        const front = shown.filter(design => design.pareto).length;
        return `${formatCount(front)} of ${designs} ${front === 1 ? 'is' : 'are'} on the Pareto ` +
            'front. Enter a failure budget to find the cheapest that meet it.';
    }
    const budget = `the budget of ${formatNumber(budgetFit)} FIT with 95% confidence`;
    if (eligible.length) {
        const verb = eligible.length === 1 ? 'meets' : 'meet';
        return `${formatCount(eligible.length)} of ${designs} ${verb} ${budget}.`;
    }
    const closest = shown.find(design => !design.code.upper_bound);
    const hint = closest ? ` The closest is ${fullName(closest)}: ${fitText(closest)}.` : '';
    return `No design that can be built meets ${budget}.${hint}`;
}

/** @param {Design} design */
function fitText({lifetime: {fit}}) {
    if (fit[2] === 0) return 'cannot fail from the configured strikes';
    return `${formatEstimate(fit)} FIT (${formatInterval(fit)})`;
}

/**
 * @param {View} view
 * @param {Design} design
 */
function cardOf(view, design) {
    const titles = view.winners.filter(winner => winner.design === design).map(w => w.title);
    const card = element(
        'div', {className: 'card'}, element('h3', {}, titles.join(' · ')),
        element('p', {className: 'name'}, ...nameCell(view, design)),
        element('p', {}, fitText(design)),
        element(
            'p', {}, ...slowdownCell(design),
            ` cycles, ${formatNumber(design.cells_per_bit)} cells a bit`));

    const high = design.lifetime.fit[2];
    const rivals = view.eligible.filter(other => other !== design && other.lifetime.fit[1] <= high);
    if (design === view.winners[0].design && rivals.length) {
        const text = `Too close to call against ${counted(rivals.length, 'other design')}.`;
        card.append(element('p', {className: 'note'}, text));
    }
    return card;
}

/** @param {View} view */
function drawAnswer(view) {
    byId('verdict').textContent = verdictOf(view);
    const designs = new Set(view.winners.map(winner => winner.design));
    byId('cards').replaceChildren(...[...designs].map(design => cardOf(view, design)));
}
