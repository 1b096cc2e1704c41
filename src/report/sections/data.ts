import { counted, listed, rounded } from '../../common/wording.js';
import type { Station } from '../../data/dataset.js';
import { ALL } from '../../evaluation/ranking.js';
import { inputInfo } from '../../features/providers.js';
import { measuredBehind } from '../../models/inputs.js';
import { deviation, mean, sum } from '../../numeric/vector.js';
import type { RunRecord, StationSummary } from '../../results/run-record.js';
import { type Content, columnsOf, introduced, numbers, paragraph, type Table, table } from '../document.js';
import { rowNoun, stationLabel, yearsLabel } from '../labels.js';
import { type ClimateVariable, climateByStation } from '../solar-climate.js';
import type { View } from '../view.js';
import { shownCell } from '../writers/cells.js';

/** The main text of a larger network has one row for each variable, not for each station. */
const MOST_LISTED_STATIONS = 15;
/** So many stations fit across a page, each in a column. */
const MOST_STATIONS_ACROSS = 6;

type Moments = StationSummary['variables'][string];

interface Described extends Pick<StationSummary, 'setAside' | 'variables'> {
  readonly station: Station;
  readonly years: string;
  readonly rows?: number;
}

const variableHeader = (name: string): string => (inputInfo(name)?.unit ? `${name} (${inputInfo(name)?.unit})` : name);

function momentsOf(values: Float64Array): Moments {
  const n = values.length;
  return {
    n,
    mean: mean(values),
    sd: deviation(values) * Math.sqrt(n / (n - 1)),
    min: Math.min(...values),
    max: Math.max(...values),
  };
}

function pooled(parts: readonly Moments[]): Moments {
  const n = sum(parts.map((part) => part.n));
  const middle = sum(parts.map((part) => part.n * part.mean)) / n;
  const squares = sum(parts.map((part) => (part.n - 1) * (part.sd || 0) ** 2 + part.n * (part.mean - middle) ** 2));
  return {
    n,
    mean: middle,
    sd: Math.sqrt(squares / (n - 1)),
    min: Math.min(...parts.map(({ min }) => min)),
    max: Math.max(...parts.map(({ max }) => max)),
  };
}

/** Older results hold only the monthly means. */
function fromMonthlyMeans(view: View): Described[] {
  const names = ['radiation', ...measuredBehind(view.record.models.flatMap(({ inputs }) => inputs))];
  return [...climateByStation(view)].map(([station, months]) => {
    const found = names.map(
      (name) =>
        [name, Float64Array.from(months, (row) => row[name as ClimateVariable]).filter(Number.isFinite)] as const,
    );
    const years = [...new Set(months.filter(({ radiation }) => Number.isFinite(radiation)).map(({ year }) => year))];
    const findings = view.record.quality.filter(
      (own) => own.station === station.id && own.variable === 'radiation' && own.action === 'set-aside',
    );
    const variables = Object.fromEntries(
      found.filter(([, values]) => values.length > 0).map(([name, values]) => [name, momentsOf(values)]),
    );
    return {
      station,
      years: years.length > 0 ? yearsLabel(...years) : '',
      rows: variables.radiation?.n,
      setAside: sum(findings.map(({ count }) => count)),
      variables,
    };
  });
}

function described(view: View): Described[] {
  const { summary } = view.record;
  if (!summary) return fromMonthlyMeans(view);
  const byId = new Map(summary.map((own) => [own.station, own]));
  return view.stations.map((station) => {
    const { first = '', last = '', rows = 0, setAside = 0, variables = {} } = byId.get(station.id) ?? {};
    const years =
      rows === 0
        ? ''
        : first.startsWith('-')
          ? 'average year'
          : [...new Set([first, last].map((date) => date.slice(0, 4)))].join('-');
    return {
      station,
      years,
      rows,
      setAside,
      variables: Object.fromEntries(Object.entries(variables).filter(([, own]) => own.n > 0)),
    };
  });
}

function inOneCell(own: Moments | undefined): string | undefined {
  if (!own) return undefined;
  const [middle, sd, min, max] = [own.mean, own.sd, own.min, own.max].map((value) =>
    rounded(value, 1).replace('-', '−'),
  );
  return own.n > 1 ? `${middle}\u00a0±\u00a0${sd} (${min},\u00a0${max})` : middle;
}

/** Rows become columns, and numbers become text. */
function turned({ columns, rows }: Pick<Table, 'columns' | 'rows'>): Pick<Table, 'columns' | 'rows'> {
  const [headers, ...body] = columns.map((column, at) => [
    column.header,
    ...rows.map((row) => shownCell(row[at], column)),
  ]);
  return { columns: columnsOf(headers), rows: body };
}

