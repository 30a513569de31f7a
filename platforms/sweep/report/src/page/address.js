// The reader's choices, to and from the part of the page's address after "#". It names values as
// they were written and not by their places, so that a link outlives a sweep's growing.
/* exported addressOf, choicesIn */

const LETTERS = [...'ABCDEFGH'];

/** The choices that stand in the address under their own names, with their defaults. */
const PLAIN_CHOICES = {
    budget: null,
    silentBudget: null,
    colour: '',
    trend: '',
    cost: '',
    sort: '',
    descending: false,
    page: 1,
    frontOnly: false,
    allConditions: false,
};

/**
 * @param {Study} study
 * @param {Choices} choices
 */
function addressOf(study, choices) {
    const address = new URLSearchParams();
    for (const [name, fallback] of Object.entries(PLAIN_CHOICES)) {
        const value = choices[/** @type {keyof Choices} */ (name)];
        if (value !== fallback) address.append(name, String(value));
    }
    for (const i of varyingAxes(study)) {
        const {key, role, values} = study.axes[i];
        values.forEach((value, place) => {
            const shown = choices.values[i].has(place);
            if (role === 'condition' && shown) address.append(key, value);
            if (role === 'design' && !shown) address.append(`hide.${key}`, value);
        });
    }
    choices.chosen.forEach((id, slot) => {
        if (id === null) return;
        const values = valuesOfId(study, id);
        for (const value of values.length ? values : ['']) address.append(LETTERS[slot], value);
    });
    for (const fold of choices.open) address.append('open', fold);
    return address.toString();
}

/**
 * A design's value for each design key.
 * @param {Study} study
 * @param {string} id
 */
function valuesOfId(study, id) {
    const places = id.split(',').map(Number);
    return axesIn(study, 'design').map((axis, i) => study.axes[axis].values[places[i]]);
}

/**
 * The id of the design that has these values, if the study has it.
 * @param {Study} study
 * @param {string[]} values
 */
function idOfValues(study, values) {
    const places =
        axesIn(study, 'design').map((axis, i) => study.axes[axis].values.indexOf(values[i]));
    const fits = places.length ? places.length === values.length : values.join() === '';
    return fits && !places.includes(-1) ? places.join() : null;
}

/**
 * What an address leaves out is as the page opens: every design, under the first conditions.
 * @param {Study} study
 * @param {Design[]} all
 * @param {string} text
 * @returns {Choices}
 */
function choicesIn(study, all, text) {
    const address = new URLSearchParams(text);
    /** @type {string[]} */
    const unknown = [];
    /** @param {string} name */
    const take = name => {
        const values = address.getAll(name);
        address.delete(name);
        return values;
    };
    /** @type {(name: string, values: string[]) => number[]} */
    const placesOf = (name, values) => take(name).flatMap(value => {
        if (values.includes(value)) return values.indexOf(value);
        unknown.push(`${name} = ${value}`);
        return [];
    });

    const plain = Object.fromEntries(Object.entries(PLAIN_CHOICES).map(([name, fallback]) => {
        const [value] = take(name);
        if (value === undefined) return [name, fallback];
        if (typeof fallback === 'number') return [name, parseInt(value) || fallback];
        return [name, typeof fallback === 'boolean' ? value === 'true' : value];
    }));
    const values = study.axes.map(({key, role, values: texts}, i) => {
        if (role === 'condition') return new Set([placesOf(key, texts)[0] ?? all[0]?.at[i] ?? 0]);
        const hidden = new Set(placesOf(`hide.${key}`, texts));
        return new Set([...texts.keys()].filter(place => !hidden.has(place)));
    });
    const ids = LETTERS.map(letter => {
        const named = take(letter);
        const id = named.length ? idOfValues(study, named) : null;
        if (named.length && id === null) unknown.push(`${letter} = ${named.join(', ')}`);
        return id;
    });
    const chosen = ids.map((id, slot) => ids.indexOf(id) === slot ? id : null);
    const open = take('open');
    for (const [name, value] of address) unknown.push(`${name} = ${value}`);
    return {...PLAIN_CHOICES, ...plain, values, chosen, open, unknown};
}
