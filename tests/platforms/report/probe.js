// Given to each page by the tests: finds where a reader would click, and reads what the page shows.
/* exported chartState, chooseOption, columnOf, copiedBy, focusState, labelFaults, labelTexts,
   legendColours, paperFaults, placeOfElement, placeOfPoint, savedBy, selectField, travel, wholeView
 */

/**
 * Those that are drawn.
 * @param {string} selector
 */
function matching(selector) {
    const found = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
    return found.filter(
        one => one.getClientRects().length && !one.closest('details:not([open]) > :not(summary)'));
}

/** @param {HTMLElement} shown */
function shownText(shown) { return shown.innerText.replace(/\s+/g, ' ').trim(); }

/** @param {string} selector */
function textsOf(selector) { return matching(selector).map(shownText); }

/**
 * @param {string} id
 * @param {string} heading
 */
function columnOf(id, heading) {
    const place = textsOf(`#${id} th`).indexOf(heading);
    if (place < 0) throw new Error(`#${id} has no column ${heading}`);
    return textsOf(`#${id} td:nth-child(${place + 1})`);
}

/** Waits until the browser has drawn what has changed. */
function settled() {
    return new Promise(resume => requestAnimationFrame(() => requestAnimationFrame(resume)));
}

/** @param {number} steps */
function travel(steps) {
    return new Promise(resume => {
        window.addEventListener('hashchange', () => resume(settled()), {once: true});
        history.go(steps);
    });
}

/**
 * @param {string} selector
 * @param {string} start
 */
async function placeOfElement(selector, start) {
    const [target] = matching(selector).filter(one => shownText(one).startsWith(start));
    target.scrollIntoView({block: 'center', inline: 'center'});
    await settled();
    const {left, top, width, height} = target.getBoundingClientRect();
    return {x: left + width / 2, y: top + height / 2};
}

/**
 * Each point as Chart.js drew it.
 * @param {string} id
 */
function drawnPoints(id) {
    const chart = /** @type {AnyChart} */ (Chart.getChart(id));
    return chart.getSortedVisibleDatasetMetas().flatMap(({data, index}) => {
        const marks = /** @type {Mark[]} */ (chart.data.datasets[index].data);
        return data.map(({x, y}, i) => ({x, y, mark: marks[i]}));
    });
}

/**
 * @param {string} id
 * @param {string} name
 */
async function placeOfPoint(id, name) {
    byId(id).scrollIntoView({block: 'center'});
    await settled();
    const [{x, y}] = drawnPoints(id).filter(({mark}) => fullName(mark.design) === name);
    const {left, top} = byId(id).getBoundingClientRect();
    return {x: left + x, y: top + y};
}

/** @param {string} selector */
function selectField(selector) {
    const field = /** @type {HTMLInputElement} */ (matching(selector)[0]);
    field.focus();
    field.select();
}

/**
 * @param {string} name
 * @param {string} value
 */
function chooseOption(name, value) {
    const [select] = matching(`select[name="${name}"]`);
    Object.assign(select, {value}).dispatchEvent(new Event('change'));
}

/**
 * Text and grid lines are grey, so coloured pixels are data.
 * @param {HTMLCanvasElement|HTMLImageElement} picture
 */
function colouredPixels(picture) {
    // Reading the chart's own canvas twice would draw a warning about speed.
    const {width, height} = picture;
    const copy = element('canvas', {width, height}).getContext('2d', {willReadFrequently: true});
    if (!copy) return 0;
    copy.drawImage(picture, 0, 0);
    const {data} = copy.getImageData(0, 0, width, height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) count += Number(Math.abs(data[i] - data[i + 2]) > 60);
    return count;
}

/** @param {string} id */
function chartState(id) {
    const {chartArea: {left, right, top, bottom}, canvas} =
        /** @type {AnyChart} */ (Chart.getChart(id));
    const points = matching(`#${id}`).length ? drawnPoints(id) : [];
    const inside = points.filter(({x, y}) => {
        return x >= left - 1 && x <= right + 1 && y >= top - 1 && y <= bottom + 1;
    });
    return {
        marks: points.length,
        marks_outside: points.length - inside.length,
        bounds: points.filter(({mark}) => mark.bound).length,
        coloured_pixels: colouredPixels(canvas),
    };
}

/** The controls, the text and every chart's data: equal for two views only if they look alike. */
function wholeView() {
    const controls = /** @type {HTMLInputElement[]} */ (matching('input, select'));
    return {
        controls:
            controls.map(one => `${one.id} ${one.type === 'checkbox' ? one.checked : one.value}`),
        text: textsOf('main')[0],
        charts: matching('canvas').map(
            ({id}) => drawnPoints(id).map(({x, y}) => [x, y].map(Math.round))),
    };
}

function focusState() {
    const focused = /** @type {HTMLElement} */ (document.activeElement);
    return {id: focused.id, top: Math.round(focused.getBoundingClientRect().top)};
}

