// What was simulated: the heading, the inputs and their sources, and the assumptions in them.
/* exported drawHeading, drawSetting */

/** @typedef {(key: string) => ReturnType<typeof settingOf>} Setting */
/**
 * @typedef {{prefix: string, name: string, kind: string}} Source A kind may strike in several
 * phases.
 */

/** What a review board needs of the configuration, by table. */
const MAIN_INPUTS = {
    memory: 'size word_bits clock banks layout interleave',
    ecc: 'code encode_cycles decode_cycles write_back',
    controller: 'correction retry_cycles write_buffer on_partial_write policy',
    scrub: 'period policy',
    mission: 'duration load budget silent_budget',
    array: 'area read_energy write_energy leakage',
};

/**
 * A file's name without its folders. Other values stay whole.
 * @param {string} text
 */
function withoutFolders(text) {
    const isPath = /\.[a-z]\w*$/i.test(text) && !/^(swept|varies)\b/.test(text);
    return isPath ? text.slice(text.lastIndexOf('/') + 1) : text;
}

/**
 * Cuts the derived numbers in a setting to four digits.
 * @param {string} text
 */
function withFewDigits(text) {
    return text.replace(/\d+\.\d{8,}(e-\d+)?/g, digits => formatNumber(Number(digits), 4));
}

/**
 * The prefix of each table of a key that may repeat, as "faults.source.0.".
 * @param {string[]} keys
 * @param {string} table
 */
function tablesOf(keys, table) {
    const prefixes = keys.filter(key => key.startsWith(`${table}.`)).map(key => {
        const number = parseInt(key.slice(table.length + 1));
        return Number.isNaN(number) ? `${table}.` : `${table}.${number}.`;
    });
    return [...new Set(prefixes)];
}

/**
 * Each rate of strikes: those of the mission as a whole, and those of its phases.
 * @param {string[]} keys
 * @param {Setting} setting
 * @returns {Source[]}
 */
function sourcesOf(keys, setting) {
    const all = ['faults.', ...tablesOf(keys, 'mission.phase')].flatMap(whole => {
        const [name, share, rate] = ['name', 'share', 'rate'].map(key => setting(whole + key));
        const phase = whole === 'faults.' ? '' : `${name.text} (${share.text} of the mission)`;
        const sources = tablesOf(keys, `${whole}source`).map(prefix => {
            const own = setting(`${prefix}name`).text;
            return {prefix, name: phase ? `${phase}: ${own}` : own, kind: own};
        });
        const unused = sources.length && parseFloat(rate.value || '') === 0;
        return unused ? sources :
                        [...sources, {prefix: whole, name: phase || 'faults.rate', kind: ''}];
    });
    return all.filter(({prefix}) => setting(`${prefix}rate`).text);
}

/** @param {Setting} setting within a source */
function shapesText(setting) {
    const [shape, steps, sizes] = ['shape', 'steps', 'sizes'].map(setting);
    const parts = [shape.text];
    if (shape.value === 'cluster' && steps.value !== undefined)
        parts[0] = steps.value ? 'clusters grown by steps' : 'clusters, all equally likely';
    const weights = (sizes.value || '').split(',');
    const largest = weights.map(weight => Number(weight) > 0).lastIndexOf(true) + 1;
    if (shape.value !== 'patterns' && largest) parts.push(`up to ${counted(largest, 'cell')}`);
    return [...parts, withoutFolders(setting('shapes').text)].filter(Boolean).join('; ');
}

/**
 * @param {string[]} keys
 * @param {Setting} setting
 * @param {Source} source
 */
function sourceRow(keys, setting, {prefix, name}) {
    /** @type {Setting} */
    const own = key => setting(prefix + key);
    const [rate, counts, observed] = ['rate', 'rate_counts', 'observed'].map(own);

    const origins =
        keys.filter(key => key.startsWith(prefix))
            .map(key => key.slice(prefix.length))
            .filter(
                key => /^(spectrum|flux|cross_section|depth)/.test(key) && own(key).text !== 'off')
            .map(key => `${key.split('.').pop()} ${withFewDigits(withoutFolders(own(key).text))}`);
    const events = Number(observed.value);
    return [
        name,
        `${withFewDigits(rate.text)}, counting ${counts.text}`,
        origins.join('; ') || 'given directly',
        shapesText(own),
        events ? formatCount(events) : observed.text.replace(/^(off)?$/, 'none'),
    ];
}

/**
 * @param {string[]} keys
 * @param {Setting} setting
 */
function inputRows(keys, setting) {
    const masters = tablesOf(keys, 'workload').map(prefix => {
        const isTrace = setting(`${prefix}kind`).value === 'trace';
        return [prefix.slice(0, -1), isTrace ? 'file' : 'kind file accesses read_fraction'];
    });
    const rows = [...Object.entries(MAIN_INPUTS), ...masters].map(([table, names]) => {
        const settings = names.split(' ').flatMap(name => {
            const {text} = setting(`${table}.${name}`);
            return text ? `${name} = ${withoutFolders(text)}` : [];
        });
        return [table, settings.join(' · ')];
    });
    return rows.filter(([, settings]) => settings);
}

/**
 * Those that follow from this study's settings. The page's HTML has those that always hold.
 * @param {View} view
 * @param {Source[]} sources
 * @param {Setting} setting
 */
