// Reads the embedded study: its designs, their names and figures, and its settings.
/* exported axesIn, codecBasis, designsOf, energyOf, fullName, has, idleFit, numberOf, readStudy,
   resultTitle, settingOf */

/** @returns {Study} */
function readStudy() { return JSON.parse(byId('study').textContent || ''); }

/**
 * @param {Study} study
 * @param {Half} [half]
 */
function has({halves = 'both'}, half) { return !half || halves === 'both' || halves === half; }

/**
 * The indices of the axes that have more than one value.
 * @param {Study} study
 */
function varyingAxes(study) {
    return [...study.axes.keys()].filter(i => study.axes[i].values.length > 1);
}

/**
 * Those of them that have a role.
 * @param {Study} study
 * @param {Axis['role']} role
 */
function axesIn(study, role) { return varyingAxes(study).filter(i => study.axes[i].role === role); }

/**
 * What sets a design apart beside its code, as "line, interleave 4, scrub 1 h".
 * @param {Study} study
 * @param {number[]} at
 * @param {(axis: number) => boolean} wanted
 */
function variantOf(study, at, wanted = () => true) {
    const parts = study.axes.map(({key, role, values}, i) => {
        if (role !== 'design' || values.length < 2 || key === 'ecc.code' || !wanted(i)) return '';
        const value = values[at[i]];
        if (key === 'memory.layout') return value;
        if (key === 'extends') return value.replace(/^(\.\.?\/)+|\.toml$/g, '');
        return `${key === 'scrub.period' ? 'scrub' : key.split('.').pop()} ${value}`;
    });
    return parts.filter(Boolean).join(', ');
}

/**
 * JSON has null for a rate that is infinite, and JavaScript would compare that as zero.
 * @param {(number|null)[]} estimate
 */
function withInfinities(estimate) {
    return /** @type {Estimate} */ (estimate.map(rate => rate ?? Infinity));
}

/**
 * A code's caveats count among its designs' warnings.
 * @param {Study} study
 * @returns {Design[]}
 */
function designsOf(study) {
    const codeAxis = study.axes.findIndex(axis => axis.key === 'ecc.code');
    const [designAxes, conditionAxes] = [axesIn(study, 'design'), axesIn(study, 'condition')];
    const results = new Map((study.results || []).map(result => [result.name, result]));
    const warningOf = warningNumbering();
    const rates =
        /** @type {const} */ (['fit', 'uncorrectable', 'silent', 'single_strikes', 'pile_up']);
    for (const lifetime of study.lifetimes) {
        for (const rate of rates) lifetime[rate] = withInfinities(lifetime[rate]);
    }
    return study.points.flatMap(point => {
        if ('failure' in point) return [];
        const code = study.codes[point.code];
        const lifetime = study.lifetimes[point.lifetime];
        /** @param {string} name */
        const figure = name => {
            const result = results.get(name);
            return result && (result.of_lifetime ? lifetime : point)?.figures[result.index];
        };
        const lasting =
            [...(point.warnings || []).map(i => study.warnings[i]), ...code.caveats || []];
        const ofRun = (point.run_warnings || []).map(i => study.warnings[i]);
        return {
            ...point,
            id: designAxes.map(i => point.at[i]).join(),
            conditions: conditionAxes.map(i => point.at[i]).join(),
            // Two code files may give one name; their paths tell them apart.
            name: codeAxis < 0 ? code.name : study.axes[codeAxis].values[point.at[codeAxis]],
            variant: variantOf(study, point.at),
            code,
            lifetime,
            coverage: study.coverages[point.coverage],
            warnings: [...new Set([...lasting, ...ofRun])].map(
                text => warningOf(text, !lasting.includes(text))),
            fit: lifetime ? lifetime.fit[0] || lifetime.fit[2] : 0,
            figure: name => figure(name) ?? null,
        };
    });
}

/**
 * What must be said wherever a code is named. The warnings have it in full.
 * @param {Code} code
 */
function qualifiersOf({upper_bound: isBound, caveats = []}) {
    const others =
        caveats.map(text => text.includes('reconstruction') ? 'reconstruction' : 'caveat');
    return [...new Set(isBound ? ['upper bound', ...others] : others)];
}

/** @param {Pick<Design, 'name'|'variant'|'code'>} design */
function fullName({name, variant, code}) {
    const qualifiers = qualifiersOf(code).map(text => ` (${text})`).join('');
    return `${name}${qualifiers}${variant && ', '}${variant}`;
}

