import { type Diagnostic, warning } from '../common/diagnostics/diagnostic.js';
import { say, type Text, use } from '../common/diagnostics/phrase.js';
import { listed } from '../common/wording.js';

const MOST_NAMED = 5;

/** The cautions that concern some of the stations, each worded for a list of them. */
const AT_STATIONS = {
  'assumed-altitude': (stations: string): Text =>
    say`The altitude of ${stations} is not known, so world assumes low ground. In the mountains its estimates are then much too low. Give the altitude with ${use('altitude')} or ${use('stations')}.`,
  'unfamiliar-climate': (stations: string): Text =>
    `The climate at ${stations} is unlike the climates that world was trained on, so its errors there may be large. A few weeks of measurements, or a satellite series, would correct it.`,
  'unfamiliar-region': (stations: string): Text =>
    `world was trained on almost no stations in the region of ${stations}. In such regions its mean has been about 10% too high or too low, and at worst over 20%. A few weeks of measurements, or a satellite series, would correct it.`,
  'seen-in-pretraining': (stations: string): Text =>
    `The pretraining data of world includes these years at ${stations}, so this is no fair test: errors at other stations may be larger.`,
} as const;

type Code = keyof typeof AT_STATIONS;

/** One caution for all of these stations; none where there are none. */
export function cautionAt(code: Code, stations: readonly string[]): Diagnostic[] {
  if (stations.length === 0) return [];
  const place = stations.length === 1 ? { station: stations[0] } : {};
  return [warning(code, AT_STATIONS[code](listed(stations, MOST_NAMED)), { place, values: { stations } })];
}

/** The cautions of many fits, each once. Those that differ only in their stations become one. */
export function mergedCautions(cautions: readonly Diagnostic[]): Diagnostic[] {
  const isAtStations = ({ code, values }: Diagnostic): boolean =>
    Object.hasOwn(AT_STATIONS, code) && Array.isArray(values.stations);
  const groups = new Map<string, Diagnostic[]>();
  for (const caution of cautions) {
    const key = JSON.stringify(isAtStations(caution) ? caution.code : caution.parts);
    groups.set(key, [...(groups.get(key) ?? []), caution]);
  }
  return [...groups.values()].flatMap((group) =>
    isAtStations(group[0])
      ? cautionAt(group[0].code as Code, [...new Set(group.flatMap(({ values }) => values.stations as string[]))])
      : [group[0]],
  );
}
