import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { fault, retold } from '../common/diagnostics/diagnostic.js';
import { say, worded } from '../common/diagnostics/phrase.js';
import { InputError, messageOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { KeyError, type KeyPath } from '../config/key-error.js';
import { EXPERIMENT_VERSION, type Experiment, experimentSchema } from '../config/schema.js';
import { validated } from '../config/validate.js';
import type { FileSystem } from '../readers/file-system.js';
import { stemOf } from '../readers/source.js';
import { decodeText } from '../readers/text/decode.js';

/** Keys whose values are names, however much they look like numbers: `05906` keeps its zero. */
const NAME_KEYS: readonly unknown[] = [
  'name',
  'label',
  'select',
  'station',
  'station_id',
  'train_stations',
  'test_stations',
];

/** Keys that an experiment may have at its top, and station data does not. */
const EXPERIMENT_KEYS: readonly string[] = ['$schema', 'models', 'split', 'input_sets', 'plugins'];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function holdsExperiment(text: string): boolean {
  try {
    const value: unknown = JSON.parse(text);
    if (!isRecord(value)) return false;
    const { data } = value;
    return (
      EXPERIMENT_KEYS.some((key) => key in value) ||
      (isRecord(data) && ['files', 'file', 'rows', 'fetch'].some((key) => key in data))
    );
  } catch {
    // YAML, or JSON with a slip that the reader of experiments will point out.
    return /(^|[{,\s"])data"?\s*:/.test(text) && /(^|[{,\s"])(files|fetch)"?\s*:/.test(text);
  }
}

/** YAML is always an experiment. JSON and text may be station data too, so their content decides. */
export async function isExperimentFile(files: FileSystem, path: string): Promise<boolean> {
  if (/\.ya?ml$/i.test(path)) return true;
  if (!/\.(json|txt)$/i.test(path)) return false;
  try {
    return holdsExperiment(await decodeText(files.readFile(path, LIMITS.experimentBytes), path));
  } catch (error) {
    // It is too large for an experiment, or it is a glob. The reader of data tells of any other fault.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function checked(value: unknown): Experiment {
  const version = (value as Experiment | null)?.version;
  if (typeof version === 'number' && version > EXPERIMENT_VERSION) {
    throw new KeyError(
      ['version'],
      fault('newer-format', `this heliobench reads up to version ${EXPERIMENT_VERSION}. Upgrade it.`),
    );
  }
  return validated(experimentSchema, value);
}

function keepNames(document: Document): void {
  visit(document, {
    Pair(_, { key, value }): void {
      if (!isScalar(key) || !NAME_KEYS.includes(key.value)) return;
      for (const item of isSeq(value) ? value.items : [value]) {
        if (isScalar(item) && item.value !== null && item.source !== undefined) item.value = item.source;
      }
    },
  });
}

/** The line of a key, or of the nearest key above it that the file has. */
function lineOf(document: Document, lines: LineCounter, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(part)) : undefined;
    const found = isSeq(node) ? node.items[Number(part)] : pair?.key;
    if (!isNode(found)) break;
    offset = found.range?.[0] ?? offset;
    node = pair ? pair.value : found;
  }
  return lines.linePos(offset).line;
}

async function readExperiment(
  files: FileSystem,
  path: string,
): Promise<{ value: unknown; lineOf(key: KeyPath): number }> {
  // Word processors and web pages leave no-break spaces, which YAML takes for text.
  const text = (await decodeText(files.readFile(path, LIMITS.experimentBytes), path)).replaceAll('\u00a0', ' ');
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
  const [slip] = document.errors;
  if (slip) {
    const remedy =
      slip.code === 'TAB_AS_INDENT' ? 'Indent with spaces.' : 'Check the indentation, quotes and brackets.';
    const { line } = lines.linePos(slip.pos[0]);
    throw new InputError(
      fault('bad-yaml', `${path}, line ${line}: ${slip.message}. ${remedy}`, { place: { file: path, line } }),
    );
  }
  if (!isMap(document.contents)) {
    throw new InputError(
      fault('no-experiment', `${path} holds no experiment. "heliobench init <data files>" prints one to start from.`, {
        place: { file: path },
      }),
    );
  }
  try {
    keepNames(document);
    return { value: document.toJS(), lineOf: (key) => lineOf(document, lines, key) };
  } catch (error) {
    throw new InputError(
      fault('bad-yaml', `${path} cannot be read: ${messageOf(error)}. Write its values out plainly.`, {
        place: { file: path },
      }),
    );
  }
}

/**
 * Hands `work` a checked experiment, and the folder that its paths start from. Where it comes from a file, a fault
 * at one of its keys is told with the line.
 */
export async function withExperiment<Result>(
  files: FileSystem,
  source: string | Experiment,
  work: (experiment: Experiment, folder: string) => Promise<Result>,
): Promise<Result> {
  if (typeof source !== 'string') return work(checked(source), '.');
  const file = await readExperiment(files, source);
  try {
    return await work({ name: stemOf(source), ...checked(file.value) }, files.folderOf(source));
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    const line = file.lineOf(error.path);
    const placed = retold(error.diagnostic, say`${source}, line ${line}: ${error.diagnostic}`, { file: source, line });
    throw new InputError({ ...placed, message: worded(placed, 'experiment') });
  }
}
