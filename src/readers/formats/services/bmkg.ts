import { factIn, findTable } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';

/**
 * The daily reports of BMKG's Data Online, by the legend below their table: 8888 is not measured and 9999 is absent.
 * Each file holds one month, and the WMO number joins them. Checked against laporan_iklim_harian.csv in
 * Isnaurokhmah/Curah-Hujan, and against public copies of the legend.
 */
export const bmkg: Format = {
  name: 'BMKG',
  credit: 'BMKG',
  layout(head, options) {
    const station = factIn(head.lines.slice(0, 10), /ID WMO/);
    const layout = station ? findTable(head, options) : undefined;
    return (
      layout && {
        ...layout,
        known: { ss: ['sunshine', 'h'], rr: ['rain', 'mm'], ff_avg: ['wind', 'm/s'] },
        hasCommonNames: true,
        wind_height: 10,
        station,
        site: { ...layout.site, name: factIn(head.lines.slice(0, 10), /Nama Stasiun/) },
        date_order: 'dmy',
      }
    );
  },
};
