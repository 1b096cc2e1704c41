import { CUSTOM, type OptionTable, TEXT } from './option.js';

/** How a model is applied, by `predict` and `fill`. */
export const APPLYING_OPTIONS = {
  savedModel: {
    flag: '--model <file>',
    label: 'Use the model that is loaded in step 5',
    help: 'fill with this saved model wherever it can',
    value: TEXT,
  },
  level: {
    flag: '--level <share>',
    label: 'Prediction interval',
    help: 'the share of days that an interval covers (default: 0.9)',
    value: CUSTOM,
  },
  useStation: {
    flag: '--use-station <id>',
    label: "Use the model's fit for the station",
    help: "apply this station's fit at stations that the model does not know",
    value: { kind: 'text', example: 'BAS' },
  },
  from: {
    flag: '--from <year or date>',
    label: 'First year or date',
    help: 'the first to write; the models still learn from the whole record',
    value: { kind: 'text', example: '1991' },
  },
  to: {
    flag: '--to <year or date>',
    label: 'Last year or date',
    help: 'the last to write',
    value: { kind: 'text', example: '2020-12-31' },
  },
  format: {
    flag: '--format <format>',
    help: "tidy CSV, or a crop model's weather file",
    value: { kind: 'choice', choices: { tidy: 'CSV', dssat: 'DSSAT', apsim: 'APSIM' } },
  },
} as const satisfies OptionTable;
