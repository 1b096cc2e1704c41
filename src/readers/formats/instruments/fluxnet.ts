import { notData } from '../../messages.js';
import { findTable } from '../../table/find-table.js';
import type { Format, ProviderColumn } from '../../table/layout.js';
import { splitLine } from '../../text/cells.js';

const RADIATION: readonly string[] = ['SW_IN_F', 'SW_IN_F_MDS', 'SW_IN', 'SW_IN_1_1_1'];

/** A quantity, with the endings that it may have: F is "filled". */
function filledOrNot(quantity: string, known: ProviderColumn): [string, ProviderColumn][] {
  return ['_f', '_f_mds', '', '_1_1_1', '_pi_f', '_pi_f_1_1_1'].map((ending) => [quantity + ending, known]);
}

/**
 * FLUXNET and AmeriFlux, by the variable list of FLUXNET2015 (fluxnet.fluxdata.org/data/fluxnet2015-dataset). The quality
 * flag of half an hour is 0 where it was measured; that of a day or a month is the share that was measured or well filled.
 */
export const fluxnet: Format = {
  name: 'FLUXNET',
  // An archive has the same record at up to five resolutions, and the reanalysis that filled its gaps.
  isRedundant: (name, others) =>
    /(FLX|AMF|ICOS)[^/]*_(HH|HR|WW|MM|YY|ERA[I5]_DD|AUX\w+)_[^/]*$/.test(name) &&
    others.some((other) => /(SET|FLUXMET|FLUXNET)_DD_/.test(other)),
  layout(head, options) {
    const isLike = head.lines
      .slice(0, 30)
      .some((line) => /\b(TA_F|SW_IN_(F|QC|1_1_1))(_MDS)?\b|\bTIMESTAMP_START\b/.test(line));
    const layout = isLike ? findTable(head, options) : undefined;
    if (!layout) return undefined;
    const { headers, separator, firstLine } = layout;
    const rows = head.lines.slice(firstLine - 1).map((line) => splitLine(line, separator));
    const startAt = headers.indexOf('TIMESTAMP_START');
    const isHourly =
      /^\d{12}$|\d:\d\d/.test(rows[0]?.[Math.max(0, startAt)] ?? '') &&
      rows.slice(0, 3).some((row) => !/0000$|00:00(:00)?$/.test(row[Math.max(0, startAt)]));
    if (
      /^(\d{8}|\d{4})$/.test(rows[0]?.[startAt] ?? '') ||
      (headers[0] === 'TIMESTAMP' && /^\d{4}$/.test(rows[0]?.[0]))
    )
      throw notData(
        'too-coarse',
        `${head.name} holds weekly or yearly means. Give the daily file (DD) or the half-hourly one (HH).`,
      );
    // In a table of someone's own that has only borrowed some names, the values tell the units.
    const isOriginal = headers.some((header) => header.startsWith('TIMESTAMP'));
    const unit = (text: string): string => (isOriginal ? text : '');
    const bare = headers.map((header) => header.replace(/\s*[([].*/, ''));
    const flagAt = bare.indexOf(`${RADIATION.find((name) => bare.includes(name))}_QC`);
    const isFilledUnflagged =
      bare.some((name) => /^SW_IN_PI_F/.test(name)) && !RADIATION.some((name) => bare.includes(name));
    const isGrade = isHourly || rows.some((row) => Number(row[flagAt]) > 1);
    return {
      ...layout,
      headers: startAt < 0 ? headers : headers.with(startAt, 'TIMESTAMP'),
      known: Object.fromEntries([
        ...filledOrNot('sw_in', ['radiation', unit('W/m2')]),
        ...filledOrNot('ta', ['tmean', unit('C')]),
        ...filledOrNot('rh', ['rh', unit('%')]),
        ...filledOrNot('p', ['rain', unit(isHourly ? 'mm' : 'mm/day')]).filter(([name]) => isOriginal || name !== 'p'),
        ...filledOrNot('pa', ['pressure', unit('kPa')]),
        ...filledOrNot('vpd', ['vpd', unit('hPa')]),
        ...filledOrNot('ws', ['wind', unit('m/s')]),
        ...filledOrNot('sw_dif', ['diffuse', unit('W/m2')]),
      ]),
      hasCommonNames: true,
      filled:
        flagAt < 0 ? undefined : { header: headers[flagAt], share: (flag) => (isGrade ? Math.min(1, flag) : 1 - flag) },
      stamps: startAt < 0 ? undefined : 'start',
      note: isFilledUnflagged
        ? `${head.name}: its radiation has filled gaps, and no flag says where. It counts as measured.`
        : undefined,
    };
  },
};