/**
 * A result that is a plain number; null if the design lacks it.
 * @param {Design} design
 * @param {string} name
 */
function numberOf(design, name) {
    const figure = design.figure(name);
    return typeof figure === 'number' ? figure : null;
}

/**
 * Null unless the design's own FIT is under a workload.
 * @param {Design} design
 */
function idleFit(design) {
    const figure = design.figure('idle_fit');
    return design.lifetime?.load && Array.isArray(figure) ? withInfinities(figure) : null;
}

/**
 * What the whole workload takes, in µJ.
 * @param {Design} design
 */
function energyOf(design) {
    const [power, seconds] = [numberOf(design, 'cost.power_mw.total'), numberOf(design, 'seconds')];
    return power === null || seconds === null ? null : 1e3 * power * seconds;
}

/** @param {Pick<Result, 'name'|'unit'>} result */
function resultTitle({name, unit}) { return unit && unit !== name ? `${name} (${unit})` : name; }

/**
 * "estimated" or "synthesised", whichever is the weakest among the circuits; empty if all figures
 * are published or declared. A circuit with no gates, as that of `none`, leaves nothing in doubt.
 * @param {Circuit[]} circuits
 */
function weakestBasis(circuits) {
    const withGates = circuits.filter(circuit => circuit.area_um2 + circuit.delay_ns > 0);
    return ['estimated', 'synthesised'].find(basis => withGates.some(c => c.basis === basis)) || '';
}

/** @param {Design} design */
function codecBasis({code}) { return weakestBasis([code.encoder, code.decoder]); }

/**
 * The leaves of a configuration, by dotted key. A list of plain values is a leaf.
 * @param {object} table
 * @returns {[string, string][]}
 */
function dottedKeys(table, prefix = '') {
    return Object.entries(table).flatMap(([name, value]) => {
        const key = prefix + name;
        if (value === null) return [];
        if (typeof value !== 'object') return [[key, String(value)]];
        const plain = Array.isArray(value) && value.flat().every(item => typeof item !== 'object');
        const text = (/** @type {unknown} */ item) => Array.isArray(item) ? `[${item}]` : item;
        return plain ? [[key, value.map(text).join(', ')]] : dottedKeys(value, `${key}.`);
    });
}

/**
 * Whether some points may differ from point 0 in a key. An earlier release's folder tells only what
 * was swept. Files that `extends` sweeps may set any key, but differ in a condition only if their
 * axis is one.
 * @param {Study} study
 * @param {Set<number>[]} values for each axis, the indices that the points have
 * @param {string} key
 */
function varies(study, values, key) {
    const within = (/** @type {string} */ other) => `${key}.`.startsWith(`${other}.`);
    const varying = study.provenance?.varying;
    if (varying) return varying.some(within);
    const isCondition = study.condition_keys?.includes(key.replace(/\.\d+(?=\.)/g, ''));
    return varyingAxes(study).some(i => {
        const {key: swept, role} = study.axes[i];
        const sets = swept === 'extends' ? role === 'condition' || !isCondition : within(swept);
        return sets && [...values[i]].some(place => place > 0);
    });
}

/**
 * A key's value for some points, if it is known and they all have the same.
 * @param {Study} study
 * @param {Set<number>[]} values for each axis, the indices that the points have
 * @param {string} key
 * @returns {{value: string|undefined, text: string}} `text` also says how it varies
 */
function settingOf(study, values, key) {
    for (const i of varyingAxes(study)) {
        const axis = study.axes[i];
        const swept = axis.key === key ? axis.values : study.provenance?.members?.[axis.key]?.[key];
        if (!swept || swept.includes('')) continue;
        const texts = [...new Set(swept.filter((_, place) => values[i].has(place)))];
        if (texts.length === 1) return {value: texts[0], text: texts[0]};
        return {value: undefined, text: `swept: ${shortened(texts.join(' | '), 400)}`};
    }
    /** @type {(table: any, name: string) => unknown} */
    const member = (table, name) => table?.[name];
    const first = dottedKeys({leaf: key.split('.').reduce(member, study.config) ?? null})[0]?.[1];
    if (!varies(study, values, key)) return {value: first, text: first ?? ''};
    return {value: undefined, text: `varies (${first || 'none'} at point 0)`};
}
