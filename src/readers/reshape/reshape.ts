import { isMeasured, type Measured } from '../../data/variables.js';
import { mayBeMeasured, partOf, splitHeader, termsIn, variableOf } from '../headers/names.js';
import { unitInProse, variableInTitle } from '../headers/title.js';
import { notData } from '../messages.js';
import type { Choice } from '../plan.js';
import { stemOf } from '../source.js';
import { columnsHeaded, givenColumns, rolesOf } from '../table/columns.js';
import { looksLikeDate } from '../table/find-table.js';
import type { ReadOptions } from '../table/options.js';
import { mostCells, numbersIn, type Sheet } from '../table/rows.js';
import { coordinateNamed } from '../text/coordinates.js';
import { parseUnit } from '../units/units.js';
import { monthNamed } from '../vocabulary/months.js';
import { elementColumn, elementsAcross } from './long.js';
import { columnsAsStations, stationsDown, timeDown } from './wide.js';

const MOST_TITLE_LINES = 12;
/** The stations of one table have values within this factor of each other; other quantities seldom do. */
const MOST_SPREAD = 3;

/** What says which variable a whole table holds. */
interface Title {
  readonly variable: Measured;
  readonly text: string;
  readonly place: string;
}

function titleOf({ file, name = '', layout }: Sheet, { variable }: ReadOptions): Title | undefined {
  const lines = (layout.preamble ?? [])
    .slice(-MOST_TITLE_LINES)
    .map((line) => line.replace(/^[\s,;"#]+|[\s,;"]+$/g, ''));
  const places: [place: string, texts: readonly string[]][] = [
    ['its title', layout.title === undefined ? lines : [layout.title]],
    ['the name of its sheet', [name]],
    ['its name', [stemOf(file)]],
  ];
  for (const [place, texts] of places) {
    const naming = texts.filter((text) => (variable ? variableInTitle(text) === variable : variableInTitle(text)));
    const variables = new Set(naming.map((text) => variableInTitle(text) as Measured));
    const [found] = variables;
    if (variables.size === 1)
      return { variable: found, place, text: naming.find((text) => unitInProse(text, found)) ?? naming[0] };
    // A title that speaks of several variables, or of another quantity, is not overruled by a file's name.
    if (
      !variable &&
      (variables.size > 1 || (texts.length <= 2 && texts.some((text) => termsIn(text).includes('other'))))
    )
      break;
  }
  return variable !== undefined && isMeasured(variable) ? { variable, place: '', text: '' } : undefined;
}

function withVariable(sheet: Sheet, valueAt: number, title: Title, options: ReadOptions): Sheet {
  const { variable, text, place } = title;
  const { layout } = sheet;
  const header = layout.headers[valueAt];
  const general = (layout.preamble ?? []).filter(
    (line) => !variableInTitle(line) && line.split(/[\s,;:]+/).some((word) => partOf(word) === 'unit'),
  );
  const hasOwnUnit = splitHeader(header).length > 1 || parseUnit(variable, layout.units?.[valueAt] ?? '');
  const unit = hasOwnUnit
    ? undefined
    : [`(${header})`, text, ...general].map((one) => unitInProse(one, variable)).find(Boolean);
  const choice: Choice = options.variable
    ? { value: variable, basis: 'given' }
    : {
        value: variable,
        basis: 'inferred',
        evidence: `its values are read as ${variable}, from ${place} "${text.slice(0, 60)}"`,
      };
  const known = { [header.toLowerCase()]: [variable, unit ?? ''] as const };
  return { ...sheet, layout: { ...layout, known, title: text }, settings: { ...sheet.settings, variable: choice } };
}

/** Whether these columns can be one variable at several stations: nothing in their headers or values speaks against it. */
function mayBeStations({ layout, sample }: Sheet, columns: readonly number[], variable: Measured): boolean {
  const sizes = columns.map((index) => Math.max(...numbersIn(sample, index).map(Math.abs)));
  const isPlain = (header: string): boolean =>
    parseUnit(variable, header) !== undefined ||
    (!/[/°%]/.test(header) &&
      splitHeader(header)
        .slice(1)
        .every((text) => /^[\w ]+$/.test(text) && !parseUnit(variable, text)) &&
      !termsIn(header).some((term) => ['max', 'min', 'mean', 'total', 'solar'].includes(term)));
  return (
    columns.every((index) => isPlain(layout.headers[index])) &&
    (variable === 'rain' || Math.max(...sizes) <= MOST_SPREAD * Math.min(...sizes))
  );
}

