import { type Diagnostic, info } from '../../common/diagnostics/diagnostic.js';
import { counted } from '../../common/wording.js';
import { countPresent, type Station, type StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import { mean } from '../../numeric/vector.js';
import { meanSaturation } from '../../solar/evapotranspiration.js';
import { radiationAt } from '../tidy.js';
import { type FilledColumn, rainWithGapsFilled, withGapsFilled } from './fill-gaps.js';
import { type MonthlyNormals, monthlyNormals } from './monthly-normals.js';

/** What both crop models need, with a value on every day. */
export interface Weather {
  readonly station: Station;
  readonly dates: Int32Array;
  readonly radiation: Float64Array;
  readonly tmax: Float64Array;
  readonly tmin: Float64Array;
  readonly rain: Float64Array;
  /** Mean relative humidity in %, with its gaps; undefined where there is none. */
  readonly rh?: Float64Array;
  /** What was filled, and how. */
  readonly remarks: readonly Diagnostic[];
}

/** The constants from which both models compute the temperature of the soil, in °C. */
export interface SoilConstants {
  /** The mean of the twelve monthly mean temperatures. */
  readonly tav: number;
  /** The warmest of them minus the coldest. */
  readonly amp: number;
  readonly remarks: readonly Diagnostic[];
}

const roundedTo = (decimals: number, value: number): number => Number(value.toFixed(decimals));

/** Days that no model could estimate get a clearness index from the other days. */
function wholeRadiation(record: StationRecord, decimals: number): FilledColumn {
  const h0 = variable(record, 'h0');
  const known = h0.map((top, row) => {
    const { value = Number.NaN, source } = radiationAt(record, row);
    if (Number.isNaN(value) && top === 0) return 0;
    // A pyranometer can read slightly below zero, and DSSAT stops at such a value.
    return Math.max(0, source === 'measured' ? value : roundedTo(decimals, value));
  });
  const clearness = known.map((value, row) => (h0[row] > 0 ? Math.min(1, value / h0[row]) : 0));
  const { values, remarks } = withGapsFilled('radiation', record.dates, clearness);
  const negative = variable(record, 'radiation').filter((value) => value < 0).length;
  const raised = `Radiation below 0 is written as 0 on ${counted(negative, 'day')}, because a crop model cannot use it.`;
  return {
    values: known.map((value, row) => (Number.isNaN(value) ? roundedTo(decimals, values[row] * h0[row]) : value)),
    remarks: [...remarks, ...(negative > 0 ? [info('value-changed', raised)] : [])],
  };
}

function temperatureNormals(record: StationRecord, name: string): MonthlyNormals {
  return monthlyNormals(record.dates, variable(record, name), record.station.latitude);
}

function wholeTemperatures(record: StationRecord, climate: StationRecord, decimals: number): FilledColumn[] {
  const { dates } = record;
  const [tmax, tmin] = ['tmax', 'tmin'].map((name) => {
    const given = variable(record, name);
    return { given, ...withGapsFilled(name, dates, given, temperatureNormals(climate, name)) };
  });
  const usualRange = Math.max(0, mean(tmax.values) - mean(tmin.values));
  for (let row = 0; row < dates.length; row++) {
    // A filled value must not cross the other temperature of its day.
    if (tmax.values[row] <= tmin.values[row]) {
      if (Number.isNaN(tmax.given[row])) tmax.values[row] = tmin.values[row] + usualRange;
      else if (Number.isNaN(tmin.given[row])) tmin.values[row] = tmax.values[row] - usualRange;
    }
    for (const { given, values } of [tmax, tmin])
      if (Number.isNaN(given[row])) values[row] = roundedTo(decimals, values[row]);
  }
  return [tmax, tmin];
}

function relativeHumidity(record: StationRecord): Float64Array | undefined {
  const [rh, tmax, tmin] = ['rh', 'tmax', 'tmin'].map((name) => variable(record, name));
  const vpd = record.columns.get('vpd');
  const fromDeficit = (row: number): number =>
    vpd ? Math.max(0, 100 * (1 - vpd[row] / meanSaturation(tmax[row], tmin[row]))) : Number.NaN;
  const values = rh.map((value, row) => Math.min(100, Number.isNaN(value) ? fromDeficit(row) : value));
  return countPresent(values) > 0 ? values : undefined;
}

/**
 * Fills the gaps of a record that has a row for every day. Seasonal mean temperatures come from `climate`, a record of
 * the same station that may be longer. Values that were not measured are rounded to `decimals`.
 */
export function wholeWeather(record: StationRecord, climate: StationRecord, decimals: number): Weather {
  const { station, dates } = record;
  const [tmax, tmin] = wholeTemperatures(record, climate, decimals);
  const [radiation, rain] = [wholeRadiation(record, decimals), rainWithGapsFilled(dates, variable(record, 'rain'))];
  return {
    station,
    dates,
    radiation: radiation.values,
    tmax: tmax.values,
    tmin: tmin.values,
    rain: rain.values,
    rh: relativeHumidity(record),
    remarks: [tmax, tmin, rain, radiation].flatMap(({ remarks }) => remarks),
  };
}

/** The constants that the input states. The others come from the record, or from `climate` if the record lacks a month. */
export function soilConstants(
  record: StationRecord,
  climate: StationRecord,
  stated: { tav?: number; amp?: number },
): SoilConstants {
  const own = temperatureNormals(record, 'tmean');
  const { means, absent } = own.absent === 0 ? own : temperatureNormals(climate, 'tmean');
  const { tav = mean(means), amp = Math.max(...means) - Math.min(...means) } = stated;
  const computed = [
    ...(stated.tav === undefined ? [`TAV (${tav.toFixed(1)} C)`] : []),
    ...(stated.amp === undefined ? [`AMP (${amp.toFixed(1)} C)`] : []),
  ].join(' and ');
  if (computed === '') return { tav, amp, remarks: [] };
  const remark =
    absent === 0
      ? `Estimated ${computed} from the monthly mean temperatures.`
      : `Estimated ${computed} from only ${counted(12 - absent, 'calendar month')} and the latitude. If you know the long-term values, put them in the file.`;
  return { tav, amp, remarks: [info('soil-constants', remark)] };
}
