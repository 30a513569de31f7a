// Numbers the warnings. Those that differ only in figures are one note.
/* exported drawWarningsOf, notesOf, warningFlag, warningNumbering */

/** A quoted name, or else a figure that is no part of a word such as "secded-39-32". */
const NAME_OR_FIGURE = /"[^"]*"|[a-z][\w./-]*|(\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?)/gi;

/**
 * @param {string} text
 * @param {(figure: string, place: number) => string} replacement
 */
function withFigures(text, replacement) {
    let place = 0;
    return text.replace(
        NAME_OR_FIGURE, (part, figure) => figure ? replacement(figure, place++) : part);
}

/** @returns {(text: string, ofRun: boolean) => Warning} */
function warningNumbering() {
    /** @type {Map<string, number>} */
    const numbers = new Map();
    return (text, ofRun) => {
        const form = withFigures(text, () => '0');
        if (!numbers.has(form)) numbers.set(form, numbers.size + 1);
        return {number: Number(numbers.get(form)), text, ofRun};
    };
}

/**
 * The warnings of one number as one text, with a range for each figure in which they differ.
 * @param {string[]} texts
 */
function mergedText(texts) {
    /** @type {string[][]} */
    const figures = [];
    for (const text of texts) {
        withFigures(text, (figure, place) => {
            (figures[place] = figures[place] || []).push(figure);
            return figure;
        });
    }
    /** @param {string} figure */
    const size = figure => Number(figure.replace(/,/g, ''));
    return withFigures(texts[0], (_, place) => {
        const sorted = figures[place].sort((a, b) => size(a) - size(b));
        return [...new Set([sorted[0], sorted[sorted.length - 1]])].join(' to ');
    });
}

/**
 * The text of each number, in order.
 * @param {Warning[]} warnings
 */
function notesOf(warnings) {
    /** @type {Map<number, Set<string>>} */
    const texts = new Map();
    for (const {number, text} of [...warnings].sort((a, b) => a.number - b.number))
        texts.set(number, (texts.get(number) || new Set()).add(text));
    return new Map([...texts].map(([number, alike]) => [number, mergedText([...alike])]));
}

/** @param {{number: number}[]} warnings */
function warningFlag(warnings) {
    const numbers = [...new Set(warnings.map(({number}) => number))].sort((a, b) => a - b);
    return flag(numbers.length ? `warning ${numbers.join(', ')}` : '');
}

/**
 * Spells out the warnings that some designs' flags point to.
 * @param {string} id of a list
 * @param {Warning[]} warnings
 */
function drawWarningsOf(id, warnings) {
    listOf(
        id, [...notesOf(warnings)].map(([number, text]) => [warningFlag([{number}]), ' ', text]));
}
