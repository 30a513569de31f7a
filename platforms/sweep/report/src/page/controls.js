// The controls that decide what the whole page shows: budgets, conditions, filters, chosen designs.
/* exported chooseBox, drawChosen, drawControls, drawFolds */

const MOST_INLINE_TICKS = 5;
/** A large study takes too long to redraw after every key. */
const TYPING_PAUSE_MS = 250;

/**
 * @param {View} view
 * @param {number} axis
 * @param {Iterable<number>} places
 */
function showValues({choices: {values}, choose}, axis, places) {
    choose({values: values.map((old, i) => i === axis ? new Set(places) : old), page: 1});
}

/**
 * @param {View} view
 * @param {number} axis
 */
function filterControl(view, axis) {
    const {key, values} = view.study.axes[axis];
    const shown = view.choices.values[axis];
    const id = `filter-${axis}`;
    const ticks = element('div', {className: 'ticks'});
    values.forEach(
        (value, place) => ticks.append(tickBox(`${id}-${place}`, value, shown.has(place), on => {
            showValues(
                view, axis, on ? [...shown, place] : [...shown].filter(other => other !== place));
        })));
    const control = element('fieldset', {className: 'control'}, element('legend', {}, key), ticks);
    if (values.length <= MOST_INLINE_TICKS) return control;

    ticks.prepend(tickBox(`${id}-all`, 'all', shown.size === values.length, on => {
        showValues(view, axis, on ? values.keys() : []);
    }));
    const summary = element('summary', {id: `${id}-summary`}, `${shown.size} of ${values.length}`);
    const open = document.getElementById(id)?.hasAttribute('open') ?? false;
    control.append(element('details', {id, className: 'menu', open}, summary, ticks));
    return control;
}

/**
 * The fields last, since making one anew would lose the caret.
 * @param {View} view
 * @param {typeof BUDGET_FIELDS[number]} field
 */
function drawBudgetField(view, field) {
    const {study, choices, choose} = view;
    const input = /** @type {HTMLInputElement} */ (byId(field.choice));
    const design = view.all.find(passesFilters(study, choices, 'condition'));
    const seconds = design?.lifetime.mission_seconds ?? 1;
    const text = design ? budgetText(study, choices, design, field) : choices[field.choice] ?? '';
    if (input.value !== text) input.value = text;

    const {problem} = parseBudget(text, seconds);
    const fit = view.budgets[field.part];
    const probability = -Math.expm1(-Number(fit) * seconds / 3600 / FIT_HOURS);
    const chance = probability > 0.9995 ? 'almost 100%' : formatPercent(probability);
    input.setAttribute('aria-invalid', String(Boolean(problem)));
    byId(`${field.choice}-meaning`).textContent =
        problem || (fit === null ? '' : `${formatNumber(fit)} FIT, or ${chance} over the mission`);

    clearTimeout(Number(input.dataset.pause));
    // One stay in the field is one step of the history.
    const read = () => {
        const amends = input.dataset.address === location.hash;
        choose({[field.choice]: input.value, page: 1}, amends);
        input.dataset.address = location.hash;
    };
    input.oninput = () => {
        clearTimeout(Number(input.dataset.pause));
        input.dataset.pause = String(setTimeout(read, TYPING_PAUSE_MS));
    };
    input.onchange = () => {
        if (input.value !== text) read();
        delete input.dataset.address;
    };
}

/** @param {View} view */
function drawControls(view) {
    const {study, choices} = view;
    if (has(study, 'lifetime')) BUDGET_FIELDS.forEach(field => drawBudgetField(view, field));
    const conditions = axesIn(study, 'condition').map(i => {
        const {key, values} = study.axes[i];
        return choiceControl(
            key, values, [...choices.values[i]][0], place => showValues(view, i, [place]));
    });
    byId('filters').replaceChildren(
        ...conditions, ...axesIn(study, 'design').map(i => filterControl(view, i)));
}

/**
 * @param {View} view
 * @param {Design} design
 * @param {string} place tells apart the boxes of one design
 */
function chooseBox(view, design, place, label = '') {
    const checked = view.choices.chosen.includes(design.id);
    const control = tickBox(`choose-${place}-${design.point}`, label, checked, () => {
        if (!toggleChosen(view, design.id)) box.checked = false;
    });
    const box = /** @type {HTMLInputElement} */ (control.firstChild);
    box.setAttribute('aria-label', `Compare ${fullName(design)}`);
    control.className = 'screen';
    return control;
}

/**
 * Lists every chosen design, even one that the charts cannot show.
 * @param {View} view
 */
function drawChosen(view) {
    const {chosen} = view.choices;
    const items = chosen.map((id, slot) => {
        if (id === null) return null;
        const design = view.compared.find(other => other.id === id);
        const name = design ? fullName(design) : valuesOfId(view.study, id).join(', ');
        const absence = !design         ? 'no result under these conditions' :
            view.shown.includes(design) ? '' :
                                          'hidden by the filters';
        const remove = button(`remove-${slot}`, '×', () => toggleChosen(view, id));
        remove.setAttribute('aria-label', `Remove ${name}`);
        return [tagElement(LETTERS[slot]), name, ' ', flag(absence), remove];
    });
    const clear = () => view.choose({chosen: chosen.map(() => null)});
    listOf('chosen', [...items, hasChosen(view.choices) && button('clear', 'Clear', clear)]);
    byId('suggested').hidden = hasChosen(view.choices);
}

/** @param {View} view */
function drawFolds({choices: {open}, choose, printing}) {
    for (const summary of document.querySelectorAll('.fold > summary')) {
        const fold = /** @type {HTMLDetailsElement} */ (summary.parentElement);
        fold.open = open.includes(fold.id) || (printing && !fold.classList.contains('optional'));
        /** @type {HTMLElement} */ (summary).onclick = event => {
            event.preventDefault();
            choose({open: fold.open ? open.filter(id => id !== fold.id) : [...open, fold.id]});
        };
    }
}
