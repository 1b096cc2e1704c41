import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { counted, listed, rounded } from '../common/wording.js';
import { dateOf, hasNoYear, isoDate, yearOf } from '../data/calendar.js';
import type { FilledStation, FillSummary, MeanRadiation } from '../results/fill-summary.js';
import {
  type Block,
  type Column,
  caution,
  figure,
  paragraph,
  type Section,
  type TableCell,
  table,
} from './document.js';
import { groupedBars } from './figures/bars.js';
import { COLOURS, INK, MONTH_NAMES } from './figures/plot.js';
import { type Series, wholeRecord, yearOfDays } from './figures/series.js';
import { solarResourceBlocks } from './fill-page-resource.js';
import { dataFootnote, MJ_PER_KWH, RADIATION_AXIS, rowNoun, stationLabel, UNIT, yearsLabel } from './labels.js';
import { page } from './writers/html.js';

export { resourceCsv } from './fill-page-resource.js';

/** The page stays small enough to send by mail. The table of stations has all of them. */
const MOST_DETAILED_STATIONS = 10;
const MOST_NOTES = 30;
const KWH_UNIT = 'kWh/m²/day';

const isMeasured = ({ sources }: FilledStation, row: number): boolean => sources[row] === 'measured';
const percent = (level: number): string => `${Number((100 * level).toFixed(1))}%`;

function countsOf(station: FilledStation): { measured: number; filled: number; missing: number } {
  const count = (test: (value: number, row: number) => boolean): number => station.radiation.filter(test).length;
  const [missing, measured] = [
    count(Number.isNaN),
    count((value, row) => !Number.isNaN(value) && isMeasured(station, row)),
  ];
  return { measured, filled: station.radiation.length - missing - measured, missing };
}

/** A value and its interval in MJ, then in kWh. */
function meanColumns(units: readonly [string, string], name: string, digits: number): Column[] {
  return units.flatMap((unit) => [`${name} (${unit})`, 'From', 'To']).map((header) => ({ header, digits }));
}

function meanCells(resource: MeanRadiation | undefined, days: number = 1): TableCell[] {
  // Measured values are not exact either, so they get no interval of zero width.
  const { lower, upper } = resource?.filledShare ? resource : { lower: undefined, upper: undefined };
  const values = [resource?.mean, lower, upper];
  return [days, days / MJ_PER_KWH].flatMap((factor) => values.map((value) => value && factor * value));
}

const MEAN_COLUMNS = meanColumns([UNIT, KWH_UNIT], 'Mean', 2);
const FILLED_COLUMN: Column = { header: 'Filled (%)', digits: 0 };

function annualSentence({ station, annual }: FilledStation, level: number): string {
  if (!annual)
    return `No annual mean is given for ${stationLabel(station)}, because some calendar months have no values.`;
  const { mean, lower, upper } = annual;
  const amount = (factor: number, unit: string): string => {
    const hasInterval = lower !== undefined && upper !== undefined && annual.filledShare > 0;
    const interval = hasInterval
      ? ` (${percent(level)} interval ${rounded(factor * lower, 2)} to ${rounded(factor * upper, 2)} ${unit})`
      : '';
    return `${rounded(factor * mean, 2)} ${unit}${interval}`;
  };
  const total = 365 * mean;
  return (
    `The annual mean at ${stationLabel(station)} is ${amount(1, UNIT)}, or ${amount(1 / MJ_PER_KWH, KWH_UNIT)}. ` +
    `That is ${rounded(total, 0)} MJ/m² (${rounded(total / MJ_PER_KWH, 0)} kWh/m²) a year.`
  );
}

