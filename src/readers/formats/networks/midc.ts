import type { Variable } from '../../../data/variables.js';
import { layoutAt } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';

/** A header has the quantity, then the instrument or its place, and the unit in square brackets. */
const QUANTITIES: readonly (readonly [RegExp, Variable])[] = [
  [/^(?!.*(tilt|south|north|east|west|normal|uv|par\b|extraterr|accum|photo|rg\d))global.*\[W\/m\^2\]/i, 'radiation'],
  [/^diffuse.*\[W\/m\^2\]/i, 'diffuse'],
  [/^((tower|deck) )?(air temperature|dry bulb temp|temperature( @|\s*\[))/i, 'tmean'],
  [/^((tower|deck) )?(rel(ative)? humidity|rh\b)/i, 'rh'],
  [/^(station )?pressure/i, 'pressure'],
  [/^precipitation \[/i, 'rain'],
  [/^(avg )?wind speed(?!.*std)/i, 'wind'],
];

/**
 * NREL's Measurement and Instrumentation Data Center, as pvlib's iotools/midc.py describes it. The time is headed by its
 * zone. Of several instruments for one quantity the first is read.
 */
export const midc: Format = {
  name: 'NREL MIDC',
  credit: 'NREL Measurement and Instrumentation Data Center',
  layout(head) {
    const isLike = /^(DATE \(MM\/DD\/YYYY\)|.{0,12}Year,DOY),(HOUR-)?[A-Z]{1,2}ST,.*\[/.test(head.lines[0]);
    const layout = isLike ? layoutAt(head, 0, ',') : undefined;
    if (!layout) return undefined;
    const headers = layout.headers.map((header) => header.toLowerCase());
    const known = QUANTITIES.flatMap(([pattern, name]) =>
      headers.filter((header) => pattern.test(header)).map((header) => [header, [name, '']]),
    );
    const time = headers.find((header) => /^(hour-)?[a-z]{1,2}st$/.test(header));
    return {
      ...layout,
      known: Object.fromEntries(known),
      roles: headers.includes('doy') ? { year: 'year', doy: 'doy', time } : { date: headers[0], time },
      missing: ['-7999', '-6999'],
    };
  },
};
