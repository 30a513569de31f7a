// Draws the page from its address, and again whenever that, the window's width or the medium
// changes.

/**
 * All but the table of points.
 * @param {View} view
 */
function drawSections(view) {
    const {study, shown, compared} = view;
    drawControls(view);
    drawAnswer(view);
    drawSetting(view);
    drawChosen(view);
    byId('trade-off').hidden = byId('points').hidden = !shown.length;
    for (const part of document.querySelectorAll('.of-compared'))
        part.toggleAttribute('hidden', !compared.length);
    if (shown.length && has(study, 'lifetime')) drawTradeOff(view);
    if (!compared.length) return;
    document.body.style.setProperty('--rows', String(compared.length));
    drawComparedTables(view);
    drawTrend(view);
    if (has(study, 'run')) {
        drawCycles(view);
        drawLatency(view);
        drawOutcomes(view);
    }
    if (has(study, 'lifetime')) {
        drawOverTime(view);
        drawCauses(view);
        drawStrikes(view);
    }
}

/**
 * Menus close on Escape, and they and messages go when the reader presses or moves on elsewhere.
 */
function closeMenusWhenLeft() {
    /** @param {Event} event */
    const close = event => {
        const escaped = event instanceof KeyboardEvent && event.key === 'Escape';
        if (event.type === 'keydown' && !escaped) return;
        for (const menu of document.querySelectorAll('.menu[open], .twins')) {
            if (!escaped && event.composedPath().includes(menu)) continue;
            const opener = menu.querySelector('summary') || menu.previousElementSibling;
            if (escaped && opener instanceof HTMLElement) opener.focus({preventScroll: true});
            if (menu instanceof HTMLDetailsElement)
                menu.open = false;
            else
                menu.remove();
        }
    };
    for (const type of ['pointerdown', 'focusin', 'keydown'])
        document.addEventListener(type, close);
    for (const type of ['pointerdown', 'keydown'])
        document.addEventListener(type, () => announce(''));
}

function main() {
    const study = readStudy();
    const all = designsOf(study);
    const present = () => choicesIn(study, all, location.hash.slice(1));
    let printing = false;
    let drawn = '';

    /** @type {View['choose']} */
    const choose = (change, amends = false) => {
        const address = `#${addressOf(study, {...present(), ...change})}`;
        if (address !== location.hash)
            history[amends ? 'replaceState' : 'pushState'](null, '', address);
        keepingPlace(draw);
    };
    const draw = () => {
        const view = viewOf(study, all, present(), {choose, printing});
        document.body.classList.toggle('paper', printing);
        drawAddressNotice(view);
        drawFolds(view);
        // The charts of a large study are slow, and sorting, paging and unfolding do not touch
        // them.
        const {values, budget, silentBudget, colour, chosen, trend, cost} = view.choices;
        const inputs = JSON.stringify([
            values.map(set => [...set]), budget, silentBudget, colour, chosen, trend, cost,
            printing, window.innerWidth
        ]);
        if (inputs !== drawn) drawSections(view);
        drawn = inputs;
        drawPoints(view);
        fitTables(printing);
    };

    document.body.dataset.halves = study.halves;
    setChartDefaults();
    drawHeading(study);
    drawNotices(study, all);
    closeMenusWhenLeft();
    draw();

    window.addEventListener('hashchange', () => keepingPlace(draw));
    let width = window.innerWidth;
    window.addEventListener('resize', () => {
        if (width !== window.innerWidth && !printing) keepingPlace(draw);
        width = window.innerWidth;
    });
    let place = {focus: '', top: 0};
    window.addEventListener('beforeprint', () => {
        if (!printing) place = {focus: document.activeElement?.id || '', top: window.scrollY};
        printing = true;
        draw();
    });
    window.addEventListener('afterprint', () => {
        printing = false;
        draw();
        document.getElementById(place.focus)?.focus({preventScroll: true});
        window.scrollTo(0, place.top);
    });
}

main();
