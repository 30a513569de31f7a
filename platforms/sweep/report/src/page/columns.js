// How a design's figures appear in tables and cards.
/* exported boundFlag, figureColumns, nameCell */

/** @param {string} basis */
function basisFlag(basis) {
    const title = `Rests on ${basis} figures of the codec; see “Codec costs”`;
    return basis && flag(basis === 'estimated' ? 'est.' : 'synth.', title);
}

/** @param {Code} code */
function boundFlag(code) {
    return code.upper_bound ? flag('upper bound', 'What the cells allow; there is no circuit') : '';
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
        boundFlag(design.code),
        ' ',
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

/** @returns {{main: Column[], further: Column[]}} */
function figureColumns() {
    return {
        main: [
            {title: 'Front', order: d => Number(!d.pareto), cell: d => d.pareto ? 'yes' : ''},
            estimateColumn('FIT, with 95% interval', lifetime => lifetime.fit),
            estimateColumn('Silent FIT', lifetime => lifetime.silent),
            estimateColumn('P(failure) in mission', lifetime => lifetime.p, formatProbability),
            {title: 'MTTF', order: d => -d.fit, cell: d => formatMttf(d.lifetime.fit)},
            {title: 'Slowdown', order: d => d.slowdown, cell: slowdownCell},
            numberColumn('Cells a bit', d => d.cells_per_bit),
            numberColumn('Codec area (µm²)', d => d.area_um2, codecBasis),
        ],
        further: [
            numberColumn('Mean read (cycles)', d => d.read[0]),
            numberColumn('MB/s', d => d.bytes_per_second / 1e6),
            numberColumn(
                'Codec energy (nJ)', d => d.energy_pj / 1e3,
                d => d.energy_pj > 0 ? 'estimated' : ''),
            {title: 'Point', order: d => d.point, cell: d => String(d.point)},
        ],
    };
}
