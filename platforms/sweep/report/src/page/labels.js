// Names points in a chart. A label stands only where it cannot be taken for another point's.
/* exported labelPlugin, spotOf */

const LABEL_HEIGHT = 14;
/** In pixels, as are the rest: from a point's centre to just beyond its marker. */
const MARK_RADIUS = 8;
/** Points that are nearer than this cover each other, and share a label. */
const SAME_SPOT = 5;
/** A label is this much nearer to its own point than to any other, or else it is clear of all. */
const LEAD = 7;
const CLEARANCE = 22;
/** A label that is wider than this is read as a line of text. */
const NAME_WIDTH = 30;
/** From a point to its label, the best first. */
const GAPS = [11, 26, 38, 54, 75, 100, 130];
/** Likewise: level with the point, and then ever steeper. */
const DIRECTIONS = [
    0, 180, ...[30, 45, 15, 60, 75].flatMap(d => [d, -d, 180 - d, 180 + d]), 90, -90
].map(degrees => degrees * Math.PI / 180);

/** @type {(a: Spot, b: Spot) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => a.x < b.x + b.width + 6 && b.x < a.x + a.width + 6 &&
    a.y < b.y + b.height && b.y < a.y + a.height;

/** @type {(chart: AnyChart, mark: Mark) => Spot} */
function spotOf({scales}, {x, y}) {
    return {x: scales.x.getPixelForValue(x), y: scales.y.getPixelForValue(y)};
}

/** @type {(box: Box, spot: Spot) => Spot} */
function nearestIn({x, y, width, height}, spot) {
    return {
        x: Math.max(x, Math.min(spot.x, x + width)),
        y: Math.max(y, Math.min(spot.y, y + height))
    };
}

/**
 * Spots along a line, close enough together to stand for it.
 * @param {[Spot, Spot]} line
 */
function spotsAlong([from, to]) {
    const steps = Math.ceil(distance(from, to) / 3) || 1;
    return Array.from({length: steps + 1}, (_, i) => {
        return {x: from.x + (to.x - from.x) * i / steps, y: from.y + (to.y - from.y) * i / steps};
    });
}

/**
 * The places for a label at a distance from its point, those beside it first.
 * @param {Spot} spot
 * @param {string} text
 * @param {number} width
 * @param {number} gap
 * @returns {PlacedLabel[]}
 */
function placesAround(spot, text, width, gap) {
    // With no line to its point, a name must stand level with it.
    const level = gap === GAPS[0] && width > NAME_WIDTH;
    return DIRECTIONS.slice(0, level ? 2 : undefined).map(angle => {
        const [dx, dy] = [Math.cos(angle), -Math.sin(angle)];
        /** @param {number} length */
        const out = length => ({x: spot.x + dx * length, y: spot.y + dy * length});
        /** @param {number} step */
        const behind = step => Math.abs(step) < 0.01 ? 0.5 : Number(step < 0);
        const end = out(gap);
        return {
            text,
            spot,
            width,
            x: end.x - width * behind(dx),
            y: end.y - LABEL_HEIGHT * behind(dy),
            height: LABEL_HEIGHT,
            // A short line would be read as a minus sign.
            leader: [out(MARK_RADIUS - 1), out(gap > GAPS[0] ? gap - 2 : MARK_RADIUS - 1)],
        };
    });
}

/**
 * @param {PlacedLabel} label
 * @param {Spot[]} others the other points
 * @param {PlacedLabel[]} placed
 */
function isUnmistakable(label, others, placed) {
    /** @type {(box: Box, spot: Spot) => number} */
    const gap = (box, spot) => distance(nearestIn(box, spot), spot);
    const room = Math.min(gap(label, label.spot) + LEAD, CLEARANCE);
    // The eye joins a name to a point in its own line of text from much further away.
    const reach = label.width > NAME_WIDTH ? CLEARANCE : 0;
    const line = {
        ...label,
        x: label.x - (label.x < label.spot.x ? reach : 0),
        width: label.width + reach
    };
    if (others.some(spot => gap(line, spot) < room)) return false;
    const leader = spotsAlong(label.leader);
    /** @param {Spot} spot */
    const inTheWay = spot => distance(leader[0], spot) < MARK_RADIUS - 1 ||
        leader.some(on => distance(on, spot) < SAME_SPOT);
    if (others.some(inTheWay)) return false;
    return !placed.some(other => {
        const theirs = spotsAlong(other.leader);
        return overlap(label, other) || leader.some(on => gap(other, on) < 2) ||
            theirs.some(on => gap(label, on) < 2 || leader.some(own => distance(on, own) < 2));
    });
}

