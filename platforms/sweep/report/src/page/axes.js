// Axes with readable ticks, and the place of an estimate on a logarithmic one.
/* exported estimateAxis, linearAxis, listAxis */

const MOST_DECADE_TICKS = 9;

/**
 * For an axis's afterBuildTicks.
 * @param {number[]} values
 * @returns {(axis: {ticks: {value: number}[]}) => void}
 */
function ticksAt(values) { return axis => axis.ticks = values.map(value => ({value})); }

/** @param {number} exponent */
function powerOfTen(exponent) { return Number(`1e${exponent}`); }

/** @param {number} value */
function logTickLabel(value) {
    if (value >= 0.01 && value <= 1e4) return formatNumber(value, 6);
    const [mantissa, exponent] = Number(value.toPrecision(6)).toExponential().split('e');
    const raised =
        [...String(Number(exponent))].map(c => c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(c)]);
    return `${mantissa === '1' ? '' : `${mantissa}×`}10${raised.join('')}`;
}

/**
 * Round values that span a range: every few decades if it is wide, and within them if it is narrow.
 * @param {number} least
 * @param {number} most
 */
function logTicks(least, most) {
    const first = Math.floor(Math.log10(least));
    const last = Math.ceil(Math.log10(most));
    const step = Math.ceil((last - first) / MOST_DECADE_TICKS) || 1;
    const span = most / least;
    const mantissas = span > 300 ? [1] : span > 5 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
    const ticks = [];
    for (let exponent = step * Math.floor(first / step); exponent < last + step; exponent += step) {
        ticks.push(...mantissas.map(mantissa => Number(`${mantissa}e${exponent}`)));
    }
    return ticks.filter((_, i, all) => !(all[i + 1] <= least) && !(all[i - 1] >= most));
}

/**
 * A logarithmic axis that holds the estimates. True zeros get a tick of their own below the rest.
 * @param {string} title
 * @param {Estimate[]} estimates
 * @param {{also?: number|null, ceiling?: number}} limits
 */
function estimateAxis(title, estimates, {also = null, ceiling = Infinity} = {}) {
    let least = also || Infinity;
    let most = also || 0;
    for (const [value, low, high] of estimates) {
        if (high === 0) continue;
        // Leave room for a bound's arrow, and let an interval that reaches far down run off.
        least = Math.min(least, value ? Math.max(low, value / 10) : high / 3);
        most = Math.max(most, high);
    }
    const ticks = most ? logTicks(least / 1.1, Math.min(most * 1.1, ceiling)) : [];
    const decades = most ? Math.log10(ticks[ticks.length - 1] / ticks[0]) : 0;
    const zero = most ? ticks[0] / powerOfTen(Math.ceil(decades / 6)) : 1;
    if (!most || estimates.some(([, , high]) => high === 0)) ticks.unshift(zero);
    const margin = ticks[0] === zero ? 10 ** (Math.max(decades, 1) / 25) : 1;

    return {
        options: {
            type: 'logarithmic',
            title: {display: true, text: title},
            min: ticks[0] / margin,
            max: most ? ticks[ticks.length - 1] : zero * margin,
            afterBuildTicks: ticksAt(ticks),
            ticks: {
                maxRotation: 0,
                /** @param {number} value */
                callback: value => value === zero ? 'none' : logTickLabel(value),
            },
        },
        /** @param {Estimate} estimate */
        place: ([value, low, high]) => {
            return {at: value || high || zero, low, high, bound: value === 0 && high > 0};
        },
    };
}

/**
 * @param {string} title
 * @param {object} more further options
 */
function linearAxis(title, suffix = '', more = {}) {
    /** @param {number} value */
    const callback = value => value < 0 ? '' : formatNumber(value, 7) + suffix;
    const ticks = {callback, maxRotation: 0, maxTicksLimit: 8};
    return {type: 'linear', title: {display: true, text: title}, ticks, ...more};
}

/**
 * Values in even steps, at 0, 1, 2...
 * @param {string} title
 * @param {string[]} labels
 */
function listAxis(title, labels) {
    /** @param {number} index */
    const callback = index => shortened(labels[index], 22);
    const ticks = {callback, sampleSize: 30};
    return {type: 'category', labels, offset: true, title: {display: true, text: title}, ticks};
}
