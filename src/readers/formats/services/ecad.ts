import { layoutWith } from '../../table/find-table.js';
import type { Format, Head, ProviderColumn } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';
import { type Site, siteOf } from '../../text/coordinates.js';

const UNITS: Readonly<Record<string, ProviderColumn>> = {
  qq: ['radiation', 'W/m2'],
  ss: ['sunshine', '0.1 h'],
  tx: ['tmax', '0.1 C'],
  tn: ['tmin', '0.1 C'],
  tg: ['tmean', '0.1 C'],
  hu: ['rh', '%'],
  rr: ['rain', '0.1 mm'],
  cc: ['cloud', 'oktas'],
  fg: ['wind', '0.1 m/s'],
};
const LISTS = /^\s*(STAID\s*,\s*(STANAME|SOUID\s*,\s*SOUNAME)|SOUID\s*,\s*SOUNAME|ELEID\s*,)/;

function sites({ lines }: Head): Map<string, Site> {
  const at = lines.findIndex((line) => /^\s*STAID\s*,\s*STANAME/.test(line));
  const rows = at < 0 ? [] : lines.slice(at + 1).map((line) => splitLine(line, ','));
  // A name may hold commas, so the position is counted from the end.
  const site = (row: readonly string[]): Site =>
    siteOf(row.slice(1, -4).join(', '), row[row.length - 3], row[row.length - 2], row[row.length - 1]);
  return new Map(rows.filter(({ length }) => length >= 6).map((row) => [row[0], site(row)]));
}

/**
 * European Climate Assessment & Dataset, by the legend at the top of its files: one file per variable, −9999 for missing,
 * and a quality code in which 1 is suspect and 9 is missing. Those values are left out. PP is at sea level, and is not read.
 */
export const ecad: Format = {
  name: 'ECA&D',
  credit: 'ECA&D (Klein Tank et al. 2002)',
  layout(head) {
    const layout = layoutWith(head, /^\s*(STAID\s*[,;\t]\s*)?SOUID\s*[,;\t]\s*DATE\s*[,;\t]/);
    if (!layout) return undefined;
    return {
      ...layout,
      known: UNITS,
      roles: { station: 'staid', date: 'date' },
      station: /STAID:? ?0*(\d+)/.exec([...(layout.preamble ?? []), head.name].join('\n'))?.[1],
      site: undefined,
      flagOf: (header) => [`Q_${header}`, /^[19]$/],
      wind_height: 10,
      hasNoCodes: true,
      missing: ['-9999'],
    };
  },
  companions: {
    names: /^stations\.txt$/,
    is: ({ lines }) => lines.slice(0, 40).some((line) => LISTS.test(line)),
    sites,
  },
};