/**
 * Each label gets its tag first, and its name only if that leaves room for all the others.
 * @param {AnyChart} chart
 * @param {{mark: Mark, tag: string, name: string}[]} wanted the most important first
 * @param {Mark[]} obstacles
 * @returns {{placed: PlacedLabel[], unplaced: string[]}}
 */
function layOutLabels(chart, wanted, obstacles) {
    const {left, right, top, bottom} = chart.chartArea;
    /** @type {{spot: Spot, tags: string[], name: string}[]} */
    const groups = [];
    for (const {mark, tag, name} of wanted) {
        const spot = spotOf(chart, mark);
        const twin = groups.find(group => distance(group.spot, spot) < SAME_SPOT);
        twin?.tags.push(tag);
        if (!twin) groups.push({spot, tags: [tag], name});
    }
    const spots = obstacles.map(mark => spotOf(chart, mark));
    /** @type {(PlacedLabel|undefined)[]} */
    const labels = groups.map(() => undefined);
    /** @type {(index: number, text: string, gaps: number[]) => PlacedLabel | undefined} */
    const find = (index, text, gaps) => {
        const {spot} = groups[index];
        const others = spots.filter(other => distance(other, spot) >= SAME_SPOT);
        const placed = labels.flatMap((label, i) => label && i !== index ? label : []);
        const {width} = chart.ctx.measureText(text);
        return gaps.flatMap(gap => placesAround(spot, text, width, gap)).find(label => {
            return label.x >= left && label.x + width <= right && label.y >= top &&
                label.y + label.height <= bottom && isUnmistakable(label, others, placed);
        });
    };
    groups.forEach(({tags}, i) => labels[i] = find(i, tags.join(', '), GAPS));
    groups.forEach(({tags, name}, i) => {
        if (tags.length === 1)
            labels[i] = find(i, `${tags[0]}  ${name}`, GAPS.slice(0, 3)) || labels[i];
    });
    return {
        placed: labels.flatMap(label => label || []),
        unplaced: groups.flatMap(({tags}, i) => labels[i] ? [] : tags),
    };
}

/**
 * @param {{mark: Mark, tag: string, name: string}[]} wanted
 * @param {Mark[]} obstacles the points that a label could be taken for
 * @returns {ChartPlugin & {layout?: ReturnType<typeof layOutLabels>}}
 */
function labelPlugin(wanted, obstacles) {
    /** @type {ReturnType<typeof labelPlugin>} */
    const plugin = {
        id: 'labels',
        afterDatasetsDraw(chart) {
            const {ctx, chartArea} = chart;
            ctx.save();
            ctx.font = `bold 12px ${Chart.defaults.font.family}`;
            ctx.textBaseline = 'middle';
            plugin.layout = plugin.layout || layOutLabels(chart, wanted, obstacles);
            const {placed, unplaced} = plugin.layout;
            for (const {text, x, y, width, leader: [from, to]} of placed) {
                ctx.beginPath();
                ctx.moveTo(from.x, from.y);
                ctx.lineTo(to.x, to.y);
                Object.assign(ctx, {strokeStyle: INK, lineWidth: 1}).stroke();
                // So that no guide line runs into the text.
                Object.assign(ctx, {fillStyle: '#fff'}).fillRect(x - 3, y, width + 6, LABEL_HEIGHT);
                Object.assign(ctx, {fillStyle: INK}).fillText(text, x, y + LABEL_HEIGHT / 2);
            }
            if (unplaced.length) {
                Object.assign(ctx, {
                    font: `11px ${Chart.defaults.font.family}`,
                    textAlign: 'right',
                    fillStyle: MUTED
                });
                ctx.fillText(
                    `no room for these labels: ${unplaced.join(', ')}`, chartArea.right,
                    chartArea.top - 8);
            }
            ctx.restore();
        },
    };
    return plugin;
}
