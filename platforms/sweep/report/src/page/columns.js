// How a design and its figures appear in tables.
/* exported costColumns, drawDesigns, nameCell, powerColumns, reliabilityColumns, slowdownCell */

/** @param {string} basis */
function basisFlag(basis) { return flag(basis && (basis === 'estimated' ? 'est.' : 'synth.')); }

/** @param {string} tag */
function tagElement(tag) {
    return tag &&
        element('span', {className: LETTERS.includes(tag) ? 'tag' : 'tag suggested'}, tag);
}

/** @param {Code} code */
function codeFlags(code) { return qualifiersOf(code).flatMap(text => [' ', flag(text)]); }

/** @param {string} why */
function missing(why) { return element('span', {className: 'missing'}, why); }

/**
 * @param {View} view
 * @param {Design} design
 * @param {Warning[]} warnings those that it points to
 * @returns {Content[]}
 */
function nameCell(view, design, warnings = []) {
    const detail = element('small', {}, design.variant, ' ', warningFlag(warnings));
    return [tagElement(tagOf(view, design)), design.name, ...codeFlags(design.code), ' ', detail];
}

/**
 * A row for each design, marked if it meets the budget. If the page has a list "ID-warnings", it
 * gets the warnings of these rows.
 * @param {View} view
 * @param {string} id
 * @param {Column<Design>[]} columns
 * @param {Design[]} rows
 * @param {{copied?: Design[], choosable?: boolean}} more
 */
function drawDesigns(view, id, columns, rows, {copied = rows, choosable = false} = {}) {
    const warned = document.getElementById(`${id}-warnings`) !== null;
    if (warned) drawWarningsOf(`${id}-warnings`, rows.flatMap(design => design.warnings));
    /** @type {Column<Design>['data']} */
    const data = {Tag: design => tagOf(view, design), Design: fullName};
    for (const i of axesIn(view.study, 'design')) {
        const {key, values} = view.study.axes[i];
        data[key] = design => values[design.at[i]];
    }
    if (warned) data.Warnings = d => d.warnings.map(({text}) => text).join(' | ');
    /** @param {Design} design */
    const cell = design =>
        [choosable ? chooseBox(view, design, id) : '',
         ...nameCell(view, design, warned ? design.warnings : [])];
    /** @param {Design} design */
    const classOf = design => view.verdictOf(design) === 'meets' ? 'meets' : '';
    const name = {title: 'Design', text: true, data, cell};
    return drawTable(id, [name, ...columns], rows, {copied, classOf});
}

/** @param {Estimate} estimate */
function estimateCell(estimate, format = formatEstimate) {
    const text = format(estimate);
    // A line may break between the limits, but never at the minus sign of an exponent.
    const limits = (text === '≈ 1' ? '' : formatInterval(estimate)).split(/(?<= to) /);
    const interval = limits.flatMap(limit => [element('span', {}, limit), ' ']);
    return [text, ' ', element('small', {className: 'interval'}, ...interval)];
}

/** @param {Design} design */
function slowdownCell(design) {
    return [basisFlag(codecBasis(design)), ' ', formatSlowdown(design.slowdown)];
}

/**
 * @param {string} title
 * @param {(design: Design) => Estimate | null} of
 * @returns {DesignColumn}
 */
function estimateColumn(title, of, format = formatEstimate) {
    /** @type {(part: number) => (design: Design) => Scalar} */
    const datum = part => design => of(design)?.[part] ?? null;
    return {
        title,
        order: design => of(design)?.[0] || (of(design)?.[2] ?? Infinity),
        data: {[title]: datum(0), [`${title}, low`]: datum(1), [`${title}, high`]: datum(2)},
        cell: design => {
            const estimate = of(design);
            return estimate ? estimateCell(estimate, format) : missing('n/a');
        },
    };
}

/**
 * @param {string} title
 * @param {(design: Design) => number | null} of
 * @param {{basisOf?: (design: Design) => string, lacking?: string, format?: (value: number) =>
 *     string}} more
 * @returns {DesignColumn}
 */
function numberColumn(
    title, of, {basisOf, lacking = 'not given', format = v => formatNumber(v, 4)} = {}) {
    return {
        title,
        order: design => of(design) ?? Infinity,
        data: basisOf ? {[title]: of, [`${title}, basis`]: basisOf} : {[title]: of},
        cell: design => {
            const value = of(design);
            return value === null ? missing(lacking) :
                                    [basisFlag(basisOf?.(design) || ''), ' ', format(value)];
        },
    };
}

