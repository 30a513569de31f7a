// Numbers as text.
/* exported counted, formatInterval, formatMttf, formatProbability, formatSlowdown, shortened */

const FIT_HOURS = 1e9;
const TIME_UNITS = [
    {name: 'years', seconds: 365.25 * 86400},
    {name: 'days', seconds: 86400},
    {name: 'hours', seconds: 3600},
    {name: 'seconds', seconds: 1},
];
const GROUPED = new Intl.NumberFormat('en-US', {maximumFractionDigits: 20});

/** @param {number} count */
function formatCount(count) { return GROUPED.format(count); }

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) { return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`; }

/** @param {number} value */
function formatNumber(value, digits = 3) {
    if (!Number.isFinite(value)) return 'n/a';
    const rounded = Number(value.toPrecision(digits));
    const plain = rounded === 0 || (rounded >= 1e-3 && rounded < 1e6);
    return plain ? GROUPED.format(rounded) : rounded.toExponential().replace('+', '');
}

/**
 * A limit is rounded outwards, so that what is shown is still true.
 * @param {number} limit
 * @param {'up'|'down'} direction
 */
function formatLimit(limit, direction) {
    const [mantissa, exponent] = limit.toExponential(8).split('e');
    const round = direction === 'up' ? Math.ceil : Math.floor;
    return formatNumber(Number(`${round(Number(`${mantissa}e2`))}e${Number(exponent) - 2}`));
}

/** @param {Estimate} estimate */
function formatEstimate([value, , high]) {
    if (high === 0) return 'none possible';
    return value === 0 ? `< ${formatLimit(high, 'up')}` : formatNumber(value);
}

/** @param {Estimate} estimate */
function formatProbability(estimate) {
    return estimate[0] >= 0.9995 ? '≈ 1' : formatEstimate(estimate);
}

/** @param {Estimate} estimate */
function formatInterval([value, low, high]) {
    if (high === 0) return '';
    if (value === 0) return 'none seen';
    return `${formatLimit(low, 'down')} to ${formatLimit(high, 'up')}`;
}

/** @param {number} seconds */
function timeUnit(seconds) {
    return TIME_UNITS.find(unit => seconds >= unit.seconds) || TIME_UNITS[TIME_UNITS.length - 1];
}

/** @param {Estimate} fit */
function formatMttf([value, , high]) {
    const seconds = 3600 * FIT_HOURS / (value || high);
    if (!Number.isFinite(seconds)) return '∞';
    const unit = timeUnit(seconds);
    const length = seconds / unit.seconds;
    const number = value === 0 ? `> ${formatLimit(length, 'down')}` : formatNumber(length);
    return `${number} ${unit.name}`;
}

/** @param {number} slowdown */
function formatSlowdown(slowdown) { return `${slowdown.toFixed(3)}×`; }

/**
 * Cuts the middle, because paths and variants differ at their ends.
 * @param {string} text
 * @param {number} most
 */
function shortened(text, most) {
    const letters = [...text];
    if (letters.length <= most) return text;
    const half = Math.floor((most - 1) / 2);
    return `${letters.slice(0, half).join('')}…${letters.slice(-half).join('')}`;
}
