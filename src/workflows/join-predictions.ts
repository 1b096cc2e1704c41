import { type Diagnostic, fault, warning } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { counted, listed, printable } from '../common/wording.js';
import type { CheckedEntry } from '../config/entries.js';
import { isoDate } from '../data/calendar.js';
import { type Dataset, firstRowFrom, missingColumn, type StationRecord } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { monthlyMeans } from '../data/monthly.js';
import { measuredRowsIn } from '../evaluation/periods.js';
import type { Split } from '../evaluation/splits.js';
import { printName } from '../formula/print.js';
import { stationFinder } from '../models/outside/program-files.js';
import { isCommand } from '../models/outside/spec.js';
import type { Platform } from './platform.js';
import { type GivenEstimates, readGivenEstimates } from './read-estimates.js';

const MOST_NAMED = 3;
/** Estimates whose mean is further than this factor from the measured one are in another unit. */
const UNIT_FACTOR = 2.2;

/** One file's estimates, lined up with the rows of the data. */
class EstimateColumns {
  /** For each record, its columns by name. */
  readonly columns: Map<string, Float64Array>[];
  private readonly rows = { unknown: [] as string[], double: [] as string[], differing: [] as string[] };
  private readonly splits: string[];

  constructor(
    private readonly label: string,
    private readonly file: string,
    dataset: Dataset,
    given: readonly GivenEstimates[],
  ) {
    this.splits = [...new Set(given.map(({ split }) => split))];
    const findStation = stationFinder(dataset.map(({ station }) => station.id));
    const parts = dataset.map((): GivenEstimates[] => []);
    for (const one of given) {
      const at = !one.hasStationColumn && dataset.length === 1 ? 0 : findStation(one.station);
      if (at !== undefined) parts[at].push(one);
      else if (!one.hasStationColumn) this.refuse('no-station-column', 'has no column "station". Add it.');
      else for (const date of one.dates) this.rows.unknown.push(this.rowName(one.station, date, one.isMonthly));
    }
    if (given.some(({ isMonthly }) => isMonthly) && dataset[0].resolution === 'daily')
      this.refuse('monthly-estimates', 'has one row for each month, and the data one for each day. Give daily rows.');
    this.columns = dataset.map((record, at) => {
      const columnOf = (split: string): Float64Array =>
        this.linedUp(
          record,
          parts[at].filter((one) => one.split === split || one.split === ''),
        );
      return new Map([...new Set(['', ...this.splits])].map((split) => [this.columnName(split), columnOf(split)]));
    });
    if (!this.columns.some((own) => [...own.values()].some((values) => values.some(Number.isFinite)))) {
      const { station, dates, resolution } = dataset[0];
      const ours = this.rowName(station.id, dates[0], resolution === 'monthly');
      const { unknown, differing } = this.rows;
      if (differing.length > 0) {
        const doubles = `${counted(differing.length, 'double row')} (${listed(differing, MOST_NAMED)})`;
        this.refuse('only-doubles', `has only ${doubles}. Keep one model in a file, or add the column "split".`);
      }
      const theirs = unknown.length > 0 ? ` It has ${unknown[0]}, and the data ${ours}.` : '';
      this.refuse('no-known-rows', `has no estimate for a row of the data.${theirs} Check its stations and dates.`);
    }
  }

  /** The entry's inputs, which are the columns of estimates. */
  get inputs(): Pick<CheckedEntry, 'inputs'> & { inputsBySplit: Map<string, string[]> } {
    const inputsOf = (split: string): string[] => [printName(this.columnName(split))];
    return { inputs: inputsOf(''), inputsBySplit: new Map(this.splits.map((split) => [split, inputsOf(split)])) };
  }

  notes(splits: readonly Split[]): Diagnostic[] {
    const names = splits.map(({ name }) => name);
    const strangers = this.splits.filter((split) => split !== '' && !names.includes(split));
    if (strangers.length === this.splits.length)
      this.refuse(
        'unknown-split',
        `names the split ${listed(strangers)}, and the run has ${listed(names)}. Correct it.`,
      );
    const { missing, ratio } = this.coverage(splits);
    const place = { file: this.file, model: this.label };
    const scale = `${this.file} has estimates that are ${ratio.toPrecision(2)} times the measurements, on average. Give radiation in MJ/m²/day, or name the unit in the header, as in "estimated (kWh/m2)".`;
    const isOffScale = ratio > UNIT_FACTOR || ratio < 1 / UNIT_FACTOR;
    const { unknown, double, differing } = this.rows;
    const told = (code: string, given: readonly string[], noun: string, text: string): Diagnostic[] => {
      const rows = code === 'missing' ? given : [...new Set(given)];
      const sentence = `${this.file} ${text.replace('#', `${counted(rows.length, noun)} (${listed(rows, MOST_NAMED)})`)}`;
      const facts = { place, values: { count: rows.length } };
      return rows.length > 0 ? [warning(`predictions-${code}`, sentence, facts)] : [];
    };
    return [
      ...(isOffScale ? [warning('predictions-unit', scale, { place, values: { ratio } })] : []),
      ...told(
        'missing',
        missing,
        'test row',
        'has no estimate for #. At its stations, no model is scored on a missing row.',
      ),
      ...told('double', double, 'double row', 'has # with equal estimates, each of which is used once.'),
      ...told('double', differing, 'double row', 'has # with different estimates, none of which is used.'),
      ...told('unknown', unknown, 'unknown row', 'has #, which the data lacks.'),
      ...told('unknown', strangers, 'unknown split', 'has #, which the run lacks.'),
    ];
  }

