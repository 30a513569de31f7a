// Reads the embedded study, and names its designs.
/* exported codecBasis, designsOf, fullName, readStudy, varyingAxes */

/** @returns {Study} */
function readStudy() { return JSON.parse(byId('study').textContent || ''); }

/**
 * The indices of the axes that have more than one value.
 * @param {Study} study
 */
function varyingAxes(study) {
    return [...study.axes.keys()].filter(i => study.axes[i].values.length > 1);
}

/**
 * What sets a design apart beside its code, as "line, interleave 4, scrub 1 h".
 * @param {Study} study
 * @param {number[]} at
 * @param {number} without an axis to leave out
 */
function variantOf(study, at, without = -1) {
    const parts = study.axes.map(({key, role, values}, i) => {
        if (role !== 'design' || values.length < 2 || key === 'ecc.code' || i === without)
            return '';
        const value = values[at[i]];
        if (key === 'memory.layout') return value;
        return `${key === 'scrub.period' ? 'scrub' : key.split('.').pop()} ${value}`;
    });
    return parts.filter(Boolean).join(', ');
}

/**
 * @param {Study} study
 * @returns {Design[]}
 */
function designsOf(study) {
    const codeAxis = study.axes.findIndex(axis => axis.key === 'ecc.code');
    return study.points.flatMap(point => {
        if ('failure' in point) return [];
        const code = study.codes[point.code];
        const lifetime = study.lifetimes[point.lifetime];
        return {
            ...point,
            id: point.at.filter((_, i) => study.axes[i].role === 'design').join(),
            // Two code files may give one name; their paths tell them apart.
            name: codeAxis < 0 ? code.name : study.axes[codeAxis].values[point.at[codeAxis]],
            variant: variantOf(study, point.at),
            code,
            lifetime,
            coverage: study.coverages[point.coverage],
            warnings: (point.warnings || []).map(i => study.warnings[i]),
            fit: lifetime.fit[0] || lifetime.fit[2],
        };
    });
}

/** @param {Pick<Design, 'name'|'variant'|'code'>} design */
function fullName({name, variant, code}) {
    return `${name}${code.upper_bound ? ' (upper bound)' : ''}${variant && ', '}${variant}`;
}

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
