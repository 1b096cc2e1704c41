import type { Variable } from '../../data/variables.js';
import { columnFix, refusal, unitFix } from '../messages.js';
import type { Basis, Choice } from '../plan.js';
import type { ValueColumn } from '../table/columns.js';
import { isRadiation, type Spread, spreadOf, type TableValues } from './spread.js';
import { CLOUD_CODE } from './tidy-units.js';
import { type Unit, unit, unitLabels } from './units.js';

/** The h0 that a year's best days reach, at any latitude, in MJ/m²/day. */
const SUMMER_H0 = 41;
/** No day on Earth has more, in MJ/m². */
const MOST_RADIATION = 50;
const DAYS_IN_A_MONTH = 30.44;
/** Few places have more, in mm a day, and those that do record decimals. */
const HEAVY_RAIN = 12;
const PRESSURE_FLOORS = [
  [20_000, 'Pa'],
  [110, 'hPa'],
  [40, 'kPa'],
  [15, 'inHg'],
] as const;

/** The units in which the best days have a clearness that the sky allows. */
function radiationUnits(
  spread: Spread,
  { stations, step }: TableValues,
  { name, header, period }: ValueColumn,
): Unit[] {
  const isTidyName = header.toLowerCase() === name;
  const { isMonthly } = stations[0].series;
  const totals = isMonthly && period !== 'day' ? ['MJ/m²/month', 'kWh/m²/month'] : [];
  // With a row an hour, Wh/m² and W/m² are the same numbers.
  const labels = [...unitLabels('radiation'), ...totals].filter((label) => step !== 3600 || !label.includes('Wh'));
  const units = labels.map((label) => unit('radiation', label));
  const h0 = Number.isNaN(spread.highH0) ? (spread.isYearRound ? SUMMER_H0 : Number.NaN) : spread.highH0;
  const isLong = spread.count >= (isMonthly ? 12 : 60);
  const [least, most] = isLong ? [isMonthly ? 0.35 : spread.isYearRound ? 0.5 : 0.4, 0.9] : [0.25, 0.95];
  const fitting = units.filter(({ factor, per }) => {
    const scale = per === 'month' ? 1 / DAYS_IN_A_MONTH : per === 'power' && step ? step / 86_400 : 1;
    const best = spread.high * factor * scale;
    return Number.isNaN(h0) ? best > 1 && best < MOST_RADIATION : best / h0 >= least && best / h0 <= most;
  });
  const monthTotals = period === 'month' ? fitting.filter(({ per }) => per === 'month') : [];
  if (monthTotals.length > 0) return monthTotals;
  if (step || spread.high > MOST_RADIATION) return fitting;
  // Dull days in MJ/m² look like fine ones in kWh/m², so only a whole year tells against the usual unit.
  const isDoubtful = isLong && spread.isYearRound && (!isTidyName || fitting.length === 1);
  return isDoubtful && !fitting.includes(units[0]) && fitting.length > 0 ? fitting : [units[0]];
}

function temperatureLabel(table: TableValues, columns: readonly ValueColumn[]): string {
  const spreads = columns.filter(({ name }) => /^t(max|min|mean)$/.test(name)).map(({ name }) => spreadOf(table, name));
  const some = spreads.filter(({ count }) => count > 0);
  if (some.length === 0 || some.every(({ high, median }) => high <= 55 || median < 35)) return '°C';
  if (some.every(({ low, high }) => low > 200 && high < 335 && high - low < 70)) return 'K';
  return some.some(({ high }) => high > 130) ? '0.1 °C' : '°F';
}

function sunshineLabels({ high, count }: Spread, { stations, step }: TableValues): string[] {
  if (high <= 24) return ['h'];
  // Nowhere do the sunniest months have so few hours, so these are percentages of the day length.
  if (stations[0].series.isMonthly && high <= 100 && count >= 6) return [];
  if (stations[0].series.isMonthly) return high <= 744 ? ['h/month'] : [];
  if (high > 1440) return high <= 86_400 ? ['s'] : [];
  if (high > 240 || step) return ['min'];
  return count >= 60 && high > 100 && high < 170 ? ['0.1 h'] : ['min', '0.1 h'];
}

function cloudLabel(table: TableValues): string {
  const { high, isWhole } = spreadOf(table, 'cloud', CLOUD_CODE);
  return high > 10 ? '%' : high > 9 ? 'tenths' : high <= 1 && !isWhole ? 'fraction' : 'oktas';
}

/** The deficit cannot pass the saturation vapour pressure of the warmest hour (FAO-56, equation 11). */
function deficitLabel({ median, high }: Spread, table: TableValues, temperatures: string): string {
  const { factor, offset = 0 } = unit('tmax', temperatures);
  const celsius = (name: string): number => factor * spreadOf(table, name).high + offset;
  const warmest = [celsius('tmax'), celsius('tmean') + 8].find(Number.isFinite) ?? 42;
  return median > 50 ? 'Pa' : high > 0.6108 * Math.exp((17.27 * warmest) / (warmest + 237.3)) ? 'hPa' : 'kPa';
}

/** A month's rain with no unit is its total, unless the header or the small values say that it is per day. */
function isRainTotal({ period, header }: ValueColumn, { meanAboveZero, high }: Spread): boolean {
  return period ? period === 'month' : meanAboveZero > 20 || (header !== 'rain' && high > 30);
}

