import type { SeriesId } from '../../features/providers.js';
import type { Coordinate } from '../../readers/text/coordinates.js';
import type { Call, CallName, Outcome } from '../engine/messages.js';
import type { ModelFacts } from '../engine/saved-models.js';
import { type Change, type Choices, withChanges } from './choices.js';

/** A station's coordinates, as they were typed. */
export type TypedPosition = { readonly [Name in Coordinate]?: string };

/** The key of a position that holds for a whole file. An id that was made up from a file's name is never a key. */
export const WHOLE_FILE = '';

/** A file with all that the user has said of it, so that the two come and go together. */
export interface HeldFile {
  /** No two have the same name. */
  readonly file: File;
  readonly role: 'records' | 'estimates' | SeriesId;
  readonly origin?: 'pasted' | 'sample';
  /** The earlier file whose name it came with. */
  readonly namesake?: File;
  readonly choices: Choices;
  /** By the ids of its stations. */
  readonly positions: ReadonlyMap<string, TypedPosition>;
}

interface ModelFile {
  readonly file: File;
  readonly facts: ModelFacts;
}

/** The calls that have options of their own, and whose outcomes are kept. */
export type StepName = 'preview' | 'compare' | 'fillGaps' | 'fitModel' | 'estimate';

/** All that the page remembers. Whatever else it shows is derived from this. */
export interface State {
  readonly files: readonly HeldFile[];
  readonly model?: ModelFile;
  readonly choices: { readonly [Step in StepName]?: Choices };
  readonly outcomes: { readonly [Step in StepName]?: Outcome<Step> };
}

export const EMPTY: State = { files: [], choices: {}, outcomes: {} };

export type Action =
  | ({ readonly type: 'add'; readonly files: readonly File[] } & Pick<HeldFile, 'role' | 'origin'>)
  | { readonly type: 'remove'; readonly names: readonly string[] }
  /** A corrected file takes the name and the choices of its namesake. */
  | { readonly type: 'replace'; readonly name: string }
  | { readonly type: 'chooseForFiles'; readonly names: readonly string[]; readonly changes: readonly Change[] }
  | {
      readonly type: 'place';
      /** The names of the station's files, each with the station's key in that file. */
      readonly keys: ReadonlyMap<string, string>;
      readonly position: TypedPosition;
    }
  | { readonly type: 'chooseForStep'; readonly step: StepName; readonly changes: readonly Change[] }
  | { readonly type: 'loadModel'; readonly model?: ModelFile }
  | { readonly type: 'end'; readonly outcome: Outcome<StepName> };

/** The file under a name that no other has: `daily (2).csv` beside `daily.csv`. */
function namedApart(file: File, others: readonly { readonly file: File }[]): File {
  const taken = new Set(others.map((other) => other.file.name));
  let free = file.name;
  for (let count = 2; taken.has(free); count++)
    free = file.name.replace(/(\.\w{1,5})?(\.gz)?$/, (end) => ` (${count})${end}`);
  return free === file.name ? file : new File([file], free);
}

function withAdded(state: State, { files, role, origin }: Action & { type: 'add' }): State {
  // Simulated and real records are never mixed.
  const isFresh = role === 'records' && (origin === 'sample' || state.files.some((own) => own.origin === 'sample'));
  const before = isFresh ? { ...EMPTY, model: state.model } : state;
  const held = [...before.files];
  for (const given of files) {
    const namesake = held.find((own) => !origin && own.role === role && own.file.name === given.name)?.file;
    const file = namedApart(given, state.model ? [...held, state.model] : held);
    held.push({ file, role, origin, namesake, choices: {}, positions: new Map() });
  }
  return { ...before, files: held };
}

/** The steps' choices, such as test years, are about the records, and go with the last of them. */
function withFiles(state: State, files: readonly HeldFile[]): State {
  return files.some(({ role }) => role === 'records') ? { ...state, files } : { ...EMPTY, model: state.model };
}

