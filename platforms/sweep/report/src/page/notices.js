// What the reader must not overlook: failed points, warnings, and the page's own messages.
/* exported announce, drawAddressNotice, drawNotices */

const MOST_MESSAGES = 100;

/**
 * Shows a message until the reader's next press. A screen reader speaks it.
 * @param {string} text
 */
function announce(text) { byId('status').textContent = text; }

/**
 * Each message once, with the first point that it concerns and a count of the others.
 * @param {Study} study
 * @param {{message: string, at: number[]}[]} reports
 */
function messageItems(study, reports) {
    /** @type {Map<string, {at: number[], others: number}>} */
    const messages = new Map();
    for (const {message, at} of reports) {
        const known = messages.get(message);
        messages.set(message, known ? {...known, others: known.others + 1} : {at, others: 0});
    }
    const items = [...messages].slice(0, MOST_MESSAGES).map(([message, {at, others}]) => {
        const place =
            varyingAxes(study).map(i => `${study.axes[i].key} = ${study.axes[i].values[at[i]]}`);
        const rest = others ? `, and ${counted(others, 'more point')}` : '';
        return [message, '\n', element('small', {}, place.join(', ') + rest)];
    });
    const more = messages.size - items.length;
    return more ? [...items, `and ${counted(more, 'more message')}, which results.csv has`] : items;
}

/**
 * @param {Study} study
 * @param {Design[]} all
 */
function drawNotices(study, all) {
    const total = counted(study.points_total, 'point');
    const failures =
        study.points.flatMap(p => 'failure' in p ? {message: p.failure, at: p.at} : []);
    listOf('notices', [
        ...(study.notices || []).map(text => `Warning: ${text}.`),
        failures.length > 0 &&
            `${formatCount(failures.length)} of ${total} failed or are missing, ` +
                'so the answer may lack a better design. “Limits” gives the reasons.',
        study.points.length < study.points_total &&
            `This page holds ${formatCount(study.points.length)} of ${total}: ` +
                'the front and failed points first, then an even spread of the rest. With other ' +
                'budgets or filters, the answer may lack a better design. results.csv has them all.',
    ]);
    byId('failed').hidden = !failures.length;
    listOf('failures', messageItems(study, failures));

    const warnings =
        all.flatMap(({warnings: own,
                      at}) => [...new Set(own.map(w => w.number))].map(number => ({number, at})));
    const notes = notesOf(all.flatMap(design => design.warnings));
    warnings.sort((a, b) => a.number - b.number);
    byId('warned').hidden = !warnings.length;
    byId('warned-count').textContent =
        `Warnings for ${formatCount(all.filter(d => d.warnings.length).length)} of ${total}`;
    listOf('warnings', messageItems(study, warnings.map(({number, at}) => {
               return {message: `Warning ${number}: ${notes.get(number)}`, at};
           })));
}

/** @param {View} view */
function drawAddressNotice({choices: {unknown}}) {
    const lacking = shortened(unknown.join('; '), 300);
    const text = `The page's address asks for what this sweep does not have: ${lacking}. ` +
        'That was left out, so this may not be the view that was meant.';
    listOf('address-notice', [lacking && text]);
}