function candidates(table: TableValues, column: ValueColumn, spread: Spread, temperatures: string): Unit[] {
  const name = column.name as Variable;
  const { isMonthly } = table.stations[0].series;
  const labels = (): string[] => {
    if (name === 'sunshine') return sunshineLabels(spread, table);
    if (name === 'rh') return [spread.high <= 1.05 && spread.high > 0 ? 'fraction' : '%'];
    if (name === 'cloud') return [cloudLabel(table)];
    if (name === 'pressure') return [PRESSURE_FLOORS.find(([floor]) => spread.median > floor)?.[1] ?? 'hPa'];
    if (name === 'vpd') return [deficitLabel(spread, table, temperatures)];
    if (name === 'wind' && /run/i.test(column.header) && temperatures === '°C') return ['km/day'];
    if (name === 'wind' || name === 'wind_height') return [unitLabels(name)[0]];
    if (name === 'lst') return [spread.median > 200 ? 'K' : temperatures];
    if (name !== 'rain') return [temperatures];
    // Reanalyses, which use kelvin, give rain in metres or as a rate.
    if (temperatures === 'K' && spread.meanAboveZero < 0.05) {
      if (isMonthly || table.step || spread.count < 60) return ['mm', 'm', 'mm/s'];
      return [spread.meanAboveZero < 4e-4 ? 'mm/s' : 'm'];
    }
    const isTooWet = !isMonthly && !table.step && spread.isWhole && spread.count >= 200 && spread.mean > HEAVY_RAIN;
    if (temperatures === '0.1 °C' || isTooWet) return ['mm', '0.1 mm'];
    if (temperatures === '°F')
      return isMonthly || table.step ? ['mm', 'inch'] : [spread.meanAboveZero > 1.5 ? 'mm' : 'inch'];
    return [isMonthly && isRainTotal(column, spread) ? 'mm/month' : isMonthly ? 'mm/day' : 'mm'];
  };
  if (isRadiation(name)) return radiationUnits(spread, table, column);
  return labels().map((label) => unit(name, label));
}

/** In a table of months, an amount whose unit names no period may be the month's total. */
function withPeriod({ name, period }: ValueColumn, stated: Unit, { high }: Spread): Unit {
  const isTotal =
    (name === 'rain' && period !== 'day') ||
    (name === 'sunshine' && high * stated.factor > 24) ||
    (isRadiation(name) && high * stated.factor > MOST_RADIATION);
  return isTotal && !stated.per ? { ...stated, label: `${stated.label}/month`, per: 'month' } : stated;
}

export interface UnitChoice extends Choice {
  readonly unit: Unit;
}

/** The unit of each variable: as stated, or else the only one that its values allow. */
export function inferUnits(table: TableValues, columns: readonly ValueColumn[]): Map<string, UnitChoice> {
  const stated = columns.find(({ name, unit: own }) => /^t(max|min|mean)$/.test(name) && own)?.unit?.label;
  const unstated = columns.filter((column) => !column.unit);
  const temperatures = unstated.some(({ name }) => /^t(max|min|mean)$/.test(name))
    ? temperatureLabel(table, unstated)
    : (stated ?? '°C');
  const choices = new Map<string, UnitChoice>();
  const choiceOf = (column: ValueColumn): UnitChoice => {
    const { header, unitBasis = 'stated' } = column;
    const name = column.name as Variable;
    const as = (own: Unit, basis: Basis, evidence?: string): UnitChoice => ({
      unit: own,
      value: own.label,
      basis,
      evidence,
    });
    if (column.unit && !table.stations[0]?.series.isMonthly)
      return as(column.unit, unitBasis, unitBasis === 'inferred' ? 'it alone fits the sun' : undefined);
    if (name === 'diffuse' && !column.unit) return as(choices.get('radiation')?.unit ?? unit(name, 'MJ/m2'), 'assumed');
    const spread = spreadOf(table, name);
    const usual = unit(name, unitLabels(name)[name === 'vpd' ? 1 : 0]);
    const units = column.unit
      ? [withPeriod(column, column.unit, spread)]
      : spread.count === 0
        ? [usual]
        : candidates(table, column, spread, temperatures);
    const size = `values such as ${Number(spread.high?.toPrecision(5))}`;
    if (units.length !== 1) {
      const labels = units.length > 0 ? units.map(({ label }) => label) : allLabels(name, table);
      const text = `${table.file}: the column "${header}" names no unit, and ${size} ${units.length > 0 ? `fit ${labels.join(' or ')}` : 'fit none that is usual'}.`;
      throw refusal('no-unit', text, [...labels.map((label) => unitFix(name, label)), columnFix(name, 'none')]);
    }
    const [chosen] = units;
    if (chosen === column.unit) return as(chosen, unitBasis);
    const isTidyName = header.toLowerCase() === name;
    const isUsual = chosen.factor === 1 && !chosen.offset && chosen.per !== 'month';
    if (!isUsual || ((name === 'radiation' || chosen.per === 'day') && !isTidyName))
      return as(chosen, 'inferred', `it has ${size}`);
    // Their other units give values of the same size.
    return as(chosen, 'assumed', (name === 'wind' || name === 'cloud') && !isTidyName ? `it has ${size}` : undefined);
  };
  for (const column of columns) choices.set(column.name, choiceOf(column));
  return choices;
}

/** Every unit that a column may be in, also in tenths and for a month. */
export function allLabels(name: Variable, { stations }: TableValues): string[] {
  const labels = unitLabels(name).filter((label) => !/^(mm\/|m$|cm$)/.test(label));
  const isAmount = stations[0].series.isMonthly && (isRadiation(name) || name === 'sunshine' || name === 'rain');
  return [
    ...labels,
    ...(isRadiation(name) ? labels : labels.slice(0, 1)).map((label) => `0.1 ${label}`),
    ...(isAmount ? [`${labels[0]}/month`] : []),
  ];
}
