import * as z from 'zod/mini';
import { fault } from '../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../common/diagnostics/phrase.js';
import { InputError, messageOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { validated } from '../config/validate.js';
import type { Resolution, Station } from '../data/dataset.js';
import type { Validation } from '../engine/validation.js';
import type { Calibration } from '../evaluation/conformal.js';
import type { Period } from '../evaluation/periods.js';
import type { SavedFeatureIndices, SavedFeatureStates } from '../features/stored.js';
import { measuredBehind } from '../models/inputs.js';
import type { Coefficient, FittedModel, Json, Settings } from '../models/model.js';
import type { ModelSpec } from '../models/registry.js';
import type { FileSystem } from '../readers/file-system.js';
import type { Geometry } from '../solar/geometry.js';

export const MODEL_FORMAT = 'heliobench-model';
export const MODEL_VERSION = 1;

export interface SavedFit extends SavedFeatureIndices {
  /** ALL for a fit that applies anywhere. */
  readonly station: string;
  readonly settings: Settings;
  readonly coefficients?: readonly Coefficient[];
  readonly details?: FittedModel['details'];
  /** `ranges` has the least and the greatest value of each variable behind the inputs. */
  readonly training: {
    readonly years: string;
    readonly rows: number;
    readonly ranges: Readonly<Record<string, readonly [number, number]>>;
    /** The calendar months (1 to 12) that the training rows lie in or near. Older files lack it. */
    readonly months?: readonly number[];
    /** The runs of months that have training rows, in days since 1970-01-01. Older files lack it. */
    readonly periods?: readonly Period[];
  };
  /** Of estimates for training rows that were held out in turn, in MJ/m²/day. */
  readonly validation?: Validation;
  readonly calibration?: Calibration;
  /** The model's own, with any scaling. */
  readonly state: Json;
}

/** A fitted model as plain data: the content of a model file. */
export interface SavedModel extends SavedFeatureStates {
  readonly format: typeof MODEL_FORMAT;
  readonly version: number;
  readonly heliobench: string;
  readonly label: string;
  readonly model: ModelSpec;
  readonly resolution: Resolution;
  readonly geometry: Geometry;
  readonly qc: boolean;
  readonly clip: boolean;
  /** It was fitted to data that no instrument measured. */
  readonly simulated: boolean;
  readonly units: Readonly<Record<string, string>>;
  readonly stations: readonly Station[];
  readonly fits: readonly SavedFit[];
}

const numbers = z.array(z.number());
/** What `predict` relies on. */
const shape = z.object({
  label: z.string(),
  model: z.object({ id: z.string(), definition: z.optional(z.object({ formula: z.string() })) }),
  resolution: z.enum(['daily', 'monthly']),
  geometry: z.enum(['cooper', 'fao56']),
  qc: z.boolean(),
  clip: z.boolean(),
  stations: z.array(z.object({ id: z.string(), latitude: z.number() })),
  fits: z
    .array(
      z.object({
        station: z.string(),
        settings: z.object({
          inputs: z.array(z.string()),
          target: z.enum(['radiation', 'clearness']),
          params: z.object({}),
        }),
        training: z.object({
          ranges: z.record(z.string(), numbers),
          periods: z.optional(z.array(z.tuple([z.number(), z.number()]))),
        }),
        calibration: z.optional(z.object({ factors: numbers, floor: z.number(), scores: numbers })),
      }),
    )
    .check(z.minLength(1)),
});

export function damagedModel(name: string, error: unknown): InputError {
  const anew = byAudience({ command: 'make it anew with "heliobench fit"', page: 'fit and save it anew' });
  const text = say`${name} is damaged or cut short (${messageOf(error)}). Copy it again, or ${anew}.`;
  return new InputError(fault('damaged-model', text, { place: { file: name } }));
}

/** The measured variables that a saved model was fitted with. */
export function inputsOf({ fits }: SavedModel): string[] {
  return measuredBehind(fits.flatMap(({ settings }) => settings.inputs));
}

/** PowerShell and Notepad may have turned the file into UTF-16. Its first character is ASCII, or the mark. */
function textOf(bytes: Uint8Array): string {
  const [isLittle, isBig] = [bytes[0] === 0xff || bytes[1] === 0, bytes[0] === 0xfe || bytes[0] === 0];
  return new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** A model file's content, checked. Nothing in it is ever run as code. */
export function checkedModel(files: FileSystem, source: string | SavedModel): SavedModel {
  const name = typeof source === 'string' ? source : 'the model';
  const text = typeof source === 'string' ? textOf(files.readFile(source, LIMITS.wholeFileBytes)) : undefined;
  const place = { file: name };
  const which = byAudience({ command: 'that "heliobench fit" wrote, before the data files', page: 'that you saved' });
  const foreignFile = (): InputError =>
    new InputError(fault('not-a-model', say`${name} is not a saved model. Give the file ${which}.`, { place }));
  if (text !== undefined && !/^\s*(\{|$)/.test(text)) throw foreignFile();
  let saved: SavedModel;
  try {
    saved = text === undefined ? source : JSON.parse(text);
  } catch (error) {
    throw damagedModel(name, error);
  }
  if (saved?.format !== MODEL_FORMAT) throw foreignFile();
  if (saved.version > MODEL_VERSION) {
    const words = `${name} has format version ${saved.version}, and this heliobench reads up to ${MODEL_VERSION}. Upgrade it.`;
    throw new InputError(fault('newer-model', words, { place, values: { version: saved.version } }));
  }
  try {
    validated(shape, saved);
  } catch (error) {
    throw damagedModel(name, error);
  }
  return saved;
}

/** Refuses a path that holds anything but an earlier model. */
export function checkModelPath(
  files: FileSystem & { peek?(path: string, bytes: number): Uint8Array },
  path: string,
): void {
  const text = files.exists(path) ? textOf(files.peek?.(path, 200) ?? new Uint8Array()) : '';
  if (text !== '' && !text.includes(MODEL_FORMAT))
    throw new InputError(
      fault('file-exists', say`${path} exists, and is not a saved model. Choose another ${use('out')}.`, {
        place: { file: path },
      }),
    );
}

/** A key to a line: the head can be read by eye, and the long state does not swell. */
export function modelFile({ fits, ...head }: SavedModel): string[] {
  const lines = (value: object, indent: string): string =>
    Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .map(([key, item]) => `${indent}"${key}": ${JSON.stringify(item)}`)
      .join(',\n');
  const body = fits.map((fit, at) => `${at > 0 ? ',' : ''}\n    {\n${lines(fit, '      ')}\n    }`);
  return [`{\n${lines(head, '  ')},\n  "fits": [`, ...body, '\n  ]\n}\n'];
}
