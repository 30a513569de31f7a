// Saves a chart as a picture that can stand alone, with its title and its legend.
/* exported saveChart */

const SAVED_MARGIN = 12;
const SAVED_LINE = 19;

/**
 * Lays out entries from left to right in lines. An entry's words may break, if it is too long.
 * @param {CanvasRenderingContext2D} ctx
 * @param {LegendEntry[][]} paragraphs
 * @param {number} width
 */
function flowed(ctx, paragraphs, width) {
    const pieces = [];
    let line = -1;
    for (const entries of paragraphs.filter(({length}) => length)) {
        let x = Infinity;
        for (const {colour, glyph, text} of entries) {
            if (x + ctx.measureText(`${glyph} ${text}`).width > width) [x, line] = [0, line + 1];
            for (const [i, word] of [glyph, ...text.split(/ +/)].entries()) {
                const length = word ? ctx.measureText(`${word} `).width : 0;
                if (x > 0 && x + length > width + 4) [x, line] = [0, line + 1];
                pieces.push({word, x, line, colour: i === 0 ? colour : INK});
                x += length;
            }
            x += 14;
        }
    }
    return {pieces, height: (line + 1) * SAVED_LINE};
}

/**
 * @param {View} view
 * @param {AnyChart} chart
 * @param {LegendEntry[]} legend
 */
function saveChart(view, {canvas, width, height, data}, legend) {
    const picture = element('canvas', {});
    const ctx = /** @type {CanvasRenderingContext2D} */ (picture.getContext('2d'));
    const font = `13px ${Chart.defaults.font.family}`;
    ctx.font = font;
    /** @param {string} text */
    const plain = text => ({colour: INK, glyph: '', text});
    const title = [`${view.study.title}: ${canvas.getAttribute('aria-label')}`, scopeOf(view)];
    // Marks know their designs. Bars do not, but every compared design has one.
    const marks = /** @type {(Mark | null)[]} */ (data.datasets.flatMap(dataset => dataset.data));
    const marked = new Set(marks.flatMap(mark => mark?.design || []));
    const names = view.compared.filter(design => !marked.size || marked.has(design))
                      .map(design => taggedName(view, design))
                      .filter(name => !legend.some(({text}) => text === name));
    const above = flowed(ctx, [[plain(title.filter(Boolean).join('; '))]], width);
    const below = flowed(ctx, [legend, names.map(plain)], width);

    const scale = canvas.width / width;
    picture.width = scale * (width + 2 * SAVED_MARGIN);
    picture.height = scale * (above.height + height + below.height + 2 * SAVED_MARGIN);
    Object.assign(ctx, {font, textBaseline: 'top', fillStyle: '#fff'})
        .fillRect(0, 0, picture.width, picture.height);
    ctx.scale(scale, scale);
    ctx.translate(SAVED_MARGIN, SAVED_MARGIN);
    ctx.drawImage(canvas, 0, above.height, width, height);
    for (const {pieces, top} of [{...above, top: 0}, {...below, top: above.height + height + 4}]) {
        for (const {word, x, line, colour} of pieces) {
            Object.assign(ctx, {fillStyle: colour}).fillText(word, x, top + line * SAVED_LINE);
        }
    }
    download(`${canvas.id}.png`, picture.toDataURL());
}
