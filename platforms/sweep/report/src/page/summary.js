// What the reader sees first: failed points and warnings, and the answer.
/* exported drawAnswer, drawNotices */

const MOST_MESSAGES = 100;

/**
 * Each message once, with the first point that it concerns and a count of the others.
 * @param {Study} study
 * @param {{message: string, at: number[]}[]} reports
 */
function messageList(study, reports) {
    /** @type {Map<string, {at: number[], others: number}>} */
    const messages = new Map();
    for (const {message, at} of reports) {
        const known = messages.get(message);
        messages.set(message, known ? {...known, others: known.others + 1} : {at, others: 0});
    }
    const items = [...messages].slice(0, MOST_MESSAGES).map(([message, {at, others}]) => {
        const place = study.axes.map((axis, i) => `${axis.key} = ${axis.values[at[i]]}`).join(', ');
        const rest = others ? `, and ${counted(others, 'more point')}` : '';
        return element('li', {}, message, '\n', element('small', {}, place + rest));
    });
    if (messages.size > items.length) {
        items.push(
            element('li', {}, `and ${counted(messages.size - items.length, 'more message')}`));
    }
    return element('ul', {}, ...items);
}

/**
 * @param {Study} study
 * @param {Design[]} all
 */
function drawNotices(study, all) {
    const notices = byId('notices');
    const total = counted(study.points_total, 'point');
    for (const text of study.notices || []) {
        notices.append(element('p', {className: 'notice failed'}, `Warning: ${text}.`));
    }

    const failures =
        study.points.flatMap(p => 'failure' in p ? {message: p.failure, at: p.at} : []);
    if (failures.length) {
        const summary = `${formatCount(failures.length)} of ${
            total} failed or are missing; the charts lack them`;
        notices.append(element(
            'details', {className: 'notice failed', open: true}, element('summary', {}, summary),
            messageList(study, failures)));
    }

    const warned = all.filter(design => design.warnings.length);
    if (warned.length) {
        const warnings =
            warned.flatMap(({warnings: texts, at}) => texts.map(message => ({message, at})));
        const summary = `Warnings for ${formatCount(warned.length)} of ${total}`;
        notices.append(element(
            'details', {className: 'notice'}, element('summary', {}, summary),
            messageList(study, warnings)));
    }

    if (study.points.length < study.points_total) {
        const text = `This page holds ${formatCount(study.points.length)} of ${total}: the front ` +
            'and failed points first, then an even spread of the rest. results.csv has them all.';
        notices.append(element('p', {className: 'notice'}, text));
    }
}

/** @param {View} view */
function verdictOf({study, all, shown, eligible, budgetFit}) {
    if (!all.length) return 'No point finished, so there is nothing to compare.';
    if (!shown.length) return 'No finished point passes the filters.';
    const designs = counted(shown.length, 'design');
    if (budgetFit === null) {
        const front = shown.filter(design => design.pareto).length;
        return `${formatCount(front)} of ${designs} ${front === 1 ? 'is' : 'are'} on the Pareto ` +
            (has(study, 'lifetime') ?
                 'front. Enter a failure budget to find the cheapest that meet it.' :
                 'front of their costs. This sweep has no failure rates.');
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
        element('p', {className: 'name'}, ...nameCell(view, design)));
    const speed = has(view.study, 'run') ? [...slowdownCell(design), ' cycles, '] : [];
    const costs = element('p', {}, ...speed, `${formatNumber(design.cells_per_bit)} cells a bit`);
    card.append(costs);
    if (!has(view.study, 'lifetime')) return card;
    costs.before(element('p', {}, fitText(design)));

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
