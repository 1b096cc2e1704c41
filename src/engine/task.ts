import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import type { Resolution, StationRecord } from '../data/dataset.js';
import type { ErrorSums } from '../evaluation/metrics.js';
import type { Period } from '../evaluation/periods.js';
import type { Coefficient, FittedModel, Json, Params, Settings } from '../models/model.js';
import type { ModelSpec } from '../models/registry.js';
import { sum } from '../numeric/vector.js';

/** Some days of the record with this hash. */
export interface HashedSpan {
  readonly record: string;
  readonly periods: readonly Period[];
}

/** Some inner folds of a search, for some of its candidates. */
export interface SearchAction {
  readonly kind: 'search';
  /** The periods to hold out in turn. */
  readonly folds: readonly Period[];
  /** The candidates, in groups that can share their work. */
  readonly paths: readonly (readonly Params[])[];
  /** The search sees a seeded sample of at most this many rows. */
  readonly sample?: number;
}

interface PieceAction {
  readonly kind: 'piece';
  readonly piece: Json;
}

export interface FitAction {
  readonly kind: 'fit';
  readonly test: readonly HashedSpan[];
  /** From the model's pieces, where the fit was cut. */
  readonly answers?: readonly Json[];
  /** A fit for a model file keeps its state. One for a report also finds its training errors and what its inputs add. */
  readonly purpose?: 'model-file' | 'report';
  /** How many test rows get Shapley values, and how many mixtures of each with each background row are estimated. */
  readonly explain?: { readonly rows: number; readonly mixtures: number };
  /** The estimates are put to use, and not scored. */
  readonly isApplied?: boolean;
  /** Where several tasks share a prediction: the test spans that this one estimates. The first does all else too. */
  readonly testRange?: readonly [from: number, to: number];
}

type Action = SearchAction | PieceAction | FitAction;

/** A unit of work as plain data. Its result depends on nothing else but the code. */
export interface Task {
  readonly model: ModelSpec;
  readonly settings: Settings;
  readonly resolution: Resolution;
  readonly clip: boolean;
  readonly train: readonly HashedSpan[];
  readonly action: Action;
  /** Short tasks that travel with this one. Their results follow its own. */
  readonly followers?: readonly Task[];
}

/** Sums of squared errors on some test rows, as they are and with each instrument shuffled. */
export interface ShuffledErrors {
  readonly rows: number;
  readonly plain: number;
  readonly shuffled: readonly (readonly [instrument: string, squares: number])[];
}

/** The Shapley values of some test rows, in MJ/m²/day. A row's values add up to its estimate minus `baseline`. */
export interface Explanation {
  /** The mean estimate on so many `background` rows of the training. */
  readonly baseline: number;
  readonly background: number;
  /** Every subset of the inputs was tried. */
  readonly isExact: boolean;
  readonly rows: readonly (readonly [station: string, date: number])[];
  /** For each input, or group of inputs, a value and a Shapley value on each row. */
  readonly inputs: readonly {
    readonly name: string;
    /** The input whose `values` these are. */
    readonly shown: string;
    readonly values: readonly (number | null)[];
    readonly shapley: readonly number[];
  }[];
}

/** What a task found. Which keys it has follows from the kind of its action. */
export interface Done {
  readonly status: 'done';
  readonly seconds: number;
  /** For each fold, the RMSE of each candidate; null where it has none. */
  readonly errors?: readonly (readonly (number | null)[])[];
  readonly answer?: Json;
  readonly trainingRows?: number;
  readonly predictSeconds?: number;
  /** Spent on what only the report tells: training errors, importance and Shapley values. */
  readonly assessSeconds?: number;
  readonly coefficients?: readonly Coefficient[];
  readonly details?: FittedModel['details'];
  readonly importance?: ShuffledErrors;
  readonly state?: Json;
  readonly cautions?: readonly Diagnostic[];
  /** The errors on the training rows, or on a sample of them. */
  readonly training?: ErrorSums;
  readonly explanation?: Explanation;
}

export interface Refused {
  readonly status: 'skipped' | 'failed';
  readonly code?: string;
  readonly reason: string;
  /** The stack trace of a failure. */
  readonly stack?: string;
}

