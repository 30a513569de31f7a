// Names marks in place, each where it hides the least.
/* exported labelPlugin */

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const LABEL_HEIGHT = 15;
const LABEL_GAP = 11;

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/**
 * The places for a label, nearest first.
 * @param {{x: number, y: number}} point
 * @param {number} width
 * @returns {Box[]}
 */
function placesAround({x, y}, width) {
    return [0, -1, 1, -2, 2].flatMap(row => [x + LABEL_GAP, x - LABEL_GAP - width].map(left => {
        return {x: left, y: y + (row - 0.5) * LABEL_HEIGHT, width, height: LABEL_HEIGHT};
    }));
}

/**
 * @param {{mark: Mark, texts: string[]}[]} labels each with its texts, from best to shortest
 * @param {Mark[]} obstacles marks that no label may cover
 * @returns {ChartPlugin}
 */
function labelPlugin(labels, obstacles) {
    return {
        id: 'labels',
        afterDatasetsDraw({ctx, scales, chartArea: area}) {
            /** @param {Mark} mark */
            const pixel = ({x, y}) =>
                ({x: scales.x.getPixelForValue(x), y: scales.y.getPixelForValue(y)});
            const taken =
                obstacles.map(pixel).map(({x, y}) => ({x: x - 6, y: y - 6, width: 12, height: 12}));
            /** @param {Box} box */
            const inside = ({x, y, width, height}) =>
                x >= area.left && x + width <= area.right && y >= 0 && y + height <= area.bottom;

            ctx.save();
            ctx.font = `bold 12px ${Chart.defaults.font.family}`;
            ctx.textBaseline = 'middle';
            ctx.lineJoin = 'round';
            ctx.fillStyle = INK;
            for (const {mark, texts} of labels) {
                const point = pixel(mark);
                const options = texts.flatMap(text => {
                    return placesAround(point, ctx.measureText(text).width)
                        .filter(inside)
                        .map(box => ({text, ...box}));
                });
                const label = options.find(box => !taken.some(other => overlap(box, other))) ||
                    options.find(({text}) => text === texts[texts.length - 1]);
                if (!label) continue;
                taken.push(label);

                const middle = label.y + LABEL_HEIGHT / 2;
                ctx.beginPath();
                ctx.moveTo(point.x, point.y);
                ctx.lineTo(label.x > point.x ? label.x - 1 : label.x + label.width + 1, middle);
                Object.assign(ctx, {strokeStyle: MUTED, lineWidth: 0.8}).stroke();
                Object.assign(ctx, {strokeStyle: '#fff', lineWidth: 3})
                    .strokeText(label.text, label.x, middle);
                ctx.fillText(label.text, label.x, middle);
            }
            ctx.restore();
        },
    };
}
