// The table of compared designs, and the sortable table of all points.
/* exported drawCompared, drawTable */

const PAGE_ROWS = 20;
const tableState = {
    sortBy: 'Front',
    descending: false,
    page: 0,
    frontOnly: false,
    allConditions: false,
};

/** @param {View} view */
function drawCompared(view) {
    const {main} = figureColumns();
    const rows = view.compared.map(d => [nameCell(view, d), ...main.map(({cell}) => cell(d))]);
    byId('compared').replaceChildren(tableOf([{title: 'Design', text: true}, ...main], rows));
    byId('unpin').hidden = view.choices.pinned === null;
    byId('unpin').onclick = () => view.choose({pinned: null});
}

/**
 * @param {View} view
 * @param {number[]} conditions the axes that get a column
 * @returns {Column[]}
 */
function tableColumns(view, conditions) {
    /** @param {Design} design */
    const compareBox = design => {
        const checked = view.compared.some(({id}) => id === design.id);
        const onchange = () => toggleCompared(view, design);
        return element('input', {type: 'checkbox', title: 'Compare', checked, onchange});
    };
    /** @type {(axis: number) => Column} */
    const conditionColumn = axis => {
        const {key, values} = view.study.axes[axis];
        return {title: key, text: true, order: d => d.at[axis], cell: d => values[d.at[axis]]};
    };
    const {main, further} = figureColumns();
    const names = [...new Set(view.all.map(design => design.name))].sort();
    const places = new Map(names.map((name, place) => [name, place]));
    return [
        {
            title: 'Design',
            text: true,
            order: design => Number(places.get(design.name)),
            cell: design => [compareBox(design), ' ', ...nameCell(view, design)],
        },
        ...conditions.map(conditionColumn),
        ...main,
        ...further,
    ];
}

/**
 * @param {View} view
 * @param {Column} column to sort by
 */
function tableRows({study, all, shown, choices}, {order}) {
    /** @type {(value: number, i: number) => boolean} */
    const passes = (value, i) => study.axes[i].role === 'condition' || choices.values[i].has(value);
    const designs = tableState.allConditions ? all.filter(({at}) => at.every(passes)) : shown;
    const sign = tableState.descending ? -1 : 1;
    return designs.filter(design => design.pareto || !tableState.frontOnly)
        .sort((a, b) => sign * (order(a) - order(b)) || a.fit - b.fit);
}

/** @param {View} view */
function drawTable(view) {
    /** @param {Partial<typeof tableState>} change */
    const redraw = change => {
        // The controls are made anew, so the keyboard's place must be carried over.
        const controls = () => [...byId('points').querySelectorAll('button, .options input')];
        const focused = controls().findIndex(control => control === document.activeElement);
        Object.assign(tableState, {page: 0}, change);
        drawTable(view);
        const successor = controls()[focused];
        if (successor instanceof HTMLElement) successor.focus({preventScroll: true});
    };
    const conditions = varyingAxes(view.study).filter(i => view.study.axes[i].role === 'condition');
    const {frontOnly, allConditions} = tableState;
    const boxes = [
        tickBox('Pareto front only', frontOnly, on => redraw({frontOnly: on})),
        tickBox('Under all conditions', allConditions, on => redraw({allConditions: on})),
    ];
    byId('table-controls').replaceChildren(...boxes.slice(0, conditions.length ? 2 : 1));

    const columns = tableColumns(view, allConditions ? conditions : []);
    const sorted = Math.max(0, columns.findIndex(({title}) => title === tableState.sortBy));
    const heads = columns.map(({title, text}, i) => {
        const descending = i === sorted && !tableState.descending;
        return {
            text,
            title: element('button', {onclick: () => redraw({sortBy: title, descending})}, title)
        };
    });
    const rows = tableRows(view, columns[sorted]);
    const page = Math.max(0, Math.min(tableState.page, Math.ceil(rows.length / PAGE_ROWS) - 1));
    const first = page * PAGE_ROWS;
    const last = Math.min(first + PAGE_ROWS, rows.length);
    const table =
        tableOf(heads, rows.slice(first, last).map(d => columns.map(({cell}) => cell(d))));
    table.rows[0].cells[sorted].setAttribute(
        'aria-sort', tableState.descending ? 'descending' : 'ascending');
    byId('table').replaceChildren(table);

    /** @type {(label: string, step: number, disabled: boolean) => HTMLElement} */
    const turn = (label, step, disabled) =>
        element('button', {disabled, onclick: () => redraw({page: page + step})}, label);
    byId('pager').hidden = rows.length <= PAGE_ROWS;
    byId('pager').replaceChildren(
        turn('Previous', -1, first === 0),
        `${formatCount(first + 1)} to ${formatCount(last)} of ${formatCount(rows.length)}`,
        turn('Next', 1, last === rows.length));
}
