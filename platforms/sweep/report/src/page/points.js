// The table of all points: sorted and in pages on a screen, and whole on paper.
/* exported drawPoints */

const PAGE_ROWS = 20;
const MOST_PRINTED_ROWS = 300;

/**
 * The designs that pass the filters under every condition, and the front of each condition.
 * @param {View} view
 */
function underAllConditions({study, all, choices, verdictOf, pricing}) {
    const designs = all.filter(passesFilters(study, choices, 'design'));
    /** @type {Map<string, Design[]>} */
    const groups = new Map(designs.map(design => [design.conditions, []]));
    for (const design of designs) {
        if (isEligible(verdictOf(design))) groups.get(design.conditions)?.push(design);
    }
    return {
        designs,
        front: new Set([...groups.values()].flatMap(group => [...frontOf(group, pricing)]))
    };
}

/**
 * @param {View} view
 * @returns {DesignColumn[]}
 */
function conditionColumns({study, choices}) {
    return (choices.allConditions ? axesIn(study, 'condition') : []).map(axis => {
        const {key, values} = study.axes[axis];
        return {title: key, text: true, order: d => d.at[axis], cell: d => values[d.at[axis]]};
    });
}

/**
 * Makes each heading a button that sorts.
 * @param {View} view
 * @param {HTMLTableElement} table
 * @param {string} sorted the title of a column
 */
function addSorting({choices: {descending}, choose}, table, sorted) {
    [...table.rows[0].cells].forEach((heading, i) => {
        const sort = heading.textContent || '';
        const change = {sort, descending: sort === sorted && !descending, page: 1};
        heading.replaceChildren(button(`sort-${i}`, sort, () => choose(change)));
        if (sort === sorted)
            heading.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
    });
}

/**
 * Gives the rows of the present page.
 * @param {View} view
 * @param {Design[]} rows
 */
function drawPager({choices, choose}, rows) {
    const pages = Math.ceil(rows.length / PAGE_ROWS);
    const page = Math.max(1, Math.min(choices.page, pages));
    const first = (page - 1) * PAGE_ROWS;
    const last = Math.min(first + PAGE_ROWS, rows.length);
    /** @type {(label: string, to: number) => HTMLElement} */
    const turn = (label, to) => {
        const possible = to >= 1 && to <= pages;
        const control = button(`page-${label}`, label, () => possible && choose({page: to}));
        // A button that is truly disabled loses the focus.
        control.setAttribute('aria-disabled', String(!possible));
        return control;
    };
    byId('pager').hidden = pages < 2;
    byId('pager').replaceChildren(
        turn('Previous', page - 1), turn('Next', page + 1),
        `${formatCount(first + 1)} to ${formatCount(last)} of ${formatCount(rows.length)}`);
    return rows.slice(first, last);
}

/** @param {View} view */
function drawPoints(view) {
    const {study, choices: {frontOnly, allConditions, sort, descending}, choose} = view;
    const boxes = [
        tickBox(
            'front-only', 'Pareto front only', frontOnly, on => choose({frontOnly: on, page: 1})),
        tickBox(
            'all-conditions', 'Under all conditions', allConditions,
            on => choose({allConditions: on, page: 1})),
    ];
    byId('table-controls')
        .replaceChildren(...boxes.slice(0, axesIn(study, 'condition').length ? 2 : 1));

    const {designs, front} =
        allConditions ? underAllConditions(view) : {designs: view.shown, front: view.front};
    const conditions = conditionColumns(view);
    const reliability = reliabilityColumns(view, designs, front);
    const costs = [...costColumns(view), numberColumn('Point', d => d.point, {format: String})];
    const columns = [...conditions, ...reliability, ...costs];
    columns.sort((a, b) => Number(a.minor ?? 0) - Number(b.minor ?? 0));

    const names =
        new Map([...new Set(designs.map(d => d.name))].sort().map((name, i) => [name, i]));
    const byName = {title: 'Design', order: (/** @type {Design} */ d) => Number(names.get(d.name))};
    const sorted = [byName, ...columns].find(({title}) => title === sort) || reliability[0];
    const sign = descending ? -1 : 1;
    const rows = designs.filter(design => front.has(design) || !frontOnly).sort((a, b) => {
        return sign * (sorted.order(a) - sorted.order(b)) ||
            Number(front.has(b)) - Number(front.has(a)) || a.fit - b.fit;
    });

    if (!view.printing) {
        const table = drawDesigns(
            view, 'table', columns, drawPager(view, rows), {copied: rows, choosable: true});
        addSorting(view, table, sorted.title);
        return;
    }
    // One table of all the columns would not fit the paper.
    const printed = rows.slice(0, MOST_PRINTED_ROWS);
    drawDesigns(view, 'table', [...conditions, ...reliability], printed);
    drawDesigns(view, 'table-costs', [...conditions, ...costs], printed);
    const extent = `${formatCount(printed.length)} of ${counted(study.points_total, 'point')}`;
    const kind = frontOnly ? ', from the Pareto front only' : '';
    byId('table-extent').textContent = `These are ${extent}${kind}. results.csv has them all.` +
        (printed.some(({warnings}) => warnings.length) ? ' “Limits” spells out the warnings.' : '');
}