/**
 * @param {View} view
 * @param {Design[]} designs those of the table
 * @param {Set<Design>} front
 * @returns {DesignColumn[]}
 */
function standingColumns({verdictOf}, designs, front) {
    const ranks =
        ['meets', 'no budget', 'too close to call', 'misses', 'not met', 'not known', 'no circuit'];
    /** @type {DesignColumn} */
    const budget = {
        title: 'Budget',
        text: true,
        order: design => ranks.indexOf(verdictOf(design)),
        cell: d =>
            element(verdictOf(d) === 'meets' ? 'b' : 'span', {className: 'verdict'}, verdictOf(d)),
    };
    return [
        ...designs.some(design => verdictOf(design) !== 'no budget') ? [budget] : [],
        {
            title: 'Front',
            text: true,
            order: d => Number(!front.has(d)),
            cell: d => front.has(d) ? 'yes' : ''
        },
    ];
}

/**
 * @param {View} view
 * @param {Design[]} designs those of the table
 * @param {Set<Design>} front
 * @returns {DesignColumn[]}
 */
function reliabilityColumns(view, designs, front) {
    const standing = standingColumns(view, designs, front);
    if (!has(view.study, 'lifetime')) return standing;
    /** @param {Design} design */
    const limit = design => numberOf(design, 'evidence_fit');
    const evidence = numberColumn(
        'Evidence limit (FIT)', limit,
        {lacking: 'no events', format: fit => `< ${formatLimit(fit, 'up')}`});
    /** @type {DesignColumn} */
    const period = {
        ...numberColumn('Scrub period (s)', design => numberOf(design, 'scrub_period_seconds')),
        title: 'Scrub period',
        cell: design => formatPeriod(numberOf(design, 'scrub_period_seconds')),
    };
    /** @type {(part: number) => (design: Design) => Scalar} */
    const hours = part => ({lifetime: {fit}}) => fit[part] ? FIT_HOURS / fit[part] : null;
    return [
        ...standing,
        ...designs.some(design => design.lifetime.auto_scrub) ? [period] : [],
        estimateColumn('FIT', design => design.lifetime.fit),
        ...designs.some(idleFit) ?
            [estimateColumn('FIT when idle', d => idleFit(d) || d.lifetime.fit)] :
            [],
        ...designs.some(design => limit(design) !== null) ? [evidence] : [],
        {...estimateColumn('DUE FIT', design => design.lifetime.uncorrectable), minor: true},
        estimateColumn('SDC FIT', design => design.lifetime.silent),
        {
            ...estimateColumn('P(failure) in mission', d => d.lifetime.p, formatProbability),
            minor: true
        },
        {
            title: 'MTTF',
            minor: true,
            order: design => -design.fit,
            cell: d => formatMttf(d.lifetime.fit),
            data: {
                'MTTF (hours)': hours(0),
                'MTTF (hours), low': hours(2),
                'MTTF (hours), high': hours(1)
            },
        },
    ];
}

/**
 * @param {View} view
 * @returns {DesignColumn[]}
 */
function costColumns({study}) {
    const sizes = [
        numberColumn('Cells per data bit', design => design.cells_per_bit),
        numberColumn('Codec area (µm²)', design => design.area_um2, {basisOf: codecBasis}),
        numberColumn('Area (mm²)', design => numberOf(design, 'cost.area_mm2')),
    ];
    if (!has(study, 'run')) return sizes;
    return [
        numberColumn('Slowdown', d => d.slowdown, {basisOf: codecBasis, format: formatSlowdown}),
        ...sizes,
        numberColumn('Power (mW)', design => numberOf(design, 'cost.power_mw.total')),
        numberColumn('Workload energy (µJ)', energyOf),
        numberColumn(
            'Mean read (cycles)', design => design.read[3] ? design.read[0] : null,
            {lacking: 'no reads'}),
        numberColumn('MB/s', design => design.bytes_per_second / 1e6),
        numberColumn(
            'Codec energy (nJ)', d => d.energy_pj / 1e3,
            {basisOf: d => d.energy_pj > 0 ? 'estimated' : ''}),
    ];
}

function powerColumns() {
    /** @type {(part: string) => (design: Design) => number | null} */
    const of = part => design => numberOf(design, `cost.power_mw.${part}`);
    return [
        ...['Total', 'Reads', 'Writes', 'Scrubbing', 'Leakage'].map(part => {
            return numberColumn(`${part} (mW)`, of(part.toLowerCase()));
        }),
        numberColumn('Codec (mW)', of('codec'), {basisOf: d => of('codec')(d) ? 'estimated' : ''}),
    ];
}
