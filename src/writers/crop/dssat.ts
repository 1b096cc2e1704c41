import { type Diagnostic, info, warning } from '../../common/diagnostics/diagnostic.js';
import { counted, printable } from '../../common/wording.js';
import { dayOfYear, yearOf } from '../../data/calendar.js';
import type { CropContent, CropWriter } from './format.js';

// The rules in this file come from Weather/IPWTH_alt.for and InputModule/MAKEFILEW.f90 in DSSAT/dssat-csm-os.

const MISSING = '-99';
const CODE_LENGTH = 4;
/** DSSAT takes a TAV or an AMP of zero or less as missing. */
const SMALLEST_CONSTANT = 0.1;

interface Column {
  readonly header: string;
  readonly cells: readonly string[];
  /** With the space before it. The default is 6. */
  readonly width?: number;
}

/** DSSAT reads a value under its header, and skips the position after a header. So a space precedes every value. */
function table(firstHeader: string, firstCells: readonly string[], columns: readonly Column[]): string[] {
  const widths = columns.map(({ header, cells, width = 6 }) =>
    cells.reduce((most, cell) => Math.max(most, cell.length + 1), Math.max(width, header.length + 1)),
  );
  const line = (first: string, cellOf: (column: Column) => string): string =>
    first + columns.map((column, at) => cellOf(column).padStart(widths[at])).join('');
  return [
    line(firstHeader, ({ header }) => header),
    ...firstCells.map((first, row) => line(first, ({ cells }) => cells[row])),
  ];
}

function fixed(value: number | undefined, decimals: number): string {
  // Adding zero turns −0 into 0.
  return value === undefined || Number.isNaN(value) ? MISSING : (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
}

/** With one decimal, or with up to three if the value has them. */
function asRead(value: number): string {
  return fixed(value, 3).replace(/0{1,2}$/, '');
}

function siteTable({ weather, soil, code, kept }: CropContent, remarks: Diagnostic[]): string[] {
  const { latitude, longitude, altitude } = weather.station;
  const constants = new Map(kept?.constants);
  const positive = (name: string, value: number, instead: number): string => {
    const stated = constants.get(name);
    if (value >= SMALLEST_CONSTANT / 2) return stated ?? fixed(value, 1);
    const rule = `DSSAT replaces a ${name} of 0 or less by ${instead} C`;
    const isKept = stated !== undefined && Number(stated) === value;
    remarks.push(
      isKept
        ? warning(
            'constant-ignored',
            `Warning: the input states a ${name} of ${stated} C, but ${rule}. Write ${SMALLEST_CONSTANT} to prevent that.`,
          )
        : info(
            'value-changed',
            `${name} is ${fixed(value, 1)} C, but is written as ${SMALLEST_CONSTANT}, because ${rule}.`,
          ),
    );
    return isKept ? stated : String(SMALLEST_CONSTANT);
  };
  // An AMP of 0 in the input means that it is not known.
  if (Number(constants.get('AMP')) <= 0) constants.delete('AMP');
  const columns: Column[] = [
    { header: 'LAT', cells: [fixed(latitude, 3)], width: 9 },
    { header: 'LONG', cells: [fixed(longitude, 3)], width: 9 },
    { header: 'ELEV', cells: [fixed(altitude, 0)] },
    { header: 'TAV', cells: [positive('TAV', soil.tav, 20)] },
    { header: 'AMP', cells: [positive('AMP', soil.amp, 5)] },
  ];
  const written = ['INSI', 'SITE', ...columns.map(({ header }) => header)];
  for (const header of new Set(['REFHT', 'WNDHT', ...constants.keys()]))
    if (!written.includes(header)) columns.push({ header, cells: [constants.get(header) ?? MISSING] });
  return table('@ INSI', [`  ${code}`], columns);
}

function dailyTable({ weather, kept }: CropContent, remarks: Diagnostic[]): string[] {
  const cellsOf = (values: Float64Array): string[] =>
    Array.from(values, (value) => (kept ? asRead(value) : fixed(value, 1)));
  const [srad, tmax, tmin, rain] = [weather.radiation, weather.tmax, weather.tmin, weather.rain].map(cellsOf);
  const zeroDays = [...tmax.keys()].filter((row) => Number(tmax[row]) === 0 && Number(tmin[row]) === 0);
  for (const row of zeroDays) tmax[row] = '0.1';
  if (zeroDays.length > 0)
    remarks.push(
      info(
        'value-changed',
        `TMAX is written as 0.1 on ${counted(zeroDays.length, 'day')}, because DSSAT stops where TMAX and TMIN are both 0.`,
      ),
    );
  const others = (kept?.columns ?? []).map(({ header, cells }) => ({
    header,
    cells: cells.map((cell) => cell ?? MISSING),
  }));
  const { rh } = weather;
  if (rh && !others.some(({ header }) => header.toUpperCase() === 'RHUM'))
    others.push({ header: 'RHUM', cells: Array.from(rh, (value) => fixed(value, 1)) });
  const main = Object.entries({ SRAD: srad, TMAX: tmax, TMIN: tmin, RAIN: rain }).map(([header, cells]) => ({
    header,
    cells,
  }));
  const dates = Array.from(weather.dates, (date) => String(1000 * yearOf(date) + dayOfYear(date)));
  return table('@  DATE', dates, [...main, ...others]);
}

export const dssatWriter: CropWriter = {
  name: 'DSSAT',
  extension: 'WTH',
  decimals: 1,
  // An experiment gives its years with two digits, and DSSAT takes the century from the first date of the weather.
  mostYears: 99,
  ownHeaders: /^(SRAD|TMAX|TMIN|RAIN)$/i,
  text(content) {
    const remarks: Diagnostic[] = [];
    return {
      // The $ tells DSSAT that the years have four digits.
      title: `$WEATHER DATA : ${printable(content.weather.station.name)}`,
      body: ['', ...siteTable(content, remarks), ...dailyTable(content, remarks)],
      remarks,
      hasHumidity: true,
    };
  },
};

function* codesFor(id: string): Iterable<string> {
  const plain = id
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, '');
  const first = plain.slice(0, CODE_LENGTH).padEnd(CODE_LENGTH, 'X');
  yield first;
  // Numbers such as 05906 and 05907 differ at the end.
  yield plain.slice(-CODE_LENGTH).padEnd(CODE_LENGTH, 'X');
  for (let count = 1; ; count++) {
    const digits = count < 10 ** CODE_LENGTH ? String(count) : count.toString(36).toUpperCase();
    yield first.slice(0, CODE_LENGTH - digits.length) + digits;
  }
}

/** A different four-character code for each station: the start of its id, unless another id starts the same way. */
export function stationCodes(ids: readonly string[]): string[] {
  const firsts = ids.map((id) => {
    const [first] = codesFor(id);
    return first;
  });
  // An id that is a code already keeps it.
  const keeps = firsts.map((code, at) => ids[at] === code || firsts.indexOf(code) === firsts.lastIndexOf(code));
  const taken = new Set(firsts.filter((_, at) => keeps[at]));
  return ids.map((id, at) => {
    if (!keeps[at])
      for (const code of codesFor(id)) {
        if (taken.has(code) || code === firsts[at]) continue;
        taken.add(code);
        return code;
      }
    return firsts[at];
  });
}

/** `CODEyyNN`, with the first year and the number of years: the file's name, and the WSTA of an experiment. */
export function weatherStationName(code: string, dates: Int32Array): string {
  const [first, last] = [yearOf(dates[0]), yearOf(dates[dates.length - 1])];
  return code + [first % 100, last - first + 1].map((part) => String(part).padStart(2, '0')).join('');
}
