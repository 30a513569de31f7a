// The tables of designs, and how a design's figures appear in them.
/* exported drawCompared, drawCoverage, drawEveryResult, drawTable */

/** @param {string} basis */
function basisFlag(basis) {
    const title = `Rests on ${basis} figures of the codec; see “Codec costs”`;
    return basis && flag(basis === 'estimated' ? 'est.' : 'synth.', title);
}

/**
 * @param {Code} code
 * @returns {Content[]}
 */
function codeFlags(code) {
    return qualifiersOf(code).flatMap(({text, title}) => [flag(text, title), ' ']);
}

/**
 * @param {View} view
 * @param {Design} design
 * @returns {Content[]}
 */
function nameCell(view, design) {
    const tag = tagOf(view, design);
    const warnings = design.warnings.join('\n');
    return [
        tag && element('span', {className: 'tag'}, tag),
        element('span', {title: design.name}, shortened(design.name, 48)),
        ' ',
        ...codeFlags(design.code),
        warnings && flag('warning', warnings),
        ' ',
        element('small', {}, design.variant),
    ];
}

/** @param {Design} design */
function slowdownCell(design) {
    return [basisFlag(codecBasis(design)), ' ', formatSlowdown(design.slowdown)];
}

/**
 * @param {string} title
 * @param {(lifetime: Lifetime) => Estimate} of
 * @returns {Column}
 */
function estimateColumn(title, of, format = formatEstimate) {
    return {
        title,
        needs: 'lifetime',
        order: ({lifetime}) => of(lifetime)[0] || of(lifetime)[2],
        cell: ({lifetime}) => {
            const text = format(of(lifetime));
            const interval = text === '≈ 1' ? '' : formatInterval(of(lifetime));
            return [text, ' ', element('small', {}, interval)];
        },
    };
}

/**
 * @param {string} title
 * @param {(design: Design) => number} of
 * @param {(design: Design) => string} basisOf
 * @returns {Column}
 */
function numberColumn(title, of, basisOf = () => '') {
    return {title, order: of, cell: d => [basisFlag(basisOf(d)), ' ', formatNumber(of(d), 4)]};
}

/**
 * @param {Study} study
 * @returns {{main: Column[], further: Column[]}}
 */
function figureColumns(study) {
    /** @type {Column[]} */
    const main = [
        {title: 'Front', order: d => Number(!d.pareto), cell: d => d.pareto ? 'yes' : ''},
        estimateColumn('FIT, with 95% interval', lifetime => lifetime.fit),
        estimateColumn('Silent FIT', lifetime => lifetime.silent),
        estimateColumn('P(failure) in mission', lifetime => lifetime.p, formatProbability),
        {
            title: 'MTTF',
            needs: 'lifetime',
            order: d => -d.fit,
            cell: d => formatMttf(d.lifetime.fit)
        },
        {title: 'Slowdown', needs: 'run', order: d => d.slowdown, cell: slowdownCell},
        numberColumn('Cells a bit', d => d.cells_per_bit),
        numberColumn('Codec area (µm²)', d => d.area_um2, codecBasis),
    ];
    const ofRun = [
        numberColumn('Mean read (cycles)', d => d.read[0]),
        numberColumn('MB/s', d => d.bytes_per_second / 1e6),
        numberColumn(
            'Codec energy (nJ)', d => d.energy_pj / 1e3, d => d.energy_pj > 0 ? 'estimated' : ''),
    ];
    return {
        main: main.filter(({needs}) => has(study, needs)),
        further: [
            ...has(study, 'run') ? ofRun : [],
            {title: 'Point', order: d => d.point, cell: d => String(d.point)},
        ],
    };
}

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
    const {main} = figureColumns(view.study);
    const rows = view.compared.map(d => [nameCell(view, d), ...main.map(({cell}) => cell(d))]);
    byId('compared').replaceChildren(tableOf([{title: 'Design', text: true}, ...main], rows));
    byId('unpin').hidden = view.choices.pinned === null;
    byId('unpin').onclick = () => view.choose({pinned: null});
}