function seriesFigures(station: FilledStation, { resolution, level }: FillSummary): Block[] {
  const { dates, radiation, lower, upper } = station;
  if (dates.length === 0 || hasNoYear(dates[0])) return [];
  const part = (wanted: boolean): Float64Array =>
    radiation.map((value, row) => (isMeasured(station, row) === wanted ? value : Number.NaN));
  const filled = part(false);
  const series: Series[] = [
    { label: 'measured', colour: INK, dates, values: part(true) },
    { label: 'filled', colour: COLOURS[1], dates, values: filled, lower, upper },
  ].filter(({ values }) => values.some(Number.isFinite));
  if (series.length === 0) return [];
  const filledIn = new Map<number, number>();
  for (const year of dates.filter((_, row) => !Number.isNaN(filled[row])).map(yearOf))
    filledIn.set(year, (filledIn.get(year) ?? 0) + 1);
  const [[year] = [yearOf(dates[dates.length - 1])]] = [...filledIn].sort(
    ([a, first], [b, second]) => second - first || b - a,
  );
  const isOneYear = yearOf(dates[0]) === yearOf(dates[dates.length - 1]);
  const whole = (): Block =>
    figure(
      'record',
      `The whole record: ${listed(series.map(({ label }) => label))} ${rowNoun(resolution)}s`,
      wholeRecord(series, resolution === 'daily' ? 2 : 5),
    );
  if (resolution === 'monthly') return [whole()];
  const which = isOneYear || filledIn.size === 0 ? '' : ', the year with the most filled days';
  const bars = lower.some(Number.isFinite) ? `. Pale bars are ${percent(level)} intervals` : '';
  return [
    ...(isOneYear ? [] : [whole()]),
    figure('year', `The days of ${year}${which}${bars}`, yearOfDays(series, year)),
  ];
}

function modelsTable({ models }: FilledStation, { resolution }: FillSummary): Block[] {
  const noun = `${rowNoun(resolution)}s`;
  return table(
    'models',
    `The models that filled the gaps, with their validated errors in ${UNIT}`,
    [
      ...['Model', 'Inputs', { header: `Filled ${noun}`, digits: 0 }],
      ...[{ header: 'RMSE', digits: 3 }, { header: 'MBE', digits: 3 }, 'Validated on'],
    ],
    models.map(({ label, inputs, correctedBy, rows, validation }) => [
      ...[
        correctedBy ? `${label}, corrected by the ${correctedBy}` : label,
        inputs.length > 0 ? listed(inputs, 20) : 'date and position only',
        rows,
        validation?.rmse,
        validation?.mbe,
      ],
      validation
        ? `${validation.on} (${counted(validation.rows, rowNoun(resolution))})`
        : 'not validated at this station',
    ]),
  );
}

function meanBlocks({ months, years, annual }: FilledStation, { level }: FillSummary): Block[] {
  if (months.length === 0) return [];
  const intervals = `with ${percent(level)} intervals`;
  const bars = months.map(({ month, mean, lower, upper, filledShare }) => ({
    group: month - 1,
    series: 0,
    value: mean,
    low: filledShare > 0 ? lower : undefined,
    high: upper,
  }));
  const named = [
    ...months.map((own) => [MONTH_NAMES[own.month - 1], own] as const),
    ...(annual ? [['Year', annual] as const] : []),
  ];
  return [
    figure(
      'months',
      `Mean radiation of each calendar month, ${intervals}`,
      groupedBars(bars, MONTH_NAMES, [''], { x: 'Month', y: RADIATION_AXIS }),
    ),
    ...table(
      'months',
      `Mean radiation by calendar month, ${intervals}`,
      ['Month', ...MEAN_COLUMNS, FILLED_COLUMN],
      named.map(([name, own]) => [name, ...meanCells(own), 100 * own.filledShare]),
    ),
    ...table(
      'years',
      `The radiation of each complete year, ${intervals}`,
      ['Year', ...MEAN_COLUMNS, ...meanColumns(['MJ/m²', 'kWh/m²'], 'Total', 0), FILLED_COLUMN],
      years.map((own) => [
        ...[yearsLabel(own.year), ...meanCells(own)],
        ...[...meanCells(own, dateOf(own.year + 1) - dateOf(own.year)), 100 * own.filledShare],
      ]),
    ),
  ];
}

function stationSections(station: FilledStation, index: number, summary: FillSummary): Section[] {
  const blocks = [
    ...(summary.stations.length > 1 ? [paragraph(annualSentence(station, summary.level))] : []),
    ...seriesFigures(station, summary),
    ...modelsTable(station, summary),
    ...meanBlocks(station, summary),
  ];
  const numbered = <Item extends object>(item: Item): Item =>
    'id' in item ? { ...item, id: `${item.id}-${index + 1}` } : item;
  const title = stationLabel(station.station);
  const solar = {
    id: 'resource',
    title: summary.stations.length > 1 ? `Solar resource at ${title}` : 'Solar resource',
    blocks: solarResourceBlocks(station),
  };
  return [{ id: 'station', title, blocks }, solar]
    .filter((section) => section.blocks.length > 0)
    .map((section) => numbered({ ...section, blocks: section.blocks.map(numbered) }));
}

