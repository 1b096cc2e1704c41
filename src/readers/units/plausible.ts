import { warning } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import { isAuxiliary, isVariable, VARIABLES, type Variable } from '../../data/variables.js';
import { columnFix, refusal, unitFix } from '../messages.js';
import type { ValueColumn } from '../table/columns.js';
import type { ReadOptions } from '../table/options.js';
import { allLabels } from './infer.js';
import { isRadiation, type Spread, spreadOf, type TableValues } from './spread.js';
import type { Unit } from './units.js';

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
function leastClearness({ count, isYearRound }: Spread, isMonthly: boolean, isStrict: boolean): number {
  if (isStrict) return count >= 10 ? 0.4 : 0.2;
  if (isMonthly) return count >= 6 ? 0.21 : 0.06;
  return count >= 60 ? (isYearRound ? 0.3 : 0.235) : count >= 10 ? 0.06 : 0.01;
}

function radiationFault(table: TableValues, name: string, isStrict: boolean): 'high' | 'low' | undefined {
  const spread = spreadOf(table, name);
  const { count, median, high, highH0, isYearRound, meanAboveZero } = spread;
  if (count < (isStrict ? 1 : FEWEST_VALUES)) return undefined;
  if ((isStrict ? high : median) > (Number.isNaN(highH0) ? (isStrict ? 42 : 50) : highH0 + (isStrict ? 0 : 1)))
    return 'high';
  const h0 = Number.isNaN(highH0) ? (isYearRound ? 35 : isStrict ? 10 : highH0) : highH0;
  // A sensor that reads zero is broken, whatever its unit.
  const isAlive = median > 0 && meanAboveZero > 0;
  return isAlive && h0 > 5 && high / h0 < leastClearness(spread, table.stations[0].series.isMonthly, isStrict)
    ? 'low'
    : undefined;
}

function faultOf(table: TableValues, name: Variable, isStrict: boolean): 'high' | 'low' | undefined {
  if (isRadiation(name) && !isAuxiliary(name)) {
    // A latitude with the wrong sign is for quality control to tell.
    const stations = table.stations.map(({ series, latitude }) => ({ series, latitude: latitude && -latitude }));
    const fault = radiationFault(table, name, isStrict);
    return fault && (isStrict || fault === radiationFault({ ...table, stations }, name, false)) ? fault : undefined;
  }
  const { count, median, high } = spreadOf(table, name);
  const [least, most] = MEDIANS[name] ?? [-Infinity, Infinity];
  if (count < (isStrict ? 1 : FEWEST_VALUES)) return undefined;
  if ((isStrict ? high : median) > (isStrict && name === 'sunshine' ? 19 : most)) return 'high';
  // Relative sunshine, n/N, is not hours.
  const isShare =
    name === 'sunshine' && median > 0.2 && high <= 1 && count >= (table.stations[0].series.isMonthly ? 12 : 60);
  if (isStrict && name === 'sunshine' && count >= 6 && high < 3) return 'low';
  return (median < least && median !== 0) || isShare ? 'low' : undefined;
}

/**
 * Stops where most of a column, now in tidy units, cannot be in the unit that was read or inferred for it. A unit on trial
 * must do better than that: it must be likely.
 */
export function checkPlausible(
  table: TableValues,
  columns: readonly ValueColumn[],
  units: ReadonlyMap<string, Unit>,
  { doubted = [], notify }: ReadOptions,
): void {
  if (table.stations.length === 0) return;
  for (const { name, header, unitBasis, isOptional } of columns) {
    if (!isVariable(name) || (unitBasis === 'given' && !doubted.includes(name))) continue;
    const fault = faultOf(table, name, doubted.includes(name));
    if (!fault) continue;
    const { median, high } = spreadOf(table, name);
    const [words, value] =
      fault === 'high' ? ['its usual value is', median] : ['its highest values are only about', high];
    const place =
      isRadiation(name) && table.stations.some(({ latitude }) => latitude !== undefined) ? ' at this latitude' : '';
    const text = `${table.file}: the column "${header}" is too ${fault} for ${name} in ${units.get(name)?.label}${place}: ${words} ${Number(value.toPrecision(3))} ${VARIABLES[name].unit}.`;
    // A provider's unit is certain, and one autumn on the coast of Alaska is this dark.
    if (unitBasis === 'provider' && fault === 'low' && isRadiation(name) && !isOptional && !doubted.includes(name)) {
      notify?.(warning('low-radiation', `${text} It is read in the provider's unit all the same.`));
      continue;
    }
    if (isOptional) {
      notify?.(
        warning(
          'column-left-out',
          say`${text} It is not read; ${use('units', undefined, { subject: name })} gives its unit.`,
        ),
      );
      for (const { series } of table.stations) series.columns.delete(name);
      continue;
    }
    const { factor = 1, offset = 0 } = units.get(name) ?? {};
    const raw = Number(((median - offset) / factor).toPrecision(6));
    // Where one value fills most of a column, it may be a code.
    const isCode = median === (fault === 'high' ? high : spreadOf(table, name).low);
    const fixes = allLabels(name, table).map((label) => unitFix(name, label));
    if (isCode) fixes.push([{ option: 'missing', value: String(raw) }]);
    throw refusal('implausible-unit', text, [...fixes, columnFix(name, 'none')]);
  }
}
