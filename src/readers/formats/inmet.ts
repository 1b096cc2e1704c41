import { splitHeader } from '../headers/names.js';
import { layoutWith } from '../table/find-table.js';
import type { Format, ProviderColumn } from '../table/layout.js';
import { compact } from '../vocabulary/words.js';

/** By how a header starts, without accents or spaces: the wording differs between years. */
const STARTS: readonly (readonly [RegExp, ProviderColumn])[] = [
  [/^radia.{1,3}oglobal/, ['radiation', 'kJ/m2']],
  [/^temperaturam.{0,2}xima/, ['tmax', 'C']],
  [/^temperaturam.{0,2}nima/, ['tmin', 'C']],
  [/^temperaturadoar/, ['tmean', 'C']],
  [/^umidaderelativadoar/, ['rh', '%']],
  [/^precipita/, ['rain', 'mm']],
  [/^pressaoatmosfericaaoniveldaestacao/, ['pressure', 'hPa']],
  [/^ventovelocidade/, ['wind', 'm/s']],
];

export function inmetColumns(headers: readonly string[]): Record<string, ProviderColumn> {
  const names = headers.map((header) => splitHeader(header)[0].toLowerCase());
  return Object.fromEntries(
    names.flatMap((name) => STARTS.filter(([start]) => start.test(compact(name))).map(([, own]) => [name, own])),
  );
}

export const inmet: Format = {
  name: 'INMET',
  credit: 'INMET',
  layout(head) {
    const layout = layoutWith(head, /^data[^;]*;hora[^;]*utc[^;]*;.*precipita/i, [';']);
    if (!layout) return undefined;
    const fact = (label: RegExp): string | undefined =>
      head.lines
        .slice(0, 10)
        .find((line) => label.test(line))
        ?.split(';')[1]
        ?.trim();
    const [date, time] = layout.headers.map((header) => header.toLowerCase());
    return {
      ...layout,
      known: inmetColumns(layout.headers),
      roles: { date, time },
      wind_height: 10,
      decimal: 'comma',
      station: fact(/^CODIGO/),
      site: { ...layout.site, name: fact(/^ESTA/) },
      utc_offset: 0,
      stamps: 'end',
    };
  },
};
