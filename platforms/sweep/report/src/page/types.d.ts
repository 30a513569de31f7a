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
    fingerprint?: string;
    /** Of point 0. */
    config: object;
    /** Empty for a folder of an earlier release. */
    provenance?: {
        files?: {name: string, note: string}[],
        /** The keys whose values differ between points. */
        varying?: string[],
        /** For an axis of tables, each key's value in each table. */
        members?: Record<string, Record<string, string[]>>,
    };
    common: {word_bits: number|null, access_bytes: number|null};
    /** More than `points` holds, if the sweep was too large for a page. */
    points_total: number;
    axes: Axis[];
    /** The keys that are conditions, without the numbers of repeated tables. */
    condition_keys?: string[];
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
    load?: 'workload';
    budget_fit?: Budgets;
    auto_scrub?: string;
    /** Only if there are test events. */
    evidence?: {
        silent_fit: number|null,
        /** As "if the model has their shapes right". */
        condition: string,
        events_needed: number|null,
    };
    sources?:
        {name: string, share: number, fit: number, strike_fit: number, observed: number|null}[];
}

interface StrikePicture {
    /** Of all strikes, those of this shape. */
    share: number;
    /** How many of them the sample had. */
    seen: number;
    outcome: 'corrected'|'uncorrectable'|'silent';
    /** Of the strikes of this shape. */
    outcome_share: number;
    /** A letter for each cell, as docs/sweep.md describes. */
    rows: string[];
}

interface StrikeCoverage {
    shape: string;
    samples: number;
    sizes: number[];
    corrected: number[];
    uncorrectable: number[];
    silent: number[];
    /** Null if no strike ever falls. A folder of an earlier release lacks them. */
    pictures?: {samples: number, commonest: StrikePicture[], defeating: StrikePicture|null}|null;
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
    /** The run's strikes were aimed in place or time, so `acceleration` does not describe them. */
    aimed?: boolean;
    word_bits: number;
    /** Its FIT is for a scrub period that the workload does not let the scrubber keep. */
    starved?: boolean;
    figures: Figure[];
    /** Indices into the study's warnings. FIT does not depend on what those of the run are about. */
    warnings?: number[];
    run_warnings?: number[];
}

interface Warning {
    /** Shared by the warnings that differ only in figures. */
    number: number;
    text: string;
    ofRun: boolean;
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
    /** The same for every design under these conditions. */
    conditions: string;
    name: string;
    variant: string;
    code: Code;
    lifetime: Lifetime;
    coverage: StrikeCoverage;
    warnings: Warning[];
    /** The estimate, or its bound where no failure was seen. */
    fit: number;
    /** A declared result, by its name in results.csv. */
    figure: (name: string) => Figure;
}

/** All that the reader has chosen. The page's address holds it, and nothing else does. */
interface Choices {
    /** For each axis, the indices of the values to show; just one for a condition. */
    values: Set<number>[];
    /** As typed; null leaves the configured one in force. */
    budget: string|null;
    silentBudget: string|null;
    /** The key of an axis; empty leaves it to the page, as for `trend`, `cost` and `sort`. */
    colour: string;
    /** For each letter, the id of its design. */
    chosen: (string|null)[];
    trend: string;
    cost: string;
    sort: string;
    descending: boolean;
    page: number;
    frontOnly: boolean;
    allConditions: boolean;
    /** The ids of the folds that are open. */
    open: string[];
    /** What the address says and this study lacks. */
    unknown: string[];
}

/** In FIT. */
interface Budgets {
    total: number|null;
    silent: number|null;
    /** There are budgets, but a folder of an earlier release has only the verdicts on them. */
    unrecorded?: boolean;
}

/** Which of the array's costs count on the front. */
interface Pricing {
    area: boolean;
    power: boolean;
}

type Verdict = 'meets'|'too close to call'|'misses'|'not met'|'no circuit'|'not known'|'no budget';

interface Cost {
    title: string;
    /** What must be said beside its winner. */
    caveat?: string;
    of: (design: Design) => number;
    /** A lead of up to this share wins nothing. */
    tolerance: number;
}

/** What follows from the choices. */
interface View {
    study: Study;
    choices: Choices;
    all: Design[];
    /** Those under the chosen conditions that pass the filters, the most reliable first. */
    shown: Design[];
    budgets: Budgets;
    hasBudget: boolean;
    verdictOf: (design: Design) => Verdict;
    /** Those shown that can be built and meet the budgets. */
    eligible: Design[];
    front: Set<Design>;
    pricing: Pricing;
    winners: {goal: Cost, design: Design}[];
    /** The smallest design that meets the budget, if the filters hide it and all of its size. */
    hiddenWinner?: Design;
    /** The chosen designs, or the page's suggestions while there are none. */
    compared: Design[];
    tags: Map<Design, string>;
    printing: boolean;
    /** `amends` replaces the latest entry of the history instead of adding one. */
    choose: (change: Partial<Choices>, amends?: boolean) => void;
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

interface LegendEntry {
    colour: string;
    glyph: string;
    text: string;
}

/** In a chart's pixels. */
interface Spot {
    x: number;
    y: number;
}
interface Box extends Spot {
    width: number;
    height: number;
}
interface PlacedLabel extends Box {
    text: string;
    /** The point that it names, and the ends of the line between them. */
    spot: Spot;
    leader: [Spot, Spot];
}

type Content = Node|string;
type Scalar = number|string|null;

interface Column<Row> {
    title: string;
    cell: (row: Row) => Content|Content[];
    /** Numbers, unless marked as text. */
    text?: boolean;
    /** The columns that it becomes when the table is copied; by default, one with its text. */
    data?: Record<string, (row: Row) => Scalar>;
}

interface DesignColumn extends Column<Design> {
    order: (design: Design) => number;
    /** In a wide table it comes after the others. */
    minor?: boolean;
}