export type Outcome = Done | Refused;

export interface TaskResult {
  readonly outcome: Outcome;
  /** One for each row of the test spans, in their order; NaN where the model has none. */
  readonly estimates?: Float64Array;
}

/** A task on its way to an executor. */
export interface QueuedTask {
  readonly key: string;
  readonly task: Task;
  /** The hash of the code that is to do it. */
  readonly code: string;
  /** The records that its spans name, by hash. */
  readonly records: () => ReadonlyMap<string, StationRecord>;
  /** A rough guess of its length. */
  readonly seconds: number;
  /** Seconds after which it fails. */
  readonly timeout?: number;
}

/** A place where tasks run: this thread, a pool of threads, or other machines. */
export interface Executor {
  /** How many tasks it wants to hold at once. */
  readonly slots: number;
  /** The encoded result. A task that fails is a result too: this rejects only when the executor cannot go on. */
  execute(queued: QueuedTask): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** The result of a fit, from those of the tasks that shared its prediction. */
export function joinedResults(results: readonly Required<TaskResult>[]): Required<TaskResult> {
  const refused = results.find(({ outcome }) => outcome.status !== 'done');
  if (refused) return refused;
  const outcomes = results.map(({ outcome }) => outcome as Done);
  const estimates = new Float64Array(sum(results.map((result) => result.estimates.length)));
  let start = 0;
  for (const result of results) {
    estimates.set(result.estimates, start);
    start += result.estimates.length;
  }
  // The fit counts once, though each task made it.
  const further = sum(outcomes.slice(1).map(({ predictSeconds = 0 }) => predictSeconds));
  const [{ seconds, predictSeconds = 0 }] = outcomes;
  return {
    outcome: { ...outcomes[0], seconds: seconds + further, predictSeconds: predictSeconds + further },
    estimates,
  };
}

const HEAD_BYTES = 8;
const [ENCODER, DECODER] = [new TextEncoder(), new TextDecoder()];

/** A result as bytes: the length of the outcome and the number of estimates, the outcome as JSON, and the estimates. */
export function encodeResult({ outcome, estimates = new Float64Array() }: TaskResult): Uint8Array {
  const text = ENCODER.encode(JSON.stringify(outcome));
  const bytes = new Uint8Array(HEAD_BYTES + text.length + estimates.byteLength);
  new Uint32Array(bytes.buffer, 0, 2).set([text.length, estimates.length]);
  bytes.set(text, HEAD_BYTES);
  bytes.set(new Uint8Array(estimates.buffer, estimates.byteOffset, estimates.byteLength), HEAD_BYTES + text.length);
  return bytes;
}

export function failure(reason: string): Uint8Array {
  return encodeResult({ outcome: { status: 'failed', reason } });
}

/** Undefined where the bytes are cut short or damaged. */
export function decodeResult(bytes: Uint8Array): Required<TaskResult> | undefined {
  if (bytes.length < HEAD_BYTES) return undefined;
  const head = new DataView(bytes.buffer, bytes.byteOffset, HEAD_BYTES);
  const [textEnd, count] = [HEAD_BYTES + head.getUint32(0, true), head.getUint32(4, true)];
  if (bytes.length !== textEnd + 8 * count) return undefined;
  const estimates = new Float64Array(count);
  new Uint8Array(estimates.buffer).set(bytes.subarray(textEnd));
  try {
    return { outcome: JSON.parse(DECODER.decode(bytes.subarray(HEAD_BYTES, textEnd))), estimates };
  } catch {
    return undefined;
  }
}

export function concatenated(parts: readonly Uint8Array[]): Uint8Array {
  const all = new Uint8Array(sum(parts.map(({ length }) => length)));
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}

/** The encoded results that follow one another in these bytes. */
export function splitResults(bytes: Uint8Array): Uint8Array[] {
  const [view, parts] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), [] as Uint8Array[]];
  for (let start = 0; start + HEAD_BYTES <= bytes.length; ) {
    const end = start + HEAD_BYTES + view.getUint32(start, true) + 8 * view.getUint32(start + 4, true);
    parts.push(bytes.subarray(start, end));
    start = end;
  }
  return parts;
}
