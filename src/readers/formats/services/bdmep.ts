import { splitHeader } from '../../headers/names.js';
import { factIn, layoutWith } from '../../table/find-table.js';
import type { Format } from '../../table/layout.js';
import { inmetColumns } from '../inmet.js';

/**
 * INMET's database BDMEP. Its present files have a block of facts above headers that name each variable and unit. The
 * older ones have rows at 00, 12 and 18 UTC, each with some of the variables. Checked against public copies of the
 * headers of the daily, the monthly and the older files.
 */
export const bdmep: Format = {
  name: 'INMET BDMEP',
  credit: 'INMET',
  layout(head) {
    const layout = layoutWith(head, /^"?(Data Medicao|Estacao"?[;,]"?Data"?[;,]"?Hora)"?[;,]/, [';', ',']);
    if (!layout) return undefined;
    const above = layout.preamble ?? [];
    const isHourly = layout.headers.some((header) => /^RADIACAO GLOBAL|NA HORA ANT/.test(splitHeader(header)[0]));
    return {
      ...layout,
      // The older files lack the separator between these two headers.
      headers: layout.headers.flatMap((header) => header.split(/(?<=^VelocidadeVento)(?=Insolacao$)/)),
      known: {
        'temp comp media': ['tmean', 'C'],
        'umidade relativa media': ['rh', '%'],
        insolacao: ['sunshine', 'h'],
        precipitacao: ['rain', 'mm'],
        ...(isHourly && inmetColumns(layout.headers)),
      },
      hasCommonNames: true,
      date_order: 'dmy',
      station: factIn(above, /Codigo Estacao/),
      site: { ...layout.site, name: factIn(above, /Nome/) },
      ...(isHourly && { utc_offset: 0, stamps: 'end' }),
    };
  },
};
