import type { Format, ProviderColumn } from '../../table/layout.js';
import { ordinalDay } from '../../text/dates.js';

/** By the first three digits of an element's number. The fourth is the instrument. */
const ELEMENTS: Readonly<Record<string, ProviderColumn>> = {
  100: ['radiation', 'W/m2'],
  300: ['diffuse', 'W/m2'],
  921: ['wind', 'm/s'],
  930: ['tmean', 'C'],
  933: ['rh', '%'],
};

/**
 * The archive of the University of Oregon's Solar Radiation Monitoring Laboratory, as pvlib's iotools/srml.py describes it.
 * The first line has the station, the year and the elements. Each element has a flag, in which 99 is bad or missing.
 */
export const srml: Format = {
  name: 'SRML',
  credit: 'University of Oregon Solar Radiation Monitoring Laboratory',
  layout({ lines }) {
    const [, separator] = /^\d{5}([\t,;])(?:19|20)\d\d(?:\1\d{4}\1[0])+\s*$/.exec(lines[0]) ?? [];
    if (!separator) return undefined;
    const [station, year, ...rest] = lines[0].trim().split(separator);
    const headers = rest.map((element, at) => (at % 2 === 0 ? element : `flag ${rest[at - 1]}`));
    return {
      separator,
      headers: ['date', 'time', ...headers],
      firstLine: 2,
      known: Object.fromEntries(
        headers.flatMap((element) => (ELEMENTS[element.slice(0, 3)] ? [[element, ELEMENTS[element.slice(0, 3)]]] : [])),
      ),
      roles: { date: 'date', time: 'time' },
      parseDay: (text) => (/^\d+$/.test(text) ? ordinalDay(Number(year), Number(text)) : undefined),
      flagOf: (header) => [`flag ${header}`, /^99$/],
      station,
      stamps: 'end',
    };
  },
};