function summaryTables(view: View): [byStation: Table[], byVariable: Table[]] {
  const [all, { summary, experiment }] = [described(view), view.record];
  const names = [...new Set(all.flatMap(({ variables }) => Object.keys(variables)))];
  const noun = `${summary ? rowNoun(experiment.resolution) : 'month'}s`.replace(/^./, (first) => first.toUpperCase());
  const columns = [
    'Station',
    ...numbers(2, 'Latitude (°N)', 'Longitude (°E)'),
    ...numbers(0, 'Altitude (m)'),
    'Years',
    ...numbers(0, `${noun} used`, 'Set aside'),
  ];
  const start = ({ station, years, rows, setAside }: Described): Table['rows'][number] => [
    stationLabel(station),
    station.latitude,
    station.longitude,
    station.altitude,
    years,
    rows,
    setAside,
  ];
  const keys = ['mean', 'sd', 'min', 'max'] as const;
  const full = {
    columns: columnsOf([
      ...columns,
      ...names.flatMap((name) => numbers(2, ...keys.map((key) => `${variableHeader(name)} ${key}`))),
    ]),
    rows: all.map((own) => [...start(own), ...names.flatMap((name) => keys.map((key) => own.variables[name]?.[key]))]),
  };
  const older = summary
    ? ''
    : ' These results come from an older heliobench, so the figures describe monthly means, and "Set aside" covers the whole record.';
  const note = `Each variable has its mean ± standard deviation, and in brackets its least and greatest value, in the years of the run. The counts are of radiation values that were used, and that quality control set aside.${older}`;
  const cells = all.map((own) => [...start(own), ...names.map((name) => inOneCell(own.variables[name]))]);
  const byVariable = names.map((name) => {
    const parts = all.flatMap(({ variables }) => variables[name] ?? []);
    const whole = pooled(parts);
    return [variableHeader(name), parts.length, whole.n, ...keys.map((key) => whole[key])];
  });
  const shown = {
    columns: columnsOf([
      ...columns,
      ...names.map((name, at) => ({ header: variableHeader(name), startsPart: at === 0 })),
    ]),
    rows: cells,
  };
  const fitting = all.length <= MOST_STATIONS_ACROSS ? turned(shown) : shown;
  return [
    table(
      'data-summary',
      all.length > 1 ? 'The stations and their data' : 'The station and its data',
      fitting.columns,
      fitting.rows,
      { full, note },
    ),
    table(
      'network-summary',
      'The data of all stations together',
      ['Variable', ...numbers(0, 'Stations', noun), ...numbers(2, 'Mean', 'Standard deviation', 'Minimum', 'Maximum')],
      all.length > MOST_LISTED_STATIONS ? byVariable : [],
      { note: older.trim() || undefined },
    ),
  ];
}

function qualitySentence({ experiment, quality }: RunRecord): string {
  if (!experiment.qc) return 'No quality control was applied.';
  const count = sum(quality.map(({ action, count: own }) => (action === 'set-aside' ? own : 0)));
  const kept = quality.some(({ action }) => action === 'flagged') ? ' Values that were only suspicious were kept.' : '';
  return count > 0
    ? `Quality control excluded ${counted(count, 'value')} of the whole record as physically impossible or from a failed sensor.${kept}`
    : `Quality control found no impossible values.${kept}`;
}

function originSentence({ data: { simulated, credits, downloads = [] } }: RunRecord): string {
  if (simulated) return 'All values are simulated.';
  const dates = [...new Set(downloads.map(({ date }) => date.slice(0, 10)))].sort();
  const when = dates.length > 1 ? `between ${dates[0]} and ${dates.at(-1)}` : `on ${dates[0]}`;
  return [
    ...(credits.length > 0 ? [`The data are from ${listed(credits)}.`] : []),
    ...(dates.length > 0 ? [`They were downloaded ${when}.`] : []),
  ].join(' ');
}

export function dataContent(view: View): Content {
  const { record, stations, metrics } = view;
  const scored = new Set(metrics.flatMap(({ station }) => (station === ALL ? [] : [station]))).size;
  const [byStation, byVariable] = summaryTables(view);
  const isLarge = byVariable.length > 0;
  const [lead, ...tables] = introduced(
    `${record.experiment.resolution === 'daily' ? 'Daily values' : 'Monthly means'} of global radiation at ${stations.length > 1 ? counted(stations.length, 'station') : stationLabel(stations[0])} were used.`,
    isLarge ? byVariable : byStation,
  );
  const sentences = [
    originSentence(record),
    qualitySentence(record),
    scored < stations.length ? `Models could be scored at ${scored} of the stations.` : '',
  ];
  const files = record.data.files.map(({ path, format, sha256 }) => [path, format, sha256.slice(0, 16)]);
  return {
    main: [lead, paragraph(sentences.filter(Boolean).join(' ')), ...tables],
    more: [
      ...(isLarge ? byStation : []),
      ...table('files', 'The data files', ['File', 'Format', 'Start of SHA-256'], files, files.length > 12),
    ],
  };
}
