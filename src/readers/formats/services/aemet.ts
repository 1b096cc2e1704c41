import { findTable, layoutWith } from '../../table/find-table.js';
import type { Format, Head, Layout } from '../../table/layout.js';

/** ta_max and ta_min are a month's highest and lowest readings, and are not read. The thirteenth month is the year. */
function monthlyLayout(head: Head): Layout | undefined {
  const layout = layoutWith({ ...head, lines: head.lines.slice(0, 3) }, /^(?=.*\bfecha\b).*\b(tm_mes|p_mes|tm_max)\b/);
  return (
    layout && {
      ...layout,
      known: {
        glo: ['radiation', 'J/cm2/month'],
        inso: ['sunshine', 'h/day'],
        tm_max: ['tmax', 'C'],
        tm_min: ['tmin', 'C'],
        tm_mes: ['tmean', 'C'],
        hr: ['rh', '%'],
        p_mes: ['rain', 'mm/month'],
      },
      roles: { station: 'indicativo', date: 'fecha' },
      rewrite: (line) => (/\b\d{4}-13\b/.test(line) ? '' : line),
    }
  );
}

/**
 * The daily and monthly values of AEMET OpenData, as JSON or saved as a table. The fields are those that the R package
 * climaemet and wetterdienst read. `Ip` is a trace of rain, and `Acum` a day whose rain is in a later total.
 */
export const aemet: Format = {
  name: 'AEMET',
  credit: 'AEMET',
  layout(head, options) {
    const isLike = head.lines
      .slice(0, 3)
      .some((line) => /\bfecha\b/i.test(line) && /\b(indicativo|horatm(in|ax))\b/i.test(line));
    if (!isLike) return undefined;
    const monthly = monthlyLayout(head);
    const layout = monthly ?? findTable(head, options);
    return (
      layout && {
        known: { sol: ['sunshine', 'h'], prec: ['rain', 'mm'], hrmedia: ['rh', '%'], velmedia: ['wind', 'm/s'] },
        ...layout,
        hasCommonNames: !monthly,
        wind_height: 10,
        missing: ['acum', 'varias'],
      }
    );
  },
};
