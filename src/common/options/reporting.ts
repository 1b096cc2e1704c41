import { type OptionTable, SWITCH, TEXT } from './option.js';

/** The parts of a paper, and the topics that a report shows in full only where it is asked to. */
export const REPORT_PARTS = ['answer', 'data', 'methods', 'results', 'limits', 'references'] as const;
export const REPORT_TOPICS = [
  'models',
  'ranking',
  'study',
  'significance',
  'bias',
  'overfitting',
  'errors',
  'stations',
  'input-sets',
  'instruments',
  'explanation',
  'coefficients',
  'scores',
  'climate',
  'notes',
] as const;

/** What the report holds. */
export const REPORTING_OPTIONS = {
  png: { flag: '--png', section: 'report', help: 'also write each figure as PNG', value: SWITCH },
  docx: {
    flag: '--docx',
    section: 'report',
    help: 'also write the report as Word files: report.docx and supplement.docx',
    value: SWITCH,
  },
  rank_by: {
    flag: '--rank-by <score>',
    section: 'report',
    help: 'the score that ranks the models (default: rmse)',
    value: TEXT,
  },
  scores: {
    flag: '--scores <ids>',
    section: 'report',
    help: 'the scores of the main text (default: rmse,rrmse,mae,mbe,r2)',
    value: { kind: 'list' },
  },
  sections: {
    flag: '--sections <names>',
    section: 'report',
    help: `what the main text has. Parts: ${REPORT_PARTS.join(', ')}. Further topics: ${REPORT_TOPICS.join(', ')}, or all`,
    value: { kind: 'list' },
  },
  station_model: {
    flag: '--station-model <label>',
    section: 'report',
    help: 'the model of the table of stations (default: the best)',
    value: { kind: 'name' },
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
