// Builds elements. Strings become text nodes and never markup, so users' text stays text.
/* exported byId, button, choiceControl, download, flag, keepingPlace, listOf, tickBox */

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

/** @param {string} text */
function flag(text) { return text && element('span', {className: 'flag'}, text); }

/**
 * Fills a list, and leaves out what is empty.
 * @param {string} id
 * @param {(Content|Content[]|false|null|undefined)[]} items
 */
function listOf(id, items) {
    byId(id).replaceChildren(
        ...items.flatMap(item => item ? element('li', {}, ...[item].flat()) : []));
}

// Each control has an id that lasts from one drawing to the next, so that it can keep the focus.

/**
 * @param {string} id
 * @param {string} label
 * @param {() => void} onclick
 */
function button(id, label, onclick) {
    return element('button', {id, type: 'button', onclick}, label);
}

/**
 * @param {string} id
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 */
function tickBox(id, label, checked, onChange) {
    const box = element('input', {id, type: 'checkbox', checked, autocomplete: 'off'});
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
    const select =
        element('select', {id: `choice-${encodeURI(caption)}`, name: caption, autocomplete: 'off'});
    for (const option of options) select.append(element('option', {}, option));
    select.selectedIndex = chosen;
    select.onchange = () => onChange(select.selectedIndex);
    return element('label', {className: 'control'}, element('small', {}, caption), select);
}

/**
 * Redraws, and leaves the focus on the same control and that at the same place in the window.
 * @param {() => void} redraw
 */
function keepingPlace(redraw) {
    const focused = document.activeElement;
    if (!focused?.id) return redraw();
    const {top} = focused.getBoundingClientRect();
    const menuScroll = focused.closest('.ticks')?.scrollTop ?? 0;
    // A control may take itself away, as a chosen design's Remove button does.
    const section = focused.closest('section');
    redraw();
    const successor = document.getElementById(focused.id);
    if (!successor) return section?.focus({preventScroll: true});
    successor.focus({preventScroll: true});
    successor.closest('.ticks')?.scrollTo(0, menuScroll);
    if (top > -window.innerHeight && top < window.innerHeight)
        window.scrollBy(0, successor.getBoundingClientRect().top - top);
}

/**
 * @param {string} name
 * @param {string} href a data address
 */
function download(name, href) { element('a', {download: name, href}).click(); }
