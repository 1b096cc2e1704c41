import { InputError } from '../../common/errors.js';
import { listed } from '../../common/wording.js';
import { isAuxiliary, isVariable, VARIABLES, type Variable } from '../../data/variables.js';
import type { ValueColumn } from '../table/columns.js';
import { type Evidence, isRadiation, type Spread, spreadOf } from './spread.js';
import { type Unit, unitLabels } from './units.js';

/** With fewer values, each is left to quality control. */
const FEWEST_VALUES = 3;

/** Where the middle one of a column's values must lie, in tidy units. */
const MEDIANS: Readonly<Partial<Record<Variable, readonly [low: number, high: number]>>> = {
  sunshine: [0, 24],
  tmax: [-80, 55],
  tmin: [-85, 45],
  tmean: [-80, 50],
  lst: [-90, 75],
  rh: [1.05, 105],
  rain: [0, 400],
  cloud: [0, 9],
  pressure: [300, 1100],
  vpd: [0, 8],
  wind: [0, 15],
  wind_height: [0.5, 100],
  diffuse: [0, 25],
};

/** The clearness that the best days must reach: the longer the record, the surer it has a fine one. */
function leastClearness({ count, isYearRound }: Spread, isMonthly: boolean): number {
  if (isMonthly) return count >= 6 ? 0.21 : 0.06;
  return count >= 60 ? (isYearRound ? 0.3 : 0.235) : count >= 10 ? 0.06 : 0.01;
}

function radiationFault(evidence: Evidence, name: string): 'high' | 'low' | undefined {
  const spread = spreadOf(evidence, name);
  const { count, median, high, highH0, isYearRound, meanAboveZero } = spread;
  if (count < FEWEST_VALUES) return undefined;
  if (median > (Number.isNaN(highH0) ? 50 : highH0 + 1)) return 'high';
  const h0 = Number.isNaN(highH0) && isYearRound ? 35 : highH0;
  // A sensor that reads zero is broken, whatever its unit.
  const isAlive = median > 0 && meanAboveZero > 0;
  return isAlive && h0 > 5 && high / h0 < leastClearness(spread, evidence.stations[0].series.isMonthly)
    ? 'low'
    : undefined;
}

function faultOf(evidence: Evidence, name: Variable): 'high' | 'low' | undefined {
  if (isRadiation(name) && !isAuxiliary(name)) {
    // A latitude with the wrong sign is for quality control to tell.
    const stations = evidence.stations.map(({ series, latitude }) => ({ series, latitude: latitude && -latitude }));
    const fault = radiationFault(evidence, name);
    return fault && fault === radiationFault({ ...evidence, stations }, name) ? fault : undefined;
  }
  const { count, median, high } = spreadOf(evidence, name);
  const [least, most] = MEDIANS[name] ?? [-Infinity, Infinity];
  if (count < FEWEST_VALUES) return undefined;
  if (median > most) return 'high';
  // Relative sunshine, n/N, is not hours.
  const isShare =
    name === 'sunshine' && median > 0.2 && high <= 1 && count >= (evidence.stations[0].series.isMonthly ? 12 : 60);
  return (median < least && median !== 0) || isShare ? 'low' : undefined;
}

/** Stops where most of a column, now in tidy units, cannot be in the unit that was read or inferred for it. */
export function checkPlausible(
  evidence: Evidence,
  columns: readonly ValueColumn[],
  units: ReadonlyMap<string, Unit>,
  onNote: (note: string) => void,
): void {
  if (evidence.stations.length === 0) return;
  for (const { name, header, isUnitGiven, isOptional } of columns) {
    if (!isVariable(name) || isUnitGiven) continue;
    const fault = faultOf(evidence, name);
    if (!fault) continue;
    if (isOptional) {
      onNote(
        `${evidence.file}: the column "${header}" is too ${fault} for ${name} in ${units.get(name)?.label}, and is not read.`,
      );
      for (const { series } of evidence.stations) series.columns.delete(name);
      continue;
    }
    const { median, high } = spreadOf(evidence, name);
    const [words, value] =
      fault === 'high' ? ['its usual value is', median] : ['its highest values are only about', high];
    const place =
      isRadiation(name) && evidence.stations.some(({ latitude }) => latitude !== undefined) ? ' at this latitude' : '';
    throw new InputError(
      `${evidence.file}: the column "${header}" is too ${fault} for ${name} in ${units.get(name)?.label}${place}: ${words} ${Number(value.toPrecision(3))} ${VARIABLES[name].unit}. ` +
        `Give --unit ${name}=… with one of ${listed(unitLabels(name), 12)}, which may start with 0.1; --missing names a code for a missing value, and --column ${name}=none leaves it out.`,
    );
  }
}
