// Numbers as text.
/* exported estimateText, formatMttf, formatPercent, formatPeriod, formatProbability, formatShare,
   formatSlowdown, counted, listed, shortened */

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
    if (!Number.isFinite(value)) return value === Infinity ? '∞' : 'n/a';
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
    if (!Number.isFinite(limit)) return formatNumber(limit);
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

/** @param {Estimate} estimate */
function estimateText(estimate, unit = '') {
    if (estimate[2] === 0) return formatEstimate(estimate);
    return `${formatEstimate(estimate)}${unit} (${formatInterval(estimate)})`;
}

/** @param {number} share */
function formatPercent(share, digits = 3) { return `${formatNumber(100 * share, digits)}%`; }

/**
 * Never rounds "some" to 0% or "nearly all" to 100%.
 * @param {number} share
 */
function formatShare(share) {
    const percent = 100 * share;
    if (share > 0 && percent < 0.1) return '< 0.1%';
    if (share < 1 && percent > 99.9) return '> 99.9%';
    return `${Number(percent.toFixed(1))}%`;
}

/**
 * "a, b and c"
 * @param {string[]} items
 */
function listed(items) {
    return [items.slice(0, -1).join(', '), ...items.slice(-1)].filter(Boolean).join(' and ');
}

/** @param {number} seconds */
function timeUnit(seconds) {
    return TIME_UNITS.find(unit => seconds >= unit.seconds) || TIME_UNITS[TIME_UNITS.length - 1];
}

/**
 * Rounded down, so that a period that was found still meets its budget.
 * @param {number|null} seconds
 */
function formatPeriod(seconds) {
    if (seconds === null) return 'off';
    const unit = timeUnit(seconds);
    return `${formatLimit(seconds / unit.seconds, 'down')} ${unit.name}`;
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
