import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import type { ReadPlan } from '../../readers/plan.js';
import { COORDINATES, type Coordinate } from '../../readers/text/coordinates.js';
import { typedCoordinate, typedPosition } from '../../readers/text/typed.js';
import { type State, type TypedPosition, WHOLE_FILE } from './state.js';

export interface Understood {
  readonly site: { [Name in Coordinate]?: number };
  readonly faults: { [Name in Coordinate]?: Diagnostic };
  /** The field that holds both the latitude and the longitude. */
  readonly pairIn?: Coordinate;
}

export function understood(position: TypedPosition = {}): Understood {
  const { site, faults }: Understood = { site: {}, faults: {} };
  for (const name of COORDINATES.filter((own) => position[own]?.trim())) {
    const typed = typedCoordinate(name, position[name] ?? '');
    if ('value' in typed) site[name] = typed.value;
    else faults[name] = typed.fault;
  }
  for (const pairIn of ['latitude', 'longitude'] as const) {
    const pair = faults[pairIn] && typedPosition(position[pairIn] ?? '');
    if (pair && 'value' in pair)
      return { site: { ...site, ...pair.value }, faults: { altitude: faults.altitude }, pairIn };
  }
  return { site, faults };
}

/** The files that hold a station, each with the station's key among that file's positions. */
export function keysOf(plans: readonly ReadPlan[], id: string): Map<string, string> {
  const isAlone = (file: string): boolean =>
    plans.every(({ source, stations }) => source !== file || stations.every((other) => other === id));
  const own = plans.filter(({ stations }) => stations.includes(id));
  return new Map(own.map(({ source, isIdMadeUp }) => [source, isIdMadeUp && isAlone(source) ? WHOLE_FILE : id]));
}

/** What was typed for a station, in any of its files. The first file holds over the others, as it does in reading. */
export function typedFor({ files }: State, keys: ReadonlyMap<string, string>): TypedPosition {
  const own = files.filter(({ file }) => keys.has(file.name)).reverse();
  const ofStation = own.map(({ file, positions }) => positions.get(keys.get(file.name) as string));
  return Object.assign({}, ...ofStation, ...own.map(({ positions }) => positions.get(WHOLE_FILE)));
}