/** @param {string} id */
function legendColours(id) { return matching(`#${id} i`).map(symbol => symbol.style.color); }

/**
 * @param {string} id
 * @returns {{placed: PlacedLabel[], unplaced: string[]}}
 */
function labelsOf(id) {
    const chart = /** @type {any} */ (Chart.getChart(id));
    return chart.config.plugins.find((/** @type {ChartPlugin} */ one) => one.id === 'labels')
        .layout;
}

/** @param {string} id */
function labelTexts(id) { return labelsOf(id).placed.map(({text}) => text); }

/**
 * Judges the labels of a chart against the points as drawn, and the names in the compared table.
 * @param {string} id
 */
function labelFaults(id) {
    const {placed, unplaced} = labelsOf(id);
    const points = drawnPoints(id);
    const names = columnOf('compared', 'Design')
                      .map(text => text.replace(/ reconstruction| ?warning.*/g, ''));
    /** @type {(tag: string) => typeof points[0]} */
    const pointOf = tag => points.filter(
        ({mark: {design}}) => names.includes(`${tag}${design.name} ${design.variant}`))[0];
    /** @type {(box: Box, spot: Spot) => number} */
    const gap = (box, {x, y}) => Math.hypot(
        Math.max(box.x - x, 0, x - box.x - box.width),
        Math.max(box.y - y, 0, y - box.y - box.height));
    /** @type {(a: Spot, b: Spot) => number} */
    const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

    const faults = placed.flatMap(label => {
        const owners = label.text.split('  ')[0].split(', ').map(pointOf);
        const others = points.filter(point => apart(point, owners[0]) >= 5);
        const near = gap(label, owners[0]);
        const [from, to] = label.leader;
        const led = apart(from, owners[0]) < 9 && gap(label, to) < 4;
        return [
            owners.some(owner => apart(owner, owners[0]) >= 5) && 'names points that lie apart',
            near > 12 && !led && 'is neither beside its point nor joined to it',
            others.some(point => gap(label, point) < Math.min(near + 5, 20)) &&
                'is beside another point',
            others.some(point => apart(from, point) < apart(from, owners[0]) - 0.1) &&
                'leads to another point',
            placed.some(
                other => other !== label && other.x < label.x + label.width &&
                    label.x < other.x + other.width &&
                    Math.abs(other.y - label.y) < label.height) &&
                'covers a label',
        ].flatMap(fault => fault ? `${label.text} ${fault}` : []);
    });
    const labelled = placed.flatMap(label => label.text.split('  ')[0].split(', ')).length;
    return {faults, labelled, unplaced: unplaced.length, compared: names.length};
}

/**
 * What a button would put on the clipboard, as rows of cells.
 * @param {string} id
 */
function copiedBy(id) {
    return new Promise(resume => {
        navigator.clipboard.writeText = async text =>
            resume(text.split('\n').slice(0, -1).map(line => line.split('\t')));
        byId(id).click();
    });
}

/**
 * What a button would save: its name, the words written on it, its colour and its height.
 * @param {string} id of the chart
 */
async function savedBy(id) {
    /** @type {string[]} */
    const words = [];
    const {prototype} = CanvasRenderingContext2D;
    const {fillText} = prototype;
    prototype.fillText = function(word, x, y) {
        words.push(word);
        fillText.call(this, word, x, y);
    };
    /** @type {HTMLAnchorElement} */
    const link = await new Promise(resume => {
        HTMLAnchorElement.prototype.click = function() { resume(this); };
        byId(`${id}-save`).click();
    });
    prototype.fillText = fillText;
    const picture = element('img', {src: link.href});
    await picture.decode();
    const chart = /** @type {HTMLCanvasElement} */ (byId(id));
    return {
        name: link.download,
        words: words.filter(Boolean).join(' '),
        coloured_pixels: colouredPixels(picture),
        height: picture.height,
        chart_height: chart.height,
    };
}

/** What reaches beyond the paper's margins, lies on another chart, or is stretched. */
function paperFaults() {
    const paper = document.body.getBoundingClientRect();
    const parts = matching('canvas, table:not(#config *), .card')
                      .map(part => ({part, box: part.getBoundingClientRect()}));
    return parts.flatMap(({part, box}) => {
        const covers = parts.some(({box: other}) => {
            return other !== box &&
                Math.min(other.right, box.right) > Math.max(other.left, box.left) + 1 &&
                Math.min(other.bottom, box.bottom) > Math.max(other.top, box.top) + 1;
        });
        const stretched = part instanceof HTMLCanvasElement &&
            Math.abs(part.width / part.height - box.width / box.height) > 0.05;
        const wide = box.right > paper.right + 1;
        return covers || stretched || wide ?
            `${part.closest('[id]')?.id} ${[covers, stretched, wide]}` :
            [];
    });
}
