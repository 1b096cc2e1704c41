import { splitHeader } from '../../headers/names.js';
import { layoutWith } from '../../table/find-table.js';
import type { Format, Head, Layout } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';

/** The daily values of the agency's web service (AsosDalyInfoService), as JSON or saved as a table. */
function serviceLayout(head: Head): Layout | undefined {
  const layout = layoutWith(head, /^(?=.*\bstnId\b)(?=.*\btm\b).*\b(maxTa|sumGsr|sumSsHr)\b/);
  return (
    layout && {
      ...layout,
      known: {
        sumgsr: ['radiation', 'MJ/m2'],
        sumsshr: ['sunshine', 'h'],
        maxta: ['tmax', 'C'],
        minta: ['tmin', 'C'],
        avgta: ['tmean', 'C'],
        avgrhm: ['rh', '%'],
        sumrn: ['rain', 'mm'],
        avgtca: ['cloud', 'tenths'],
        avgpa: ['pressure', 'hPa'],
        avgws: ['wind', 'm/s'],
      },
      roles: { station: 'stnid', date: 'tm' },
    }
  );
}

function portalLayout(head: Head): Layout | undefined {
  const layout = layoutWith({ ...head, lines: head.lines.slice(0, 20) }, /^\W*지점(번호)?\W+(지점명\W+)?일시/);
  if (!layout) return undefined;
  const firstRow = splitLine(head.lines[layout.firstLine - 1] ?? '', layout.separator);
  const isMonthly = /^(\d{4}\D\d\d?|[A-Z][a-z]{2}-\d\d)$/.test(firstRow[layout.headers.indexOf('일시')] ?? '');
  // A month's highest temperature is not the mean of its daily maxima.
  const headers = layout.headers.map((header) => (isMonthly ? header.replace(/^(최[고저] ?기온)/, '$1 극값') : header));
  // In the hourly files the flag 1 is an error, and 9 is missing.
  return { ...layout, flagOf: (header) => [`${splitHeader(header)[0]} QC플래그`, /^[19]$/], headers };
}

/**
 * The downloads of the Korea Meteorological Administration's data portal, whose headers name each variable and unit.
 * Checked against public copies of the headers of its daily files, and of the field names of its web service.
 */
export const kma: Format = {
  name: 'KMA',
  credit: 'Korea Meteorological Administration',
  layout(head) {
    const layout = portalLayout(head) ?? serviceLayout(head);
    const hasRain = layout?.headers.some((header) => /일강수량|^강수량|^sumRn$/.test(header));
    const note = 'KMA leaves the rain empty on most dry days. It is read as missing; write 0 there to use it.';
    return layout && { ...layout, wind_height: 10, note: hasRain ? note : undefined };
  },
};
