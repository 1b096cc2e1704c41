import { COORDINATE_TERMS, SIDES } from '../vocabulary/roles.js';
import { unaccented } from '../vocabulary/words.js';
import { type DecimalMark, parseNumber } from './numbers.js';

/** What is known of a station's place. */
export interface Site {
  readonly name?: string;
  readonly latitude?: number;
  readonly longitude?: number;
  readonly altitude?: number;
}

export type Coordinate = 'latitude' | 'longitude' | 'altitude';

export const COORDINATE_RANGES: Readonly<Record<Coordinate, readonly [number, number]>> = {
  latitude: [-90, 90],
  longitude: [-180, 360],
  altitude: [-500, 9000],
};

export const COORDINATES = Object.keys(COORDINATE_TERMS) as readonly Coordinate[];

const anyOf = (terms: string): string => `(?:${terms.replaceAll(' ', '|')})(?![a-z])`;
const SIDE = anyOf(Object.values(SIDES).join(' '));
const NEGATIVE_SIDE = new RegExp(`^${anyOf(`${SIDES.south} ${SIDES.west}`)}$`, 'i');
const HEADERS = COORDINATES.map(
  (name) => new RegExp(`^(station.|[^ -~]+ ?/ ?)?${anyOf(COORDINATE_TERMS[name])}(\\s*[([].*|[_ ](m|deg|dd))?$`, 'i'),
);

export function coordinateNamed(header: string): Coordinate | undefined {
  const bare = unaccented(header);
  return COORDINATES.find((_, at) => HEADERS[at].test(bare));
}

const PART = '(\\d+(?:[.,]\\d*)?)';
const DEGREES = new RegExp(
  `^(${SIDE})?\\s*([-−+]?)${PART}(?:(?:\\s*[°度:]\\s*|\\s+)${PART}(?:(?:\\s*['′’分:]\\s*|\\s+)${PART})?)?\\s*(?:[°度'′’分"″”秒]|''|′′)?\\s*(${SIDE})?$`,
  'i',
);
const EAST_OR_WEST_SIDE = new RegExp(`^${anyOf(`${SIDES.west} ${SIDES.east}`)}$`, 'i');

/** NaN unless the minutes and seconds are below 60, only the last part has decimals, and the side is of this axis. */
function angleIn(name: Coordinate, text: string): number {
  const [, before, sign, ...rest] = DEGREES.exec(unaccented(text.trim().replace('º', '°').replace('″', '"'))) ?? [];
  const side = rest.pop() ?? before;
  const parts = rest.filter(Boolean).map((part) => Number(part.replace(',', '.')));
  const [degrees = Number.NaN, minutes = 0, seconds = 0] = parts;
  const isSound = minutes < 60 && seconds < 60 && parts.slice(0, -1).every(Number.isInteger);
  if (!isSound || (side && EAST_OR_WEST_SIDE.test(side) !== (name === 'longitude'))) return Number.NaN;
  return (/[-−]/.test(sign) || NEGATIVE_SIDE.test(side ?? '') ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** 27.7, 27,7, 27°42'N, +27:42:00 or 850 m. Undefined for other text, or a value that this coordinate cannot have. */
export function parseCoordinate(name: Coordinate, text: string = '', mark: DecimalMark = 'point'): number | undefined {
  if (text.length > 40) return undefined;
  const value =
    name === 'altitude' ? parseNumber(text.replace(/\s*(m|masl|met(er|re)s)$/i, ''), mark) : angleIn(name, text);
  const [low, high] = COORDINATE_RANGES[name];
  return typeof value === 'number' && value >= low && value <= high ? value : undefined;
}

/** A station's place, from the texts of a provider's file. */
export function siteOf(name: string | undefined, latitude?: string, longitude?: string, altitude?: string): Site {
  return {
    name,
    latitude: parseCoordinate('latitude', latitude),
    longitude: parseCoordinate('longitude', longitude),
    altitude: parseCoordinate('altitude', altitude),
  };
}

/** A coordinate under its header, which may give the hemisphere, as in "Latitude (°S)". */
export function coordinateUnder(
  name: Coordinate,
  header: string,
  text: string,
  mark?: DecimalMark,
): number | undefined {
  const value = parseCoordinate(name, text, mark);
  const side = /[([]\s*(?:°|º|deg\w*)?\s*([^\s)\]]+)\s*[)\]]/.exec(header)?.[1] ?? '';
  return value && name !== 'altitude' && NEGATIVE_SIDE.test(side) ? -Math.abs(value) : value;
}

const NUMBER = '[-−+]?\\d+(?:\\.\\d*|,\\d+(?!\\.))?';
const MINUTES = `(?:\\s*[°度]\\s*(?:\\d+(?:\\.\\d+)?\\s*['′’分]\\s*(?:\\d+(?:\\.\\d+)?\\s*(?:["”秒]|′′))?)?|(?::\\d\\d){1,2}| \\d\\d(?= [NSEW]\\b))?`;
const LOOSE_VALUE = `${NUMBER}${MINUTES}(?:\\s*${SIDE})?(?:\\s*(?:ft|feet)\\b)?`;

/** The coordinates in the lines above a table: after their labels, in the cells below them, or before them. */
export function siteIn(rows: readonly (readonly string[])[], lines: readonly string[]): Site {
  if (lines.length === 0) return {};
  const bare = lines.map((line) => unaccented(line.slice(0, 1000).replaceAll('º', '°')));
  const found = COORDINATES.flatMap((name) => {
    const label = `(?<![a-z\\d_])${anyOf(COORDINATE_TERMS[name])}`;
    const labelFirst = new RegExp(
      `(${label}(?:\\s*[([](?![^)\\]]*\\b(?:ft|feet))[^)\\]]*[)\\]])?)\\.?[\\s:=,;"]+(${LOOSE_VALUE})`,
      'i',
    );
    const valueFirst = new RegExp(
      `^[\\s#*!]*(${LOOSE_VALUE})[\\s,;:=]+((?:station |site )?${label}(?!.*\\b(?:ft|feet)).*)`,
      'i',
    );
    const after = bare.map((line) => labelFirst.exec(line)?.slice(1));
    const below = rows.slice(0, -1).map((row, at) => {
      const index = row.findIndex((cell) => coordinateNamed(cell) === name);
      return index < 0 ? undefined : [row[index], rows[at + 1][index] ?? ''];
    });
    const before = bare.map((line) => valueFirst.exec(line)?.slice(1).reverse());
    const values = [...after, ...below, ...before].map((pair) => pair && coordinateUnder(name, pair[0], pair[1]));
    const value = values.find((one) => one !== undefined);
    return value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(found);
}

/** A station's id, with every kind of space as a plain one. */
export function plainId(id: string): string {
  return id
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s*[^\S ]\s*/g, ' ')
    .trim();
}

/** Each fact from the first of these that has it. */
export function mergeSites(...sites: readonly (Site | undefined)[]): Site {
  const facts = sites.toReversed().flatMap((site) => Object.entries(site ?? {}));
  return Object.fromEntries(facts.filter(([, value]) => value !== undefined));
}