/**
 * @param {Figure} figure
 * @param {Result} result
 * @returns {Content|Content[]}
 */
function figureCell(figure, {unit}) {
    if (figure === null) return '';
    if (typeof figure === 'boolean') return figure ? 'yes' : 'no';
    if (typeof figure === 'string') return element('small', {title: figure}, shortened(figure, 20));
    if (typeof figure === 'number')
        return Number.isSafeInteger(figure) ? formatCount(figure) : formatNumber(figure, 4);
    const [value, low, high] = figure;
    if (low === null) return 'no limit';
    if (value === null || high === null) return `> ${formatLimit(low, 'down')}`;
    const text = (unit === 'probability' ? formatProbability : formatEstimate)([value, low, high]);
    return [text, ' ', element('small', {}, formatInterval([value, low, high]))];
}

/**
 * A row for each result that the study declares.
 * @param {View} view
 */
function drawEveryResult(view) {
    const results = (view.study.results || []).filter(result => {
        return view.compared.some(
            design => [figureOf(design, result)].flat().some(part => part !== null));
    });
    const rows = results.map(result => {
        const name = [resultTitle(result), ' ', element('small', {}, meaningOf(result))];
        return [name, ...view.compared.map(design => figureCell(figureOf(design, result), result))];
    });
    const designs = view.compared.map(design => {
        return {title: element('span', {title: fullName(design)}, tagOf(view, design))};
    });
    byId('every-result').hidden = !results.length;
    byId('figures').replaceChildren(tableOf([{title: 'Result', text: true}, ...designs], rows));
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
    const {main, further} = figureColumns(view.study);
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

/**
 * Never rounds "some" to 0% or "nearly all" to 100%.
 * @param {number} count
 * @param {number} samples
 */
function formatShare(count, samples) {
    const percent = 100 * count / samples;
    if (count > 0 && percent < 0.1) return '< 0.1%';
    if (count < samples && percent > 99.9) return '> 99.9%';
    return `${Number(percent.toFixed(1))}%`;
}

/**
 * @param {StrikeCoverage} coverage
 * @param {number} size
 */
function coverageCell({sizes, samples, corrected, silent}, size) {
    const i = sizes.indexOf(size);
    if (i < 0) return '';
    const silence = silent[i] ? `${formatShare(silent[i], samples)} silent` : '';
    const cell = element(
        'div', {className: 'share'}, formatShare(corrected[i], samples),
        element('small', {}, silence));
    const lost = 1 - corrected[i] / samples;
    cell.style.background = lost ? `rgba(230, 130, 0, ${0.1 + 0.6 * lost})` : '#d9ebf7';
    return cell;
}

/** @param {View} view */
function drawCoverage(view) {
    const sizes = [...new Set(view.compared.flatMap(design => design.coverage.sizes))];
    sizes.sort((a, b) => a - b);
    const columns = sizes.map(size => ({title: counted(size, 'cell')}));
    const rows = view.compared.map(design => {
        return [nameCell(view, design), ...sizes.map(size => coverageCell(design.coverage, size))];
    });
    byId('coverage').replaceChildren(tableOf([{title: 'Design', text: true}, ...columns], rows));

    const {samples, shape} = view.compared[0].coverage;
    // The normal interval at a share of one half, and the exact bound for a count of zero.
    const halfWidth = formatNumber(98 / Math.sqrt(samples), 2);
    const unseen = formatNumber(100 * (1 - 0.025 ** (1 / samples)), 2);
    byId('coverage-note').textContent =
        `The share of single strikes (shape: ${shape}) that a clean array corrects. The rest are ` +
        `flagged or silent. Each cell is a sample of ${formatCount(samples)}, good to ` +
        `±${halfWidth} points; 100% and 0% may be off by ${unseen}.`;
}
