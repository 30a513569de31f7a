// Any table of the page: how it is drawn, and how it is copied for a spreadsheet.
/* exported drawTable, drawTextTable, fitTables */

/**
 * A spreadsheet would run text that starts as a formula does, even within quotes.
 * @param {Scalar} value
 */
function spreadsheetCell(value) {
    if (typeof value !== 'string') return String(value ?? '');
    const text = value.replace(/\s+/g, ' ').trim();
    return /^[=+\-@"]/.test(text) ? `'${text}` : text;
}

/**
 * Tab-separated, with one value a cell and numbers in full.
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
function tableText(columns, rows) {
    const fields = columns.flatMap(({title, cell, data}) => Object.entries(data || {
        [title]: (/** @type {Row} */ row) => element('td', {}, ...[cell(row)].flat()).textContent
    }));
    const lines =
        [fields.map(([title]) => title), ...rows.map(row => fields.map(([, of]) => of(row)))];
    return lines.map(cells => `${cells.map(spreadsheetCell).join('\t')}\n`).join('');
}

/**
 * @param {string} id
 * @param {string} text
 */
async function copyTable(id, text) {
    try {
        await navigator.clipboard.writeText(text);
        announce('The table is on the clipboard.');
    } catch {
        download(
            `${id}.tsv`,
            `data:text/tab-separated-values;charset=utf-8,${encodeURIComponent(text)}`);
        announce('The browser refused the clipboard, so the table was saved as a file.');
    }
}

/**
 * @template Row
 * @param {string} id of the element that holds it
 * @param {Column<Row>[]} columns the first names the row
 * @param {Row[]} rows
 * @param {{copied?: Row[], classOf?: (row: Row) => string}} more `copied` is for a table in pages
 */
function drawTable(id, columns, rows, {copied = rows, classOf = () => ''} = {}) {
    const holder = byId(id);
    /** @param {Column<Row>} column */
    const kind = column => ({className: column.text ? 'text' : ''});
    const head =
        element('tr', {}, ...columns.map(c => element('th', {...kind(c), scope: 'col'}, c.title)));
    const body = rows.map(row => {
        const cells = columns.map(c => element('td', kind(c), ...[c.cell(row)].flat()));
        return element('tr', {className: classOf(row)}, ...cells);
    });
    const table = element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
    const copy =
        button(`${id}-copy`, 'Copy table', () => copyTable(id, tableText(columns, copied)));
    copy.className = 'tool';
    const scroller = element('div', {className: 'scroll'}, table);
    const scrolled = holder.firstElementChild?.scrollLeft;
    holder.replaceChildren(scroller, copy);
    if (scrolled) scroller.scrollLeft = scrolled;
    return table;
}

/**
 * @param {string} id
 * @param {string[]} titles
 * @param {string[][]} rows
 */
function drawTextTable(id, titles, rows) {
    /** @type {Column<string[]>[]} */
    const columns = titles.map((title, i) => ({title, text: true, cell: row => row[i]}));
    drawTable(id, columns, rows).className = 'prose';
}

/**
 * Paper cannot scroll, so a table that is too wide for it shrinks.
 * @param {boolean} printing
 */
function fitTables(printing) {
    for (const table of document.querySelectorAll('table')) {
        table.style.removeProperty('zoom');
        const share = printing ? document.body.clientWidth / table.offsetWidth : 1;
        if (share < 0.999) table.style.setProperty('zoom', String(0.98 * share));
    }
}
