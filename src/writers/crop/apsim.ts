import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { dayOfYear, yearOf } from '../../data/calendar.js';
import { countPresent } from '../../data/dataset.js';
import { meanSaturation } from '../../solar/evapotranspiration.js';
import { withGapsFilled } from './fill-gaps.js';
import type { CropContent, CropWriter, KeptColumn } from './format.js';
import type { Weather } from './weather.js';

/** APSIM's sign for a missing value. */
const MISSING = '?';
/** With humidity on a smaller share of the days, APSIM's own estimate from tmin is better than a filled column. */
const LEAST_SHARE_OF_HUMIDITY = 0.5;
const HECTOPASCALS_PER_KILOPASCAL = 10;

const short = (value: number, decimals: number = 4): string => String(Number(value.toFixed(decimals)));

function constantLines({ weather, soil, kept }: CropContent): string[] {
  const { latitude, longitude } = weather.station;
  const constants = new Map(kept?.constants);
  const own: [string, number | undefined, string][] = [
    ['latitude', latitude, 'DECIMAL DEGREES'],
    ['longitude', longitude, 'DECIMAL DEGREES'],
    ['tav', soil.tav, 'oC'],
    ['amp', soil.amp, 'oC'],
  ];
  for (const [name, value, unit] of own) {
    const isStated = Number.parseFloat(constants.get(name) ?? '') === value;
    if (value !== undefined && !isStated) constants.set(name, `${short(value)} (${unit})`);
  }
  return [...constants].map(([name, value]) => `${name} = ${value}`);
}

/** APSIM uses a column on every day or not at all, so the gaps in a column of measurements are filled. */
function completed(column: KeptColumn, dates: Int32Array, remarks: Diagnostic[]): KeptColumn {
  const { header, cells } = column;
  const given = Float64Array.from(cells, (cell) => Number(cell));
  const present = cells.filter((cell) => cell !== undefined);
  // SILO's `code` has a digit for the source of each value.
  if (present.length === 0 || countPresent(given) < present.length || /^code$/i.test(header)) {
    const isConstant = new Set(present).size === 1 && Number.isNaN(Number(present[0]));
    return isConstant ? { ...column, cells: cells.map(() => present[0]) } : column;
  }
  const filled = withGapsFilled(header, dates, given);
  remarks.push(...filled.remarks);
  return { ...column, cells: cells.map((cell, row) => cell ?? short(filled.values[row], 2)) };
}

/** APSIM reads the vapour pressure `vp`, which is equation 19 of FAO-56. `rh` is there for other programs. */
function humidityColumns({ dates, rh, tmax, tmin }: Weather, remarks: Diagnostic[]): KeptColumn[] {
  if (!rh || countPresent(rh) < LEAST_SHARE_OF_HUMIDITY * rh.length) return [];
  const { values, remarks: said } = withGapsFilled('rh', dates, rh);
  remarks.push(...said);
  const vapour = values.map(
    (share, row) => (HECTOPASCALS_PER_KILOPASCAL * share * meanSaturation(tmax[row], tmin[row])) / 100,
  );
  return [
    { header: 'rh', unit: '(%)', cells: Array.from(values, (value) => short(value, 2)) },
    { header: 'vp', unit: '(hPa)', cells: Array.from(vapour, (value) => short(value, 2)) },
  ];
}

/** The format that Models/Climate/Weather.cs in APSIMInitiative/ApsimX reads. */
export const apsimWriter: CropWriter = {
  name: 'APSIM',
  extension: 'met',
  decimals: 2,
  ownHeaders: /^(year|day|radn|maxt|mint|rain)$/i,
  text(content) {
    const { weather, kept } = content;
    const { dates, radiation, tmax, tmin, rain } = weather;
    const remarks: Diagnostic[] = [];
    const others = (kept?.columns ?? []).map((column) => completed(column, dates, remarks));
    const keptHumidity = others.some(({ variable }) => variable === 'rh' || variable === 'vpd');
    const hasVapour = others.some(({ header }) => /^vp$/i.test(header));
    const humidity = keptHumidity || hasVapour ? [] : humidityColumns(weather, remarks);
    const columns = [...others, ...humidity];
    const line = (date: number, row: number): string =>
      [
        ...[yearOf(date), dayOfYear(date)],
        ...[radiation, tmax, tmin, rain].map((values) => short(values[row])),
        ...columns.map(({ cells }) => cells[row] ?? MISSING),
      ].join(' ');
    return {
      title: '[weather.met.weather]',
      body: [
        ...constantLines(content),
        ['year day radn maxt mint rain', ...columns.map(({ header }) => header)].join(' '),
        ['() () (MJ/m^2) (oC) (oC) (mm)', ...columns.map(({ unit }) => unit || '()')].join(' '),
        ...Array.from(dates, line),
      ],
      remarks,
      hasHumidity: keptHumidity || humidity.length > 0,
    };
  },
};
