// Draws the page and its controls, and draws it again whenever the reader chooses something.

const MOST_INLINE_TICKS = 5;
/** A large study takes too long to redraw after every key. */
const TYPING_PAUSE_MS = 250;

/**
 * @param {Axis} axis
 * @param {Set<number>} chosen changed in place
 * @param {() => void} onChange
 */
function filterControl(axis, chosen, onChange) {
    const summary = element('summary', {});
    const count = () => summary.textContent = `${chosen.size} of ${axis.values.length}`;
    const ticks = element('div', {className: 'ticks'});
    /** @type {(indices: Iterable<number>, wanted: boolean) => void} */
    const set = (indices, wanted) => {
        for (const i of indices) chosen[wanted ? 'add' : 'delete'](i);
        count();
        onChange();
    };
    const boxes = axis.values.map((value, i) => tickBox(value, true, wanted => set([i], wanted)));
    const caption = element('small', {}, axis.key);
    if (boxes.length <= MOST_INLINE_TICKS) {
        ticks.append(...boxes);
        return element('div', {className: 'control'}, caption, ticks);
    }

    ticks.append(tickBox('all', true, wanted => {
        for (const box of ticks.querySelectorAll('input')) box.checked = wanted;
        set(axis.values.keys(), wanted);
    }));
    for (const box of boxes) ticks.append(box);
    count();
    const menu = element('details', {className: 'menu'}, summary, ticks);
    document.addEventListener('click', event => {
        if (!event.composedPath().includes(menu)) menu.open = false;
    });
    return element('div', {className: 'control'}, caption, menu);
}

/** @param {View} view */
function budgetControl({choices: {budget, budgetUnit}, choose}) {
    const input = element('input', {type: 'text', id: 'budget', placeholder: 'e.g. 1e-3'});
    const unit = element(
        'select', {id: 'budget-unit', title: 'Unit of the budget'},
        element('option', {value: 'probability'}, 'over the mission'),
        element('option', {}, 'FIT'));
    input.value = String(budget ?? '');
    unit.value = budgetUnit;
    const caption = element('label', {htmlFor: 'budget'}, 'Failure budget');
    const problem = element('b', {});
    const read = () => {
        const text = input.value.trim();
        const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
        const inFit = unit.value === 'FIT';
        const valid = value > 0 && value < (inFit ? Infinity : 1);
        const wrong = text !== '' && !valid;
        input.setAttribute('aria-invalid', String(wrong));
        problem.textContent = wrong ? `: give a number above 0${inFit ? '' : ', below 1'}` : '';
        choose({budget: valid ? value : null, budgetUnit: unit.value});
    };
    let pause = 0;
    input.oninput = () => {
        clearTimeout(pause);
        pause = setTimeout(read, TYPING_PAUSE_MS);
    };
    unit.onchange = read;
    return element(
        'div', {className: 'control'}, element('small', {}, caption, problem), input, ' ', unit);
}

/** @param {View} view */
function drawControls(view) {
    const {study, choices: {values, colourAxis}, choose} = view;
    /** @type {HTMLElement[]} */
    const controls = varyingAxes(study).map(i => {
        const axis = study.axes[i];
        if (axis.role === 'design') return filterControl(axis, values[i], () => choose({values}));
        return choiceControl(axis.key, axis.values, [...values[i]][0], value => {
            values[i] = new Set([value]);
            choose({values});
        });
    });
    const colourable = colourableAxes(study);
    if (colourable.length > 1) {
        const keys = colourable.map(i => study.axes[i].key);
        controls.push(choiceControl(
            'Colour by', keys, colourable.indexOf(colourAxis),
            i => choose({colourAxis: colourable[i]})));
    }
    if (has(study, 'lifetime')) controls.unshift(budgetControl(view));
    byId('controls').append(...controls);
}

/** @param {View} view */
function drawView(view) {
    drawAnswer(view);
    byId('results').hidden = !view.shown.length;
    if (!view.shown.length) return;
    byId('results').style.setProperty('--rows', String(view.compared.length));
    drawCompared(view);
    drawEveryResult(view);
    drawTrend(view);
    if (has(view.study, 'run')) {
        drawLatency(view);
        drawOutcomes(view);
    }
    if (has(view.study, 'lifetime')) {
        drawTradeOff(view);
        drawOverTime(view);
        drawCauses(view);
        drawCoverage(view);
    }
    drawTable(view);
}

function main() {
    const study = readStudy();
    const all = designsOf(study);
    const choices = firstChoices(study, all);
    /** @type {View['choose']} */
    const choose = change => drawView(viewOf(study, all, Object.assign(choices, change), choose));

    document.body.dataset.halves = study.halves;
    setChartDefaults();
    drawSetting(study);
    drawNotices(study, all);
    const view = viewOf(study, all, choices, choose);
    drawControls(view);
    drawView(view);
}

main();
