import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import type { DataSource } from '../../config/data-schema.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import { stemOf } from '../../readers/source.js';
import type { Call } from '../engine/messages.js';
import type { ReadData, Top } from '../engine/preview.js';
import { type Change, withChanges } from './choices.js';
import { keysOf, typedFor, understood } from './positions.js';
import { type HeldFile, type State, shownOf, WHOLE_FILE } from './state.js';

/** The data as the user has given it, and as the engine reads it. */
export interface Inputs {
  /** For the names of results. */
  readonly name: string;
  readonly files: readonly File[];
  readonly data: DataSource;
  /** The call that reads them. */
  readonly call: Call<'preview'>;
  readonly isReading: boolean;
  readonly tops: readonly Top[];
  readonly fault?: Diagnostic;
  /** The last successful reading of these files. */
  readonly read?: ReadData;
  /** The stations whose latitude is missing. */
  readonly unplaced: readonly string[];
  /** The stations with a typed coordinate that was not understood. */
  readonly misplaced: readonly string[];
  /** Whether any station has measured radiation. It is true until the files are read. */
  readonly hasRadiation: boolean;
  readonly hasSeveralStations: boolean;
}

function entryOf({ file, choices, positions }: HeldFile, changes: readonly Change[] = []): string | object {
  const options = { ...withChanges(choices, changes), ...understood(positions.get(WHOLE_FILE)).site };
  return Object.keys(options).length > 0 ? { file: file.name, ...options } : file.name;
}

/** The experiment's `data`, without the variables in `leftOut`. The engine checks it against the schema. */
export function dataOf({ files, choices }: State, leftOut: readonly string[] = []): DataSource {
  const having = (role: HeldFile['role']): HeldFile[] => files.filter((held) => held.role === role);
  const records = having('records');
  const series = SERIES_PROVIDERS.map(({ id }) => [id, having(id).map((held) => entryOf(held))] as const);
  const stations = [...new Map(records.flatMap(({ positions }) => [...positions]))]
    .map(([station, position]) => ({ station, ...understood(position).site }))
    .filter((entry) => entry.station !== WHOLE_FILE && Object.keys(entry).length > 1);
  const unread = leftOut.flatMap((subject): Change[] => [
    { option: 'columns', subject, value: 'none' },
    { option: 'units', subject },
  ]);
  return {
    files: records.map((held) => entryOf(held, unread)),
    ...Object.fromEntries(series.filter(([, entries]) => entries.length > 0)),
    ...(stations.length > 0 && { stations }),
    ...choices.preview,
    ...(records.some(({ origin }) => origin === 'sample') && { simulated: true }),
  } as DataSource;
}

export function inputsOf(state: State): Inputs {
  const files = state.files.filter(({ role }) => role !== 'estimates').map(({ file }) => file);
  const data = dataOf(state);
  const call: Call<'preview'> = { name: 'preview', input: data, files };
  const shown = shownOf(state.outcomes.preview, call);
  const read = shown.result?.data;
  const typed = (read?.dataset ?? []).map(({ station }) => ({
    station,
    ...understood(typedFor(state, keysOf(read?.plans ?? [], station.id))),
  }));
  const idsWhere = (holds: (one: (typeof typed)[number]) => boolean): string[] =>
    typed.filter(holds).map(({ station }) => station.id);
  const isReading = files.length > 0 && (shown.isOutOfDate || !shown.call);
  return {
    name: stemOf(state.files.find(({ role }) => role === 'records')?.file.name ?? ''),
    ...{ files, data, call, read, isReading },
    tops: shown.result?.tops ?? [],
    fault: isReading ? undefined : (shown.fault ?? shown.result?.fault),
    unplaced: idsWhere(({ station, site }) => !Number.isFinite(site.latitude ?? station.latitude)),
    misplaced: idsWhere(({ faults }) => Object.values(faults).some(Boolean)),
    hasRadiation: read?.dataset.some(({ columns }) => columns.get('radiation')?.some(Number.isFinite)) ?? true,
    hasSeveralStations: (read?.dataset.length ?? 0) > 1,
  };
}
