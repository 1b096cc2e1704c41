import { type OptionTable, SWITCH, TEXT } from './option.js';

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
    value: { kind: 'number', range: [0.01, 0.999], example: '0.9' },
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
  replaceSetAside: {
    flag: '--replace-set-aside',
    label: 'Replace the values that quality control set aside',
    help: 'treat the values that quality control set aside as gaps (the default for a crop model)',
    value: SWITCH,
  },
  keepSetAside: {
    flag: '--keep-set-aside',
    help: 'write those values as they were read (the default for tidy CSV)',
    value: SWITCH,
  },
  fillReport: {
    flag: '--report <file>',
    help: 'also write an HTML page with the series, the errors and the solar resource',
    value: TEXT,
  },
  add: {
    flag: '--add <columns>',
    label: 'Further columns',
    help: 'add any of et0 (evapotranspiration), diffuse and tilted (radiation on a panel)',
    value: { kind: 'list', example: 'et0, diffuse, tilted' },
  },
  tilt: {
    flag: '--tilt <degrees>',
    label: 'Tilt of the panel, in degrees',
    help: 'of the panel: 0 is flat, 90 a wall (default: the latitude)',
    value: { kind: 'number', range: [0, 90], example: '30' },
  },
  azimuth: {
    flag: '--azimuth <degrees>',
    label: 'Direction of the panel, in degrees from north',
    help: 'that it faces: 90 is east, 180 south (default: the equator)',
    value: { kind: 'number', range: [0, 360], example: '180' },
  },
  albedo: {
    flag: '--albedo <share>',
    label: 'Albedo of the ground',
    help: 'the share of radiation that the ground reflects (default: 0.2)',
    value: { kind: 'number', range: [0, 1], example: '0.2' },
  },
} as const satisfies OptionTable;