  /** The measured test rows that have no estimate, and the mean estimate over the mean measurement on the others. */
  private coverage(splits: readonly Split[]): { missing: string[]; ratio: number } {
    const missing: string[] = [];
    let [estimated, measured] = [0, 0];
    for (const { name, folds } of splits) {
      const column = this.columnName(this.splits.includes(name) ? name : '');
      for (const span of folds.flatMap(({ test }) => test)) {
        const { station, dates, resolution } = span.record;
        const [values, radiation] = [column, 'radiation'].map((one) => variable(span.record, one));
        for (const row of measuredRowsIn(span)) {
          if (Number.isNaN(values[row])) missing.push(this.rowName(station.id, dates[row], resolution === 'monthly'));
          else [estimated, measured] = [estimated + values[row], measured + radiation[row]];
        }
      }
    }
    return { missing, ratio: estimated / measured };
  }

  private linedUp(record: StationRecord, parts: readonly GivenEstimates[]): Float64Array {
    const isMonthly = parts.some((part) => part.isMonthly);
    const nameOf = (date: number): string => this.rowName(record.station.id, date, isMonthly);
    const byDate = new Map<number, number>();
    for (const { dates, values } of parts) {
      for (const [row, date] of dates.entries()) {
        const [earlier, value] = [byDate.get(date), values[row]];
        if (Number.isNaN(value)) continue;
        if (earlier !== undefined) this.rows[earlier === value ? 'double' : 'differing'].push(nameOf(date));
        byDate.set(date, (earlier ?? value) === value ? value : Number.NaN);
      }
    }
    const days = Int32Array.from(byDate.keys()).sort();
    const columns = new Map([['estimated', Float64Array.from(days, (date) => Number(byDate.get(date)))]]);
    const asGiven = {
      station: record.station,
      geometry: record.geometry,
      resolution: 'daily' as const,
      dates: days,
      columns,
    };
    // Months that are dated on their first day, as spreadsheets write them, are not days.
    const isAveraged = record.resolution === 'monthly' && days.some((date) => !isoDate(date).endsWith('-01'));
    const own = isAveraged ? monthlyMeans(asGiven) : asGiven;
    const column = missingColumn(record.dates.length);
    for (const [at, value] of (own.columns.get('estimated') ?? []).entries()) {
      const row = firstRowFrom(record.dates, own.dates[at]);
      if (record.dates[row] === own.dates[at]) column[row] = value;
      else this.rows.unknown.push(nameOf(own.dates[at]));
    }
    return column;
  }

  private columnName(split: string): string {
    return `estimate of ${this.label}${split && ` for ${split}`}`.replaceAll('`', "'");
  }

  private rowName(station: string, date: number, isMonthly: boolean): string {
    return printable(`${station} ${isoDate(date, isMonthly ? 'monthly' : 'daily')}`);
  }

  private refuse(code: string, text: string): never {
    throw new InputError(fault(code, `${this.file} ${text}`, { place: { file: this.file, model: this.label } }));
  }
}

interface Joined {
  readonly dataset: Dataset;
  readonly entries: readonly CheckedEntry[];
  /** What was wrong with the files' rows, as far as these splits of `dataset` test them. */
  notes(splits: readonly Split[]): Diagnostic[];
}

/**
 * Reads the file of each `predictions` entry. Its estimates become a column of the records, and that column the
 * entry's one input, so they are planned, stored and scored like any other model's.
 */
export async function joinPredictions(
  platform: Platform,
  { dataset, entries }: Omit<Joined, 'notes'>,
  folder: string,
): Promise<Joined> {
  const files = new Map<CheckedEntry, { columns: EstimateColumns; entry: CheckedEntry }>();
  const readingNotes: Diagnostic[] = [];
  const notify = (diagnostic: Diagnostic): void => void readingNotes.push(diagnostic);
  for (const entry of entries) {
    const { outside, id } = entry.spec;
    if (!outside || isCommand(outside)) continue;
    const sources = await platform.findFiles(outside.predictions, folder);
    const given: GivenEstimates[] = [];
    // A cell that is not a number is named, and then counts as a missing estimate.
    for (const source of sources) given.push(...(await readGivenEstimates(source, { notify, skip_bad_rows: true })));
    const columns = new EstimateColumns(entry.label, outside.predictions, dataset, given);
    const spec = {
      id,
      outside: { ...outside, sha256: platform.hash(sources.flatMap((source) => [...source.chunks()])) },
    };
    files.set(entry, { columns, entry: { ...entry, ...columns.inputs, spec } });
  }
  const all = [...files.values()].map(({ columns }) => columns);
  const extended = (record: StationRecord, at: number): StationRecord => ({
    ...record,
    columns: new Map([...record.columns, ...all.flatMap(({ columns }) => [...columns[at]])]),
  });
  return {
    dataset: all.length > 0 ? dataset.map(extended) : dataset,
    entries: entries.map((entry) => files.get(entry)?.entry ?? entry),
    notes: (splits) => [...readingNotes, ...all.flatMap((columns) => columns.notes(splits))],
  };
}
