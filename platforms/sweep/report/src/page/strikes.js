// Pictures of the commonest strikes on each compared design's array.
/* exported drawStrikes */

const CELL_UNITS = 10;
const OUTCOME_WORDS = {
    corrected: 'corrected',
    uncorrectable: 'flagged (DUE)',
    silent: 'silent (SDC)'
};

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 */
function svgElement(tag, attributes) {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    return made;
}

/**
 * @param {string} letter
 * @param {number} x
 * @param {number} y
 */
function cellShapes(letter, x, y) {
    if (letter === ' ') return [];
    const box = {x: x + 0.5, y: y + 0.5, width: CELL_UNITS - 1, height: CELL_UNITS - 1};
    if (!/[a-z]/i.test(letter))
        return [svgElement('rect', {...box, fill: letter === '.' ? '#eef0f3' : '#dfe3e8'})];
    const fill = COLOURS[(parseInt(letter, 36) - 10) % COLOURS.length];
    if (letter === letter.toLowerCase()) return [svgElement('rect', {...box, fill, opacity: 0.4})];
    const cross = `M${x + 2.5} ${y + 2.5}l5 5m0 -5l-5 5`;
    return [
        svgElement('rect', {...box, fill, class: 'flipped'}),
        svgElement('path', {d: cross, stroke: '#fff', 'stroke-width': 1.5})
    ];
}

/** With fewer strikes of a shape than this in the sample, its share would be mostly chance. */
const LEAST_SEEN = 10;

/** @param {StrikePicture} picture */
function strikeFigure({share, seen, outcome, outcome_share: outcomeShare, rows}) {
    const flips = rows.join('').match(/[A-Z]/g) || [];
    const sizes = `${counted(flips.length, 'cell')} in ${counted(new Set(flips).size, 'codeword')}`;
    const some =
        seen < LEAST_SEEN ? 'some' : `about ${formatPercent(Math.min(outcomeShare, 0.99), 2)} of`;
    const fate = OUTCOME_WORDS[outcome] + (outcomeShare < 0.999999 ? ` at ${some} places` : '');
    const percent = share > 0.99 ? formatShare(share) : formatPercent(share, 2);
    const frequency = seen < LEAST_SEEN ? `${seen} in the sample` : `about ${percent} of strikes`;
    const detail = element('small', {}, frequency, rows.length ? `; ${sizes}` : '');
    const caption =
        element('figcaption', {}, element('b', {className: outcome}, fate), ' ', detail);
    if (!rows.length) return element('figure', {}, missing('too large to draw'), caption);
    const viewBox = `0 0 ${rows[0].length * CELL_UNITS} ${rows.length * CELL_UNITS}`;
    const array = svgElement('svg', {viewBox, role: 'img', 'aria-label': `A strike on ${sizes}`});
    rows.forEach((row, y) => [...row].forEach((letter, x) => {
        array.append(...cellShapes(letter, x * CELL_UNITS, y * CELL_UNITS));
    }));
    return element('figure', {}, array, caption);
}

/**
 * @param {View} view
 * @param {Design} design
 */
function strikeRow(view, design) {
    const name = element('p', {}, ...nameCell(view, design));
    const {pictures} = design.coverage;
    if (pictures === null)
        return element('div', {}, name, missing('No strike falls in this mission.'));
    if (!pictures)
        return element(
            'div', {}, name, missing('The release that made this folder stored no pictures.'));
    const {commonest, defeating, samples} = pictures;
    const worst = defeating ?
        strikeFigure(defeating) :
        element('figure', {}, missing(`none in ${formatCount(samples)} sampled strikes`));
    worst.className = 'defeating';
    const rare = defeating && defeating.seen < LEAST_SEEN;
    worst.prepend(element('small', {}, rare ? 'A rare failure' : 'Commonest failure'));
    return element(
        'div', {}, name,
        element('div', {className: 'pictures'}, ...commonest.map(strikeFigure), worst));
}

/** @param {View} view */
function drawStrikes(view) {
    byId('strikes').replaceChildren(...view.compared.map(design => strikeRow(view, design)));
}
