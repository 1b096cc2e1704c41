import { layoutWith } from '../../table/find-table.js';
import type { Format, ProviderColumn } from '../../table/layout.js';

/**
 * PVGIS: typical years, hourly series and monthly sums, as pvlib's iotools/pvgis.py describes them. G(i) falls on the
 * plane of the modules, so it is global radiation only where their slope is 0.
 */
export const pvgis: Format = {
  name: 'PVGIS',
  credit: 'PVGIS (satellite estimates and reanalysis)',
  layout(head) {
    const layout = layoutWith(head, /^"?(time(\(UTC\))?|year)"?[,;\t].*\b(G[bd]?\([hi]\)|H\(h\)_m)/);
    if (!layout) return undefined;
    const isLevel = layout.preamble?.some((line) => /(^|fixed )slope( value)?:\s*0(\.0+)?(?![.\d])/i.test(line));
    const onPlane: Record<string, ProviderColumn> = isLevel ? { 'g(i)': ['radiation', 'W/m2'] } : {};
    const isTilted =
      layout.headers.some((header) => /^Gb?\(i\)$/.test(header)) && !(isLevel && layout.headers.includes('G(i)'));
    return {
      ...layout,
      known: {
        'g(h)': ['radiation', 'W/m2'],
        'h(h)_m': ['radiation', 'kWh/m2/month'],
        ...onPlane,
        t2m: ['tmean', 'C'],
        rh: ['rh', '%'],
        sp: ['pressure', 'Pa'],
        ws10m: ['wind', 'm/s'],
        'gd(h)': ['diffuse', 'W/m2'],
      },
      modelled: 'pvgis',
      utc_offset: 0,
      stamps: 'start',
      note: isTilted
        ? `${head.name}: its radiation is not read. Download it with a slope of 0, and without its components.`
        : undefined,
    };
  },
};