function stationsTable({ stations, resolution, level }: FillSummary): Block[] {
  const counts = ['Measured', 'Filled', 'Missing'].map((name) => ({
    header: `${name} ${rowNoun(resolution)}s`,
    digits: 0,
  }));
  return table(
    'stations',
    `The annual mean at each station, with ${percent(level)} intervals`,
    ['Station', ...counts, ...MEAN_COLUMNS, 'Models'],
    stations.map((own) => [
      ...[stationLabel(own.station), ...Object.values(countsOf(own)), ...meanCells(own.annual)],
      listed([...new Set(own.models.map(({ label }) => label))], 3),
    ]),
  );
}

/** Where nothing was measured, nothing has tested the estimates. */
function untestedCaution(stations: readonly FilledStation[]): string[] {
  const untested = stations.filter((own) => own.models.length > 0 && own.models.every(({ validation }) => !validation));
  if (untested.length === 0) return [];
  return [
    `At ${listed(
      untested.map(({ station }) => stationLabel(station)),
      4,
    )}, the estimates could not be compared with measurements. ` +
      'Any intervals come from the errors of the model on other data. A few weeks of measurements would show whether the estimates are too high or too low.',
  ];
}

function summarySection(summary: FillSummary, notes: readonly string[]): Section {
  const { stations, resolution, level } = summary;
  const counts = stations.map(countsOf);
  const [measured, filled, missing] = (['measured', 'filled', 'missing'] as const).map((key) =>
    counts.reduce((total, own) => total + own[key], 0),
  );
  const rows = (count: number): string => counted(count, rowNoun(resolution));
  const { dates = [] } = stations.length === 1 ? stations[0] : {};
  const period =
    dates.length > 0 && !hasNoYear(dates[0])
      ? `From ${isoDate(dates[0], resolution)} to ${isoDate(dates[dates.length - 1], resolution)}`
      : `At ${counted(stations.length, 'station')}`;
  const sentences = [
    ...(stations.length === 1 ? [annualSentence(stations[0], level)] : []),
    `${period}, ${measured > 0 ? `radiation was measured for ${rows(measured)} and` : 'no radiation was measured. It was'} filled for ${rows(filled)}${missing > 0 ? `. There is no value for ${rows(missing)}` : ''}.`,
    'The intervals cover only the errors of the filled values. They do not include the error of the pyranometer, or the variation from year to year. An interval is empty where nothing was filled, or where it could not be computed.',
  ];
  const more = notes.length > MOST_NOTES ? [`There are ${notes.length - MOST_NOTES} more notes.`] : [];
  const isCut = stations.length > MOST_DETAILED_STATIONS;
  return {
    id: 'answer',
    title: 'Summary',
    blocks: [
      ...sentences.map((text) => paragraph(text)),
      ...[...untestedCaution(stations), ...notes.slice(0, MOST_NOTES), ...more].map(caution),
      ...(stations.length > 1 ? stationsTable(summary) : []),
      ...(isCut
        ? [
            paragraph(
              `Details follow for the ${MOST_DETAILED_STATIONS} stations with the most filled values. For another station, fill that station alone.`,
            ),
          ]
        : []),
    ],
  };
}

/** The page of `fill --report`: one HTML file that needs no other. `word` gives the sentences of a note. */
export function fillPage(summary: FillSummary, word = (note: Diagnostic): string => note.message): string {
  const filled = new Map(summary.stations.map((station) => [station, countsOf(station).filled]));
  const most = summary.stations
    .toSorted((a, b) => (filled.get(b) ?? 0) - (filled.get(a) ?? 0))
    .slice(0, MOST_DETAILED_STATIONS);
  const detailed = summary.stations.filter((station) => most.includes(station));
  return page({
    title: 'Global solar radiation, measured and filled',
    subtitle: listed(
      summary.stations.map(({ station }) => stationLabel(station)),
      4,
    ),
    footnote: dataFootnote(summary),
    isSimulated: summary.simulated,
    sections: [
      summarySection(
        summary,
        summary.diagnostics.map((note) => word(note)),
      ),
      ...detailed.flatMap((station, index) => stationSections(station, index, summary)),
    ],
  });
}
