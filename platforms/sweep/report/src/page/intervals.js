// Draws each mark's 95% interval, or an arrow if the mark is only an upper bound.
/* exported intervalPlugin */

const ARROW_PIXELS = 17;

/**
 * @param {'x'|'y'} along the axis that has the estimates
 * @param {(mark: Mark) => boolean} wanted which marks get their interval; all bounds get arrows
 * @returns {ChartPlugin}
 */
function intervalPlugin(along, wanted = () => true) {
    /** @type {(chart: AnyChart, mark: Mark) => void} */
    const trace = ({ctx, scales}, mark) => {
        const scale = scales[along];
        const across =
            along === 'y' ? scales.x.getPixelForValue(mark.x) : scales.y.getPixelForValue(mark.y);
        /** @param {...[number, number]} corners each a place along the axis, and an offset */
        const line = (...corners) => corners.forEach(([place, offset], i) => {
            const [x, y] = along === 'y' ? [across + offset, place] : [place, across + offset];
            ctx[i ? 'lineTo' : 'moveTo'](x, y);
        });
        const {low = 0, high = 0} = mark;
        if (high === 0) return;
        const top = scale.getPixelForValue(high);
        if (mark.bound) {
            const down = along === 'y' ? 1 : -1;
            const tip = top + down * ARROW_PIXELS;
            line([top, 0], [tip, 0]);
            line([tip - down * 5, -4], [tip, 0], [tip - down * 5, 4]);
        } else if (wanted(mark)) {
            const bottom = scale.getPixelForValue(Math.max(low, scale.min));
            line([top, 0], [bottom, 0]);
            line([top, -3], [top, 3]);
            if (low >= scale.min) line([bottom, -3], [bottom, 3]);
        }
    };
    return {
        id: 'intervals',
        beforeDatasetDraw(chart, {index}) {
            const dataset = /** @type {any} */ (chart.data.datasets[index]);
            chart.ctx.save();
            chart.ctx.strokeStyle = dataset.intervalColour || dataset.borderColor;
            chart.ctx.lineWidth = 1.3;
            for (const mark of dataset.data) {
                chart.ctx.beginPath();
                trace(chart, mark);
                chart.ctx.stroke();
            }
            chart.ctx.restore();
        },
    };
}
