import {
  type Diagnostic,
  fault,
  info,
  notifier,
  type OnNote,
  retold,
  warning,
} from '../../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { counted, listed, printable, slug } from '../../common/wording.js';
import { isoDate } from '../../data/calendar.js';
import { countPresent, type Dataset, type StationRecord } from '../../data/dataset.js';
import { isVariable } from '../../data/variables.js';
import type { ByteSource } from '../../readers/source.js';
import type { ReadOptions } from '../../readers/table/options.js';
import { apsimWriter } from './apsim.js';
import { dssatWriter, stationCodes, weatherStationName } from './dssat.js';
import type { CropWriter, KeptColumn } from './format.js';
import { type CropInput, type CropInputs, MAIN_VARIABLES, readCropInputs } from './input-files.js';
import { climateAround, cropPeriod, hasTemperatures } from './period.js';
import { soilConstants, wholeWeather } from './weather.js';

const WRITERS = { dssat: dssatWriter, apsim: apsimWriter } as const;
export type CropFormat = keyof typeof WRITERS;

/** Checked daily records with a row for every day and their radiation filled, and what they were read from. */
export interface FilledRecords {
  readonly dataset: Dataset;
  /** The checked records before they were cut to a period. Their other years improve the seasonal means. */
  readonly uncut?: Dataset;
  /** For each station and row, the variables that quality control set aside, parted by spaces. */
  readonly setAside?: readonly (readonly string[])[];
  readonly loaded: {
    readonly files: readonly { readonly source: ByteSource }[];
    readonly formats: ReadonlyMap<string, string>;
    readonly otherColumns: readonly string[];
  };
}

export interface CropOptions {
  /** The options with which the data was read. */
  readonly data: Omit<ReadOptions, 'notify'>;
  /** The first year or day, if the user chose one. Too long a period is then refused, not shortened. */
  readonly from?: string | number;
  readonly onNote?: OnNote;
}

/** What a station's file is made from, beside its record. */
interface Sources {
  readonly inputs: CropInputs;
  readonly otherColumns: readonly string[];
  readonly uncut: Dataset;
  readonly setAside: readonly string[];
}

export interface CropFile {
  readonly station: string;
  /** The name under which the crop model finds the file. */
  readonly name: string;
  /** The name made from the station's id. For APSIM it is the same as `name`. */
  readonly nameAfterId: string;
  readonly text: string;
}

const TIDY = byAudience({ command: use('format', 'tidy'), page: 'the CSV file' });
/** Every name is shown, up to this many. */
const MOST_NAMES = 40;
/** The constants that both formats have. */
const COMMON_CONSTANTS = /^(INSI|SITE|LAT|LATITUDE|LONG|LONGITUDE|ELEV|TAV|AMP)$/i;

/** Throws InputError for data from which no crop file can be made. It can be called before any model is fitted. */
export function checkCropData(dataset: Dataset): void {
  if (dataset[0].resolution !== 'daily')
    throw new InputError(
      fault('crop-needs-days', say`crop models need daily data, and this data is monthly. Use ${TIDY}.`),
    );
  if (!dataset.some(hasTemperatures))
    throw new InputError(
      fault(
        'crop-needs-temperatures',
        say`crop models need tmax and tmin, and the data has none in this period. Name their columns with ${use('columns', undefined, { subject: 'tmax' })} ${use('columns', undefined, { subject: 'tmin' })}, or use ${TIDY}.`,
      ),
    );
}

function keptColumns({ dates, columns }: StationRecord, input: CropInput, writer: CropWriter): KeptColumn[] {
  return [...input.columns.values()]
    .filter(({ header }) => !writer.ownHeaders.test(header))
    .map(({ cells, ...column }) => {
      const checked = columns.get(column.variable ?? '');
      // What quality control set aside is a gap here too.
      return {
        ...column,
        cells: Array.from(dates, (date, row) => (Number.isNaN(checked?.[row]) ? undefined : cells.get(date))),
      };
    });
}

/** TAV and AMP from an input file of either format. Programs write an AMP of 0 where they do not know it. */
function statedSoil(inputs: readonly CropInput[]): { tav?: number; amp?: number } {
  const stated = (name: string, above: number): number | undefined =>
    inputs
      .map(({ constants }) => Number.parseFloat(constants.get(name) ?? constants.get(name.toUpperCase()) ?? ''))
      .find((value) => value > above);
  return { tav: stated('tav', -90), amp: stated('amp', 0) };
}

function modelledRemark({ modelled }: StationRecord): string {
  const sources = modelled?.sources.filter(Boolean) ?? [];
  const names = sources.length > 0 ? `, by ${[...new Set(sources)].join(', ')}` : '';
  return `Radiation is modelled on ${counted(sources.length, 'day')}${names}.`;
}

function differingRemarks(inputs: readonly CropInput[]): Diagnostic[] {
  const names = inputs
    .flatMap(({ differing }) => [...differing])
    .filter((name) => !/^(lat|long|elev|site)/i.test(name));
  return names.length > 0
    ? [
        info('constants-differ', `The input files differ in ${listed(names)}. The latest file's value is used.`, {
          values: { names },
        }),
      ]
    : [];
}

/** A crop file has no column for a flag, so its comment names the values that were set aside and are still in it. */
function keptSetAsideRemarks({ dates, columns }: StationRecord, setAside: readonly string[]): Diagnostic[] {
  return MAIN_VARIABLES.flatMap((variable) => {
    const kept = dates.filter(
      (_, row) => setAside[row]?.split(' ').includes(variable) && Number.isFinite(columns.get(variable)?.[row]),
    );
    const text = `Warning: quality control set aside ${variable} on ${listed(
      Array.from(kept, (date) => isoDate(date)),
      5,
    )}, but it is not replaced in this file.`;
    return kept.length > 0 ? [warning('set-aside-kept', text, { place: { variable } })] : [];
  });
}

