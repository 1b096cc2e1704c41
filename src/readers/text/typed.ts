import { type Diagnostic, fault } from '../../common/diagnostics/diagnostic.js';
import { COORDINATE_RANGES, type Coordinate, parseCoordinate } from './coordinates.js';

/** What a user typed into a flag or a field: understood, or refused with the reason. */
export type Typed<Value> = { readonly value: Value } | { readonly fault: Diagnostic };

const EXAMPLES: Readonly<Record<Coordinate, string>> = {
  latitude: `27.7 or 27°42'N`,
  longitude: `85.3 or 85°18'E`,
  altitude: '1350',
};

function refused(code: string, sentence: string, text: string): { fault: Diagnostic } {
  return { fault: fault(code, sentence, { values: { text } }) };
}

/** A latitude and a longitude in one text, as maps copy them: `27.7, 85.3` or `27°42'N 85°18'E`. */
export function typedPosition(text: string): Typed<{ latitude: number; longitude: number }> {
  const bare = text.trim().replace(/^\((.*)\)$/, '$1');
  // Without a point, a sign of degrees or a side, "27, 7" and "27 42" may be one number.
  const gaps = /[.°ºNS;]|,.*,/i.test(bare) ? [...bare.matchAll(/\s*[;/]\s*|,\s+|(?<=\.\d+|[NS]),|\s+/gi)] : [];
  const readings = gaps.flatMap(({ index, 0: gap }) => {
    const latitude = parseCoordinate('latitude', bare.slice(0, index));
    const longitude = parseCoordinate('longitude', bare.slice(index + gap.length));
    return latitude === undefined || longitude === undefined ? [] : [{ latitude, longitude }];
  });
  return readings.length === 1 && parseCoordinate('latitude', bare) === undefined
    ? { value: readings[0] }
    : refused('bad-position', 'Write the latitude and then the longitude, as in 27.7, 85.3.', text);
}

export function typedCoordinate(name: Coordinate, text: string): Typed<number> {
  const [, thousands, rest] = /^([1-9])[.,](\d{3})\s*m?$/.exec(text.trim()) ?? [];
  if (name === 'altitude' && rest !== undefined) {
    const sentence = `Write ${thousands}${rest} with no mark for thousands, or give at most two decimals.`;
    return refused('ambiguous-altitude', sentence, text);
  }
  const value = parseCoordinate(name, text.trim());
  if (value !== undefined) return { value };
  if (name !== 'altitude' && 'value' in typedPosition(text))
    return refused('two-coordinates', `This is a latitude and a longitude. Give the ${name} alone.`, text);
  const range = COORDINATE_RANGES[name].join(' to ');
  return refused('bad-coordinate', `Give a number from ${range}, such as ${EXAMPLES[name]}.`, text);
}

/** Codes for a missing value, parted by commas or semicolons. Beside a semicolon, a comma is a decimal mark. */
export function typedCodes(text: string): Typed<string[]> {
  const hasSemicolon = text.includes(';');
  const [, whole, decimals] = /(?:^|,\s)\s*(-\d+(?=,\d\d?\b)|\d+(?=,\d\b)),(\d+)\s*(?:$|,\s)/.exec(text) ?? [];
  if (decimals !== undefined && !hasSemicolon) {
    const sentence = `Write ${whole}.${decimals} for one code, or "${whole}, ${decimals}" with a space for two.`;
    return refused('ambiguous-codes', sentence, text);
  }
  const codes = text.split(hasSemicolon ? ';' : ',').map((code) => code.trim());
  return { value: codes.filter(Boolean) };
}
