import { type OptionTable, SWITCH, TEXT } from './option.js';

/** What the report holds. */
export const REPORTING_OPTIONS = {
  png: { flag: '--png', section: 'report', help: 'also write each figure as PNG', value: SWITCH },
  docx: { flag: '--docx', section: 'report', help: 'also write the report as a Word file', value: SWITCH },
  rank_by: {
    flag: '--rank-by <score>',
    section: 'report',
    help: 'the score that ranks the models (default: rmse)',
    value: TEXT,
  },
  station: {
    flag: '--station <id>',
    section: 'report',
    help: 'the station of the figures that show one',
    value: { kind: 'name' },
  },
  year: {
    flag: '--year <year>',
    section: 'report',
    help: 'the year of the figures that show one',
    value: { kind: 'integer', range: [1600, 2400] },
  },
  trend_degree: {
    flag: '--trend-degree <n>',
    section: 'report',
    help: 'of the polynomial through the monthly means (default: 6)',
    value: { kind: 'integer', range: [1, 10] },
  },
} as const satisfies OptionTable;
