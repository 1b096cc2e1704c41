import { InputError } from '../../common/errors.js';
import { listed } from '../../common/wording.js';
import type { Variable } from '../../data/variables.js';
import type { ValueColumn } from '../table/columns.js';
import { type Evidence, isRadiation, type Spread, spreadOf } from './spread.js';
import { type Unit, unit, unitLabels } from './units.js';

/** The h0 that a year's best days reach, at any latitude, in MJ/m²/day. */
const SUMMER_H0 = 41;
/** No day on Earth has more, in MJ/m². */
const MOST_RADIATION = 50;
const DAYS_IN_A_MONTH = 30.44;

/** The units in which the best days have a clearness that the sky allows. */
function radiationUnits(spread: Spread, { stations, step }: Evidence, { name, header, period }: ValueColumn): Unit[] {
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

function temperatureLabel(evidence: Evidence, columns: readonly ValueColumn[]): string {
  const spreads = columns
    .filter(({ name }) => /^t(max|min|mean)$/.test(name))
    .map(({ name }) => spreadOf(evidence, name));
  const some = spreads.filter(({ count }) => count > 0);
  if (some.length === 0 || some.every(({ high, median }) => high <= 55 || median < 35)) return '°C';
  if (some.every(({ low, high }) => low > 200 && high < 335 && high - low < 70)) return 'K';
  return some.some(({ high }) => high > 130) ? '0.1 °C' : '°F';
}

function sunshineLabels({ high, count }: Spread, { stations, step }: Evidence): string[] {
  if (high <= 24) return ['h'];
  // Nowhere do the sunniest months have so few hours, so these are percentages of the day length.
  if (stations[0].series.isMonthly && high <= 100 && count >= 6) return [];
  if (stations[0].series.isMonthly) return high <= 744 ? ['h/month'] : [];
  if (high > 1440) return high <= 86_400 ? ['s'] : [];
  if (high > 240 || step) return ['min'];
  return count >= 60 && high > 100 && high < 170 ? ['0.1 h'] : ['min', '0.1 h'];
}

/** The deficit cannot pass the saturation vapour pressure of the warmest hour (FAO-56, equation 11). */
function deficitLabel({ median, high }: Spread, evidence: Evidence, temperatures: string): string {
  const { factor, offset = 0 } = unit('tmax', temperatures);
  const celsius = (name: string): number => factor * spreadOf(evidence, name).high + offset;
  const warmest = [celsius('tmax'), celsius('tmean') + 8].find(Number.isFinite) ?? 42;
  return median > 50 ? 'Pa' : high > 0.6108 * Math.exp((17.27 * warmest) / (warmest + 237.3)) ? 'hPa' : 'kPa';
}

/** A month's rain with no unit is its total, unless the header or the small values say that it is per day. */
function isRainTotal({ period, header }: ValueColumn, { meanAboveZero, high }: Spread): boolean {
  return period ? period === 'month' : meanAboveZero > 20 || (header !== 'rain' && high > 30);
}

function candidates(evidence: Evidence, column: ValueColumn, spread: Spread, temperatures: string): Unit[] {
  const name = column.name as Variable;
  const { isMonthly } = evidence.stations[0].series;
  const labels = (): string[] => {
    if (name === 'sunshine') return sunshineLabels(spread, evidence);
    if (name === 'rh') return [spread.high <= 1.05 && spread.high > 0 ? 'fraction' : '%'];
    if (name === 'cloud') return [spread.high > 10 ? '%' : spread.high > 9 ? 'tenths' : 'oktas'];
    if (name === 'pressure')
      return [
        spread.median > 20_000
          ? 'Pa'
          : spread.median > 110
            ? 'hPa'
            : spread.median > 40
              ? 'kPa'
              : spread.median > 15
                ? 'inHg'
                : 'hPa',
      ];
    if (name === 'vpd') return [deficitLabel(spread, evidence, temperatures)];
    if (name === 'wind' || name === 'wind_height') return [unitLabels(name)[0]];
    if (name === 'lst') return [spread.median > 200 ? 'K' : temperatures];
    if (name !== 'rain') return [temperatures];
    // Reanalyses, which use kelvin, give rain in metres or as a rate.
    if (temperatures === 'K' && spread.meanAboveZero < 0.05) {
      if (isMonthly || evidence.step || spread.count < 60) return ['mm', 'm', 'mm/s'];
      return [spread.meanAboveZero < 4e-4 ? 'mm/s' : 'm'];
    }
    if (temperatures === '0.1 °C') return ['mm', '0.1 mm'];
    if (temperatures === '°F')
      return isMonthly || evidence.step ? ['mm', 'inch'] : [spread.meanAboveZero > 1.5 ? 'mm' : 'inch'];
    return [isMonthly && isRainTotal(column, spread) ? 'mm/month' : isMonthly ? 'mm/day' : 'mm'];
  };
  if (isRadiation(name)) return radiationUnits(spread, evidence, column);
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

/** The unit of each variable: as stated, or else the only one that its values allow, which is announced. */
export function inferUnits(
  evidence: Evidence,
  columns: readonly ValueColumn[],
  onNote: (note: string) => void,
): Map<string, Unit> {
  const stated = columns.find(({ name, unit: own }) => /^t(max|min|mean)$/.test(name) && own)?.unit?.label;
  const unstated = columns.filter((column) => !column.unit);
  const temperatures = unstated.some(({ name }) => /^t(max|min|mean)$/.test(name))
    ? temperatureLabel(evidence, unstated)
    : (stated ?? '°C');
  const inferred: string[] = [];
  const units = new Map<string, Unit>();
  const unitOf = (column: ValueColumn): Unit => {
    const { name, header } = column;
    if (column.unit && !evidence.stations[0].series.isMonthly) return column.unit;
    if (name === 'diffuse' && !column.unit) return units.get('radiation') ?? unit(name, 'MJ/m2');
    const spread = spreadOf(evidence, name);
    const usual = unit(name as Variable, unitLabels(name as Variable)[name === 'vpd' ? 1 : 0]);
    const choices = column.unit
      ? [withPeriod(column, column.unit, spread)]
      : spread.count === 0
        ? [usual]
        : candidates(evidence, column, spread, temperatures);
    if (choices.length !== 1) {
      const labels = choices.length > 0 ? choices.map(({ label }) => label) : unitLabels(name as Variable);
      const verdict = choices.length > 0 ? 'fit several' : 'fit none that is usual';
      throw new InputError(
        `${evidence.file}: the column "${header}" names no unit, and values such as ${Number(spread.high.toPrecision(5))} ${verdict}. Give --unit ${name}=… with one of ${listed(labels, 12)}.`,
      );
    }
    const [chosen] = choices;
    const isUsual = chosen.factor === 1 && !chosen.offset && chosen.per !== 'month';
    if (
      chosen !== column.unit &&
      (!isUsual || ((name === 'radiation' || chosen.per === 'day') && header.toLowerCase() !== name))
    )
      inferred.push(`${header} in ${chosen.label}`);
    return chosen;
  };
  for (const column of columns) units.set(column.name, unitOf(column));
  if (inferred.length > 0)
    onNote(`${evidence.file}: inferred from the values: ${listed(inferred)}; --unit sets another.`);
  return units;
}
