// What was simulated: the heading, the codecs' costs and the configuration.
/* exported drawSetting */

/**
 * The leaves of a configuration, by dotted key. A list of plain values is a leaf.
 * @param {object} table
 * @returns {[string, string][]}
 */
function dottedKeys(table, prefix = '') {
    return Object.entries(table).flatMap(([name, value]) => {
        const key = prefix + name;
        if (value === null) return [];
        if (typeof value !== 'object') return [[key, String(value)]];
        const plain = Array.isArray(value) && value.flat().every(item => typeof item !== 'object');
        const text = (/** @type {unknown} */ item) => Array.isArray(item) ? `[${item}]` : item;
        return plain ? [[key, value.map(text).join(', ')]] : dottedKeys(value, `${key}.`);
    });
}

/** @param {string} sizes the weights of 1, 2, 3... cells, with commas between them */
function largestStrike(sizes = '') {
    const cells = sizes.split(',').map(weight => Number(weight) > 0).lastIndexOf(true) + 1;
    return cells ? counted(cells, 'cell') : '';
}

/**
 * The sources by name, and the rate and shapes beside them.
 * @param {Map<string, string>} config
 * @param {(key: string) => string | undefined} shared
 */
function radiationFacts(config, shared) {
    const names = [...config.keys()].filter(key => /^faults\.source\.\d+\.name$/.test(key));
    const sources = ['sources', names.map(shared).filter(Boolean).join('; ')];
    if (names.length && parseFloat(config.get('faults.rate') || '') === 0) return [sources];
    const shape = shared('faults.shape');
    return [
        sources,
        [`${shared('faults.rate_counts') || 'rate'}`, shared('faults.rate')],
        ['shape', shape === 'cluster' && shared('faults.steps') ? 'grown by steps' : shape],
        ['largest strike', shape !== 'patterns' && largestStrike(shared('faults.sizes'))],
    ];
}

/**
 * The main settings that all points share.
 * @param {Study} study
 * @param {Map<string, string>} config
 */
function sharedFacts(study, config) {
    const swept = varyingAxes(study).map(i => study.axes[i].key);
    /** @param {string} key */
    const shared = key =>
        swept.some(other => `${key}.`.startsWith(`${other}.`)) ? '' : config.get(key);
    const file = (shared('workload.file') || '').split('/').pop();
    const phases = [...config.keys()].filter(key => /^mission\.phase\.\d+\.share$/.test(key));
    const facts = [
        ['memory', shared('memory.size')],
        ['clock', shared('memory.clock')],
        ['word', study.common.word_bits && `${study.common.word_bits} bits`],
        ...radiationFacts(config, shared),
        ['layout', shared('memory.layout')],
        ['mission', shared('mission.duration')],
        ['load', shared('mission.load')],
        ['phases with their own rates', phases.length],
        ['scrub', shared('scrub.period')],
        ['workload', swept.includes('workload.file') ? '' : file || shared('workload.kind')],
        ['points', formatCount(study.points_total)],
    ];
    return facts.filter(([, value]) => value)
        .map(([name, value]) => element('li', {}, `${name} `, element('b', {}, String(value))));
}

/** @param {string} part */
function circuitColumns(part) {
    const figures = [`${part} area (µm²)`, 'Power (mW)', 'Delay (ns)'];
    return [...figures.map(title => ({title})), {title: 'Source', text: true}];
}

/** @param {Circuit} circuit */
function circuitCells(circuit) {
    const figures = [circuit.area_um2, circuit.power_mw, circuit.delay_ns];
    const source = [basisFlag(weakestBasis([circuit])), ' ', element('small', {}, circuit.source)];
    return [...figures.map(figure => formatNumber(figure, 4)), source];
}

/** @param {Code[]} codes */
function costTable(codes) {
    const rows = codes.map(code => {
        const name = [code.name, ' ', ...codeFlags(code)];
        return [name, ...circuitCells(code.encoder), ...circuitCells(code.decoder)];
    });
    const circuits = ['Encoder', 'Decoder'].flatMap(circuitColumns);
    return tableOf([{title: 'Code', text: true}, ...circuits], rows);
}

/** @param {Study} study */
function drawSetting(study) {
    document.title = `${study.title} – mbusim`;
    byId('title').append(study.title);
    const config = new Map(dottedKeys(study.config));
    byId('facts').append(...sharedFacts(study, config));
    byId('costs').append(costTable(study.codes));

    for (const {key, values} of study.axes) config.set(key, `swept: ${values.join(' | ')}`);
    byId('config').append(tableOf(
        [{title: 'Key', text: true}, {title: 'Value', text: true}],
        [...config].filter(([, value]) => value)));
    byId('footer').append(
        `mbusim ${study.version}. results.csv, beside this page, has every figure in full. ` +
        'Charts by Chart.js, under the MIT licence.');
}