function assumptionsOf({study, shown}, sources, setting) {
    /** @type {(source: Source, key: string) => string | undefined} */
    const valueOf = ({prefix}, key) => setting(prefix + key).value;
    /** @param {Source[]} some */
    const names = some => listed(some.map(({name}) => `“${name}”`));
    const untested = names(sources.filter(source => valueOf(source, 'observed') === 'off'));
    const modelled = names(sources.filter(source => {
        const shape = valueOf(source, 'shape');
        return shape && shape !== 'patterns' && valueOf(source, 'sizes')?.includes(',');
    }));
    const load = shown[0]?.lifetime?.load ?
        'The workload repeats for the whole mission. An error that is never read is no failure.' :
        'The memory is idle and all its data is live, so every broken codeword is a failure.';
    const delays = ['synthesised', 'estimated'].map(basis => {
        const count = shown.filter(design => codecBasis(design) === basis).length;
        const share = `${formatCount(count)} of ${counted(shown.length, 'design')}`;
        return count > 0 && `The codec's area, power and delay are ${basis} for ${share}.`;
    });
    return [
        untested && `The sizes of the strikes have no test events behind them for ${untested}.`,
        modelled && `The shapes of MCUs come from a model for ${modelled}.`,
        has(study, 'lifetime') && shown.length > 0 && load,
        ...delays,
    ];
}

/**
 * @param {string[]} keys
 * @param {Source[]} sources
 * @param {Setting} setting
 */
function radiationFact(keys, sources, setting) {
    if (sources.length === 1 && sources[0].prefix === 'faults.')
        return setting('faults.rate').value;
    const striking = sources.filter(({prefix}) => parseFloat(setting(`${prefix}rate`).text) !== 0);
    const kinds = new Set(striking.map(({kind}) => kind)).size;
    const phases =
        tablesOf(keys, 'mission.phase').filter(prefix => setting(`${prefix}share`).text).length;
    return listed(
        [kinds ? counted(kinds, 'source') : '', phases ? counted(phases, 'mission phase') : '']);
}

/**
 * @param {Study} study
 * @param {string|undefined} radiation
 * @param {Setting} setting
 */
function drawFacts(study, radiation, setting) {
    const workload = setting('workload.file').value || setting('workload.kind').value;
    const facts = [
        ['memory', setting('memory.size').value],
        ['clock', setting('memory.clock').value],
        ['word', study.common.word_bits && `${study.common.word_bits} bits`],
        ['radiation', radiation],
        ['mission', setting('mission.duration').value],
        ['scrub', setting('scrub.period').value],
        ['workload', withoutFolders(workload || '')],
    ];
    listOf(
        'facts',
        facts.map(([name, value]) => value ? [`${name} `, element('b', {}, String(value))] : null));
}

/** @param {View} view */
function drawSetting(view) {
    const {study} = view;
    /** @type {Setting} */
    const setting = key => settingOf(study, view.choices.values, key);
    const keys = dottedKeys(study.config).map(([key]) => key);
    const sources = sourcesOf(keys, setting);
    drawFacts(study, radiationFact(keys, sources, setting), setting);
    drawTextTable('inputs', ['Table', 'Main settings'], inputRows(keys, setting));
    const rates = sources.map(source => sourceRow(keys, setting, source));
    drawTextTable('radiation', ['Source', 'Rate', 'From', 'Shapes', 'Test events'], rates);
    listOf('own-assumptions', assumptionsOf(view, sources, setting));

    const swept = varyingAxes(study).map(i => study.axes[i].key);
    const rows = [...new Set([...swept, ...keys])].map(key => [key, setting(key).text]);
    drawTextTable('config', ['Key', 'Value'], rows.filter(([, text]) => text));
}

/**
 * @param {'encoder'|'decoder'} part
 * @returns {Column<Code>[]}
 */
function circuitColumns(part) {
    /** @type {(heading: string, figure: 'area_um2'|'power_mw'|'delay_ns') => Column<Code>} */
    const column = (heading, figure) => {
        const title = `${part} ${heading}`;
        /** @param {Code} code */
        const of = code => code[part][figure];
        return {title, cell: code => formatNumber(of(code), 4), data: {[title]: of}};
    };
    /** @param {Code} code */
    const source = ({[part]: circuit}) => {
        const basis = basisFlag(weakestBasis([circuit]));
        return element('small', {className: 'words'}, basis, ' ', circuit.source);
    };
    return [
        column('area (µm²)', 'area_um2'),
        column('power (mW)', 'power_mw'),
        column('delay (ns)', 'delay_ns'),
        {title: `${part} source`, text: true, cell: source},
    ];
}

/**
 * What no choice changes.
 * @param {Study} study
 */
function drawHeading(study) {
    document.title = `${study.title} – mbusim`;
    byId('title').append(study.title);
    const inputs = study.provenance?.files || [];
    byId('question').textContent = inputs.find(({name}) => name === study.title)?.note || '';
    const files = inputs.map(({name, note}) => [name, note || '(none)']);
    byId('by-file').hidden = !files.length;
    drawTextTable('files', ['File', 'Its opening comment'], files);
    /** @type {Column<Code>} */
    const code = {title: 'Code', text: true, cell: row => [row.name, ...codeFlags(row)]};
    const circuits = [...circuitColumns('encoder'), ...circuitColumns('decoder')];
    drawTable('costs', [code, ...circuits], study.codes);
    const sweep = study.fingerprint ? `, sweep ${study.fingerprint}` : '';
    byId('footer').append(
        `mbusim ${study.version}${sweep}. results.csv, beside this page, has every figure in ` +
        'full. Charts by Chart.js, under the MIT licence.');
}