function stationText(
  whole: StationRecord,
  code: string,
  writer: CropWriter,
  { inputs, otherColumns, uncut, setAside }: Sources,
  { from, onNote }: CropOptions,
): { text: string; dates: Int32Array; dropped: string[] } {
  const { id, name } = whole.station;
  const { record, remarks: periodRemarks } = cropPeriod(whole, writer, from !== undefined);
  const same = inputs.get(writer.name)?.get(id);
  const foreign = [...inputs.values()].flatMap((stations) => stations.get(id) ?? []).filter((input) => input !== same);
  const all = same ? [same, ...foreign] : foreign;
  const climate = climateAround(record, uncut.find(({ station }) => station.id === id) ?? whole);
  const weather = wholeWeather(record, climate, writer.decimals);
  if (countPresent(weather.radiation) < record.dates.length)
    throw new InputError(
      fault(
        'crop-needs-radiation',
        say`${id} has no radiation, and no model could estimate it. Leave out ${use('models')}, or give ${use('savedModel')}.`,
        { place: { station: id } },
      ),
    );
  const soil = soilConstants(record, climate, statedSoil(all));
  const kept = same && { columns: keptColumns(record, same, writer), constants: same.constants };
  const { title, body, remarks: changes, hasHumidity } = writer.text({ weather, soil, code, kept });
  const remarks = [
    ...periodRemarks,
    ...keptSetAsideRemarks(whole, setAside),
    ...weather.remarks,
    ...differingRemarks(all),
    ...soil.remarks,
    ...changes,
  ];
  for (const remark of remarks) notifier(onNote)(retold(remark, say`${id}: ${remark}`, { station: id }));

  const earlier = all.flatMap(({ comments }) => [...comments]).filter((comment) => comment !== name);
  const comments = [
    ...(title.includes(printable(name)) ? [] : [name]),
    modelledRemark(record),
    ...remarks.map(({ message }) => message),
    ...(earlier.length > 0 ? ['Comments of the input file:', ...earlier] : []),
  ];
  const written = [
    ...MAIN_VARIABLES,
    // It belongs to the wind, and is not worth a name of its own.
    'wind_height',
    ...(hasHumidity ? ['rh', 'vpd'] : []),
    ...(kept?.columns.flatMap(({ header, variable }) => [header, variable]) ?? []),
  ];
  const dropped = [
    ...[...record.columns].filter(([own, values]) => !isVariable(own) || countPresent(values) > 0).map(([own]) => own),
    ...otherColumns,
    ...foreign.flatMap(({ constants }) => [...constants.keys()].filter((own) => !COMMON_CONSTANTS.test(own))),
  ].filter((own) => !written.includes(own));
  const lines = [title, ...comments.map((comment) => `! ${printable(comment)}`), ...body];
  return { text: `${lines.join('\n')}\n`, dates: record.dates, dropped };
}

function namesAfterIds(ids: readonly string[], extension: string): string[] {
  const stems = ids.map(slug);
  const lowered = stems.map((stem) => stem.toLowerCase());
  const isTwin = (at: number): boolean => lowered.indexOf(lowered[at]) !== lowered.lastIndexOf(lowered[at]);
  return stems.map((stem, at) => `${stem}${isTwin(at) ? `-${at + 1}` : ''}.${extension}`);
}

/** A DSSAT or APSIM weather file without gaps for each station that has temperatures. `onNote` is told what was filled. */
export async function cropFiles(
  format: CropFormat,
  { dataset, uncut = dataset, setAside = [], loaded }: FilledRecords,
  options: CropOptions,
): Promise<CropFile[]> {
  checkCropData(dataset);
  const [{ data }, notify] = [options, notifier(options.onNote)];
  const writer = WRITERS[format];
  const sources = loaded.files.map(({ source }) => source);
  const inputs = await readCropInputs(sources, loaded.formats.values(), data);
  const keptHeaders = [...(inputs.get(writer.name)?.values() ?? [])].flatMap(({ columns }) => [...columns.keys()]);
  const otherColumns = loaded.otherColumns.filter((header) => !keptHeaders.includes(header.toUpperCase()));
  const ids = dataset.map(({ station }) => station.id);
  const [codes, plainNames] = [stationCodes(ids), namesAfterIds(ids, writer.extension)];
  const allDropped = new Set<string>();
  const files = dataset.flatMap((record, at): CropFile[] => {
    const [station, nameAfterId] = [ids[at], plainNames[at]];
    if (!hasTemperatures(record)) {
      notify(
        warning(
          'crop-needs-temperatures',
          `Warning: ${station} gets no weather file, because it has no tmax or no tmin in this period.`,
          { place: { station } },
        ),
      );
      return [];
    }
    const { text, dates, dropped } = stationText(
      record,
      codes[at],
      writer,
      { inputs, otherColumns, uncut, setAside: setAside[at] ?? [] },
      options,
    );
    for (const name of dropped) allDropped.add(name);
    if (format === 'apsim') return [{ station, name: nameAfterId, nameAfterId, text }];
    const wsta = weatherStationName(codes[at], dates);
    notify(
      info(
        'dssat-name',
        `${station}: DSSAT finds this weather under the name ${wsta}.WTH. In the experiment, set WSTA to ${wsta}.`,
        { place: { station }, values: { wsta } },
      ),
    );
    return [{ station, name: `${wsta}.WTH`, nameAfterId, text }];
  });
  const columns = [...allDropped];
  if (columns.length > 0)
    notify(
      info('columns-not-written', `Not written to the ${writer.name} file: ${listed(columns, MOST_NAMES)}.`, {
        values: { columns },
      }),
    );
  return files;
}
