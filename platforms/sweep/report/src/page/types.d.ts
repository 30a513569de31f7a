// The study that a sweep embeds in the page, and what the page makes of it.

declare const Chart: typeof import('chart.js').Chart;
type AnyChart = import('chart.js').Chart;
type ChartPlugin = import('chart.js').Plugin;

/** With its 95% interval. A value of 0 means that none was seen; a high of 0, that none can be. */
type Estimate = [value: number, low: number, high: number];
type Latency = [mean: number, p50: number, p99: number, max: number];

/** An estimate has a null where it has no limit. */
type Figure = number|boolean|string|null|(number|null)[];

/** As it is declared in C++. The page shows each one without knowing its name. */
interface Result {
    name: string;
    unit: string;
    meaning: string;
    /** Whether the index is among the figures of a point's lifetime, or of the point. */
    of_lifetime: boolean;
    index: number;
}

type Half = 'lifetime'|'run';

interface Study {
    version: string;
    title: string;
    config: {mission?: {budget?: string}};
    common: {word_bits: number|null, access_bytes: number|null};
    /** More than `points` holds, if the sweep was too large for a page. */
    points_total: number;
    axes: Axis[];
    /** What the sweep computed. Points lack the fields of the other half. */
    halves?: 'both'|Half;
    notices?: string[];
    results?: Result[];
    codes: Code[];
    lifetimes: Lifetime[];
    coverages: StrikeCoverage[];
    warnings: string[];
    points: (Point|FailedPoint)[];
}

/** Only points that agree in every condition are compared. */
interface Axis {
    key: string;
    role: 'design'|'condition';
    values: string[];
}

interface Circuit {
    area_um2: number;
    power_mw: number;
    delay_ns: number;
    basis: 'published'|'synthesised'|'declared'|'estimated';
    source: string;
}

interface Code {
    name: string;
    n: number;
    k: number;
    upper_bound: boolean;
    caveats?: string[];
    encoder: Circuit;
    decoder: Circuit;
}

interface Lifetime {
    mission_seconds: number;
    p: Estimate;
    fit: Estimate;
    uncorrectable: Estimate;
    silent: Estimate;
    single_strikes: Estimate;
    pile_up: Estimate;
    /** The probability of failure, in even steps up to the mission's end. */
    curve: Estimate[];
    figures: Figure[];
}

interface StrikeCoverage {
    shape: string;
    samples: number;
    sizes: number[];
    corrected: number[];
    uncorrectable: number[];
    silent: number[];
}

interface Point {
    point: number;
    /** For each axis, the index of its value. */
    at: number[];
    code: number;
    lifetime: number;
    coverage: number;
    interleave: number;
    cells: number;
    cells_per_bit: number;
    area_um2: number;
    energy_pj: number;
    slowdown: number;
    bytes_per_second: number;
    utilisation: number;
    read: Latency;
    write: Latency;
    outcomes: [clean: number, corrected: number, uncorrectable: number, silent: number];
    second_passes: number;
    acceleration: number;
    pareto: boolean;
    figures: Figure[];
    warnings?: number[];
}

interface FailedPoint {
    point: number;
    at: number[];
    failure: string;
}

/** A finished point, with its references followed. */
interface Design extends Omit<Point, 'code'|'lifetime'|'coverage'|'warnings'> {
    /** The same for this design under every condition. */
    id: string;
    name: string;
    variant: string;
    code: Code;
    lifetime: Lifetime;
    coverage: StrikeCoverage;
    warnings: string[];
    /** The estimate, or its bound where no failure was seen. */
    fit: number;
}

/** What the reader has chosen. */
interface Choices {
    /** For each axis, the indices of the values to show; just one for a condition. */
    values: Set<number>[];
    budget: number|null;
    budgetUnit: string;
    /** The index of an axis, or -1. */
    colourAxis: number;
    /** The ids of the designs to compare, or null to leave that to the page. */
    pinned: string[]|null;
}

/** What follows from the choices. */
interface View {
    study: Study;
    choices: Choices;
    all: Design[];
    shown: Design[];
    budgetFit: number|null;
    /** Those shown that can be built and meet the budget. */
    eligible: Design[];
    winners: {title: string, design: Design}[];
    compared: Design[];
    choose: (change: Partial<Choices>) => void;
}

/** A point of a chart. Low and high are its interval, along the axis that has the estimates. */
interface Mark {
    x: number;
    y: number;
    low?: number;
    high?: number;
    bound?: boolean;
    design: Design;
    text?: string;
}

interface Marker {
    colour: string;
    pointStyle: string;
    glyph: string;
}

type Content = Node|string;

interface Column {
    title: string;
    cell: (design: Design) => Content|Content[];
    order: (design: Design) => number;
    needs?: Half;
    text?: boolean;
}