/** Headers such as Kano_tmax and Jos_tmax, where several names each stand before the same two or more variables. */
function stationPrefixes(
  headers: readonly string[],
  unread: readonly number[],
): { stations: string[]; headers: string[] } | undefined {
  const parts = headers.map((header, index) => {
    const gaps = unread.includes(index) ? [...header.matchAll(/[_ .-]+/g)] : [];
    return gaps
      .map(({ index: at, 0: gap }) => [header.slice(0, at), header.slice(at + gap.length)])
      .find(([name, rest]) => name.length > 2 && termsIn(name).length === 0 && variableOf(rest));
  });
  const found = parts.filter((part) => part !== undefined);
  const counts = [0, 1].map((side) => new Set(found.map((part) => part[side])).size);
  if (Math.min(...counts) < 2 || found.length < counts[0] + counts[1]) return undefined;
  return {
    stations: parts.map((part) => part?.[0] ?? ''),
    headers: parts.map((part, index) => part?.[1] ?? headers[index]),
  };
}

/** A table in which no header names a variable: a long one, or one whose title says what its values are. */
async function withVariables(sheet: Sheet, options: ReadOptions): Promise<Sheet> {
  const { file, layout, sample } = sheet;
  const { headers } = layout;
  const given = givenColumns(sheet, options);
  const roles = rolesOf(layout, given);
  const unread = [...headers.keys()].filter(
    (index) => !Object.values(roles).includes(index) && !coordinateNamed(headers[index]),
  );
  const isNamed = [...given].some(([name, index]) => index >= 0 && !(name in roles));
  if (layout.known || isNamed) return sheet;
  const values = unread.filter((index) => partOf(headers[index]) === 'value');
  const hasVariables = unread.some((index) => variableOf(headers[index]));
  if (hasVariables) return sheet;
  const prefixed = roles.station === undefined ? stationPrefixes(headers, unread) : undefined;
  if (prefixed && !options.variable) return stationsDown(sheet, prefixed.stations, prefixed.headers, options);
  const isTime = (index: number): boolean =>
    mostCells(sample, index, (cell) => looksLikeDate(cell) || monthNamed(cell));
  if (!Object.keys(roles).some((role) => role !== 'station') && !unread.some(isTime)) return sheet;
  const elementAt = elementColumn(sheet, unread);
  const numeric = unread.filter((index) => index !== elementAt && !isTime(index) && headers[index] !== '');
  const measured =
    values.length > 0 ? values : numeric.filter((index) => mayBeMeasured(headers[index], numbersIn(sample, index)));
  if (elementAt !== undefined && measured.length === 1) {
    const long = await elementsAcross(sheet, elementAt, measured[0], options);
    const elements = long.layout.headers.filter((header) => !headers.includes(header));
    const isChosen = Object.values(options.columns ?? {}).some((header) => columnsHeaded(elements, header).length > 0);
    if (elements.length > 1 || isChosen || elements.some(variableOf)) return long;
  }
  const title = titleOf(sheet, options);
  if (!title && (layout.isWide || values.length === 1)) {
    throw notData(
      'no-variable-named',
      `${file}: no header, title or name says which of our variables its values are. Add a title above it, such as "Minimum temperature".`,
      ['sunshine', 'radiation', 'tmax', 'rain'].map((value) => [{ option: 'variable', value }]),
    );
  }
  if (!title || measured.length === 0) return sheet;
  // A title alone does not say what a table of several quantities holds.
  const isOneQuantity = numeric.every(
    (index) =>
      measured.includes(index) || numbersIn(sample, index).length === 0 || !termsIn(headers[index]).includes('other'),
  );
  const isSure = options.variable !== undefined || values.length === 1;
  if (!isSure && !(isOneQuantity && mayBeStations(sheet, measured, title.variable))) return sheet;
  if (measured.length === 1) return withVariable(sheet, measured[0], title, options);
  if (roles.station !== undefined || values.length > 1) return sheet;
  const stations = numeric.filter(
    (index) =>
      partOf(headers[index]) !== 'summary' &&
      (measured.includes(index) || sample.every((row) => !/\d|\p{L}{4}/u.test(row[index] ?? ''))),
  );
  const down = await columnsAsStations(sheet, stations, options);
  return withVariable(down, down.layout.headers.length - 1, title, options);
}

/** Any table as one with a row for each station and time, and a column for each variable. */
export async function reshaped(sheet: Sheet, options: ReadOptions): Promise<Sheet> {
  const { layout } = sheet;
  if (layout.stationsAcross) return stationsDown(sheet, layout.stationsAcross, layout.headers, options);
  const [elementAt, valueAt] = ['element', 'value'].map((header) => layout.headers.indexOf(header));
  if (layout.known) return elementAt < 0 || valueAt < 0 ? sheet : elementsAcross(sheet, elementAt, valueAt, options);
  const wide = await timeDown(sheet, rolesOf(layout, givenColumns(sheet, options)), options);
  return withVariables(wide ?? sheet, options);
}
