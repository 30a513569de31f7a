// What the reader must know before trusting the page: failed points, warnings, points left out.
/* exported drawNotices */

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
