import { type Diagnostic, fault } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { InputError } from '../../common/errors.js';
import { type DataSource, dataSchema, type FileEntry } from '../../config/data-schema.js';
import { validated } from '../../config/validate.js';
import type { Dataset } from '../../data/dataset.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import { checkQuality } from '../../quality/check.js';
import type { Finding } from '../../quality/finding.js';
import { headOf, openFiles } from '../../readers/open-files.js';
import { findTable } from '../../readers/table/find-table.js';
import { MODEL_FORMAT } from '../../results/saved-model.js';
import type { LoadedData } from '../../workflows/load-data.js';
import { loadWithSeries } from '../../workflows/load-series.js';
import type { Context } from './context.js';

const [MOST_FILES, MOST_SHEETS, TOP_LINES, LINE_CHARACTERS] = [12, 4, 40, 400];
/** Station-days. The page and its workers each hold a copy, and a browser ends a tab that grows too large. */
const MOST_ROWS = 3_000_000;

/** The first lines of a file or a sheet, as text. */
export interface Top {
  /** The file that was given. */
  readonly source: string;
  readonly title: string;
  readonly lines: readonly string[];
  /** Empty where no table was found. */
  readonly headers: readonly string[];
}

export interface ReadData extends Pick<LoadedData, 'dataset' | 'plans' | 'otherColumns'> {
  readonly notes: readonly Diagnostic[];
  /** `dataset` without the values that quality control sets aside. */
  readonly checked: Dataset;
  readonly findings: readonly Finding[];
}

/** The data, or the reason why it cannot be read. The tops of the files help the user to mend that. */
export interface Preview {
  readonly tops: readonly Top[];
  readonly data?: ReadData;
  readonly fault?: Diagnostic;
}

async function topsOf({ platform }: Context, entry: Exclude<FileEntry, string>, problem?: Diagnostic): Promise<Top[]> {
  const [source] = await platform.findFiles(entry.file, '.');
  const opened = await openFiles(source, entry);
  const texts = opened.flatMap((file) => file.texts).slice(0, MOST_SHEETS);
  const tops = texts.map(async (text): Promise<Top> => {
    const head = await headOf(text);
    const told = problem?.place.file === text.name ? (problem.values.headers as string[] | undefined) : undefined;
    return {
      source: entry.file,
      title: text.sheet === undefined ? text.name : `${text.name}, sheet "${text.sheet}"`,
      lines: head.lines.slice(0, TOP_LINES).map((line) => line.slice(0, LINE_CHARACTERS)),
      headers: told ?? findTable(head, {})?.headers ?? [],
    };
  });
  return Promise.all(tops);
}

/** Refuses heliobench's own files, which a user may well drop here too. */
function refuseOwnFiles({ files }: Context): void {
  for (const [file, bytes] of files) {
    const refusal = (text: string): InputError =>
      new InputError(fault('not-data', `${file} ${text}`, { place: { file } }));
    if (/\.ya?ml$/i.test(file))
      throw refusal('is an experiment file, which only the heliobench command runs. Remove it.');
    if (new TextDecoder().decode(bytes.subarray(0, 100)).includes(MODEL_FORMAT))
      throw refusal('is a saved model. Remove it here, and load it in step 5.');
  }
}

async function readData(context: Context, data: DataSource): Promise<Omit<Preview, 'tops'>> {
  try {
    refuseOwnFiles(context);
    const loaded = await loadWithSeries(context.platform, validated(dataSchema, data), {
      anyLatitude: true,
      isChecked: true,
    });
    const { dataset, plans, otherColumns, diagnostics: notes } = loaded;
    if (dataset.reduce((rows, { dates }) => rows + dates.length, 0) > MOST_ROWS) {
      const text = say`the data has more than ${MOST_ROWS / 1e6} million rows, which is too many for a browser. Give ${use('select')}, or use the heliobench command.`;
      return { fault: fault('too-many-rows', text) };
    }
    const { dataset: checked, findings } = checkQuality(dataset);
    return { data: { dataset, plans, otherColumns, notes, checked, findings } };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.diagnostic };
    throw error;
  }
}

export async function preview(context: Context, data: DataSource): Promise<Preview> {
  const read = await readData(context, data);
  const entries = [data.files ?? [], ...SERIES_PROVIDERS.map(({ id }) => data[id] ?? [])]
    .flat()
    .map((entry: FileEntry) => (typeof entry === 'string' ? { file: entry } : entry))
    .filter(({ file }, at) => at < MOST_FILES || file === read.fault?.place.file);
  // Reading has met the same faults, and knows which of them matter.
  const tops = await Promise.all(entries.map((entry) => topsOf(context, entry, read.fault).catch(() => [])));
  return { ...read, tops: tops.flat() };
}