function withReplaced(state: State, name: string): State {
  const newer = state.files.find(({ file }) => file.name === name);
  if (!newer || !state.files.some(({ file }) => file === newer.namesake)) return state;
  const corrected = (held: HeldFile): HeldFile =>
    held.file === newer.namesake ? { ...held, file: new File([newer.file], held.file.name) } : held;
  return withFiles(state, state.files.filter((held) => held !== newer).map(corrected));
}

function withPosition(held: HeldFile, key: string | undefined, position: TypedPosition): HeldFile {
  if (key === undefined) return held;
  // What was typed for the whole file would hold over what is now typed for one of its stations.
  const ofFile = Object.entries(held.positions.get(WHOLE_FILE) ?? {}).filter(([name]) => !(name in position));
  const positions = new Map(held.positions).set(WHOLE_FILE, Object.fromEntries(ofFile));
  return { ...held, positions: positions.set(key, { ...positions.get(key), ...position }) };
}

export function hasSameFiles(one: Pick<Call, 'files'>, other: Pick<Call, 'files'>): boolean {
  return one.files.length === other.files.length && one.files.every((file, at) => file === other.files[at]);
}

/** What was last read from the same files outlasts a wrong choice, so that its controls stay and can undo it. */
function withOutcome(state: State, outcome: Outcome<StepName>): State {
  const outcomes = { ...state.outcomes, [outcome.call.name]: outcome };
  const [before, { preview }] = [state.outcomes.preview, outcomes];
  if (before && preview?.result && !preview.result.data && hasSameFiles(before.call, preview.call))
    outcomes.preview = { ...preview, result: { ...preview.result, data: before.result?.data } };
  return { ...state, outcomes };
}

export function reduce(state: State, action: Action): State {
  const eachFile = (change: (held: HeldFile) => HeldFile): State => withFiles(state, state.files.map(change));
  switch (action.type) {
    case 'add':
      return action.files.length > 0 ? withAdded(state, action) : state;
    case 'remove':
      return withFiles(
        // The stations that were selected may have been in these files.
        { ...state, choices: { ...state.choices, preview: {} } },
        state.files.filter(({ file }) => !action.names.includes(file.name)),
      );
    case 'replace':
      return withReplaced(state, action.name);
    case 'chooseForFiles':
      return eachFile((held) =>
        action.names.includes(held.file.name) ? { ...held, choices: withChanges(held.choices, action.changes) } : held,
      );
    case 'place':
      return eachFile((held) => withPosition(held, action.keys.get(held.file.name), action.position));
    case 'chooseForStep': {
      const { step, changes } = action;
      return { ...state, choices: { ...state.choices, [step]: withChanges(state.choices[step] ?? {}, changes) } };
    }
    case 'loadModel': {
      // A station's fit was chosen among those of the model before.
      const without = (step: StepName): Choices => withChanges(state.choices[step] ?? {}, [{ option: 'useStation' }]);
      const choices = { ...state.choices, fillGaps: without('fillGaps'), estimate: without('estimate') };
      const model = action.model && { ...action.model, file: namedApart(action.model.file, state.files) };
      return { ...state, model, choices };
    }
    case 'end':
      return withOutcome(state, action.outcome);
  }
}

export function isSameCall(one: Call, other: Call): boolean {
  return hasSameFiles(one, other) && JSON.stringify(one.input) === JSON.stringify(other.input);
}

export type Shown<Name extends CallName> = Partial<Outcome<Name>> & { readonly isOutOfDate: boolean };

/**
 * What may be shown of an outcome, now that the page would make `call`: nothing of other files, and no error of other
 * settings. A result of other settings stays, and is marked.
 */
export function shownOf<Name extends CallName>(outcome: Outcome<Name> | undefined, call: Call<Name>): Shown<Name> {
  if (!outcome || !hasSameFiles(outcome.call, call)) return { isOutOfDate: false };
  const isOutOfDate = !isSameCall(outcome.call, call);
  return isOutOfDate && outcome.fault ? { isOutOfDate: false } : { ...outcome, isOutOfDate };
}
