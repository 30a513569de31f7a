// Builds elements. Strings become text nodes and never markup, so users' text stays text.
/* exported byId, choiceControl, flag, tableOf, tickBox */

/** @param {string} id */
function byId(id) {
    const found = document.getElementById(id);
    if (!found) throw new Error(`the page has no #${id}`);
    return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Content} children
 */
function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/**
 * @param {string} text
 * @param {string} title
 */
function flag(text, title) { return element('span', {className: 'flag', title}, text); }

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 */
function tickBox(label, checked, onChange) {
    const box = element('input', {type: 'checkbox', checked});
    box.onchange = () => onChange(box.checked);
    return element('label', {}, box, label);
}

/**
 * @param {string} caption
 * @param {string[]} options
 * @param {number} chosen
 * @param {(index: number) => void} onChange
 */
function choiceControl(caption, options, chosen, onChange) {
    const select = element('select', {name: caption});
    for (const option of options) select.append(element('option', {}, option));
    select.selectedIndex = chosen;
    select.onchange = () => onChange(select.selectedIndex);
    return element('label', {className: 'control'}, element('small', {}, caption), select);
}

/**
 * @param {{title: Content, text?: boolean}[]} columns numbers, unless marked as text
 * @param {(Content|Content[])[][]} rows
 */
function tableOf(columns, rows) {
    /** @type {(tag: 'th'|'td', cells: (Content|Content[])[]) => HTMLElement} */
    const row = (tag, cells) => element('tr', {}, ...cells.map((cell, i) => {
        return element(tag, {className: columns[i].text ? 'text' : ''}, ...[cell].flat());
    }));
    const head = element('thead', {}, row('th', columns.map(column => column.title)));
    return element('table', {}, head, element('tbody', {}, ...rows.map(cells => row('td', cells))));
}
