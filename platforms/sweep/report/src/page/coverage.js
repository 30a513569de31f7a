// Coverage by size of strike, as a shaded table: lines would all lie on one another at 100%.
/* exported drawCoverage */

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
