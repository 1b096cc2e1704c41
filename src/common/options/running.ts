import { CUSTOM, type OptionTable, SWITCH, TEXT } from './option.js';

/** What an experiment compares, and how. */
export const RUNNING_OPTIONS = {
  models: {
    flag: '--models <ids>',
    section: 'top',
    help: 'such as angstrom-prescott,auto (default: all that the data allows)',
    value: { kind: 'list' },
  },
  train: {
    flag: '--train <years>',
    section: 'split',
    label: 'Training years',
    help: 'such as 2015-2018 (default: up to ten years before the test)',
    value: { kind: 'list', example: '2015-2018' },
  },
  test: {
    flag: '--test <years>',
    section: 'split',
    label: 'Test years',
    help: 'such as 2019,2020 (default: the last whole year)',
    value: { kind: 'list', example: '2019, 2020' },
  },
  resolution: {
    flag: '--resolution <step>',
    section: 'top',
    label: 'Resolution',
    help: 'days, or monthly means',
    value: { kind: 'choice', byDefault: 'As in the data', choices: { daily: 'Days', monthly: 'Monthly means' } },
  },
  scope: {
    flag: '--scope <scope>',
    section: 'top',
    label: 'Stations are fitted',
    help: 'a fit per station, or one for all',
    value: { kind: 'choice', choices: { station: 'Each on its own', pooled: 'All together (pooled)' } },
  },
  geometry: {
    flag: '--geometry <name>',
    section: 'top',
    help: 'the sun geometry',
    value: { kind: 'choice', choices: { cooper: 'Cooper', fao56: 'FAO-56' } },
  },
  seed: {
    flag: '--seed <n>',
    section: 'top',
    help: 'for the models that use random numbers',
    value: { kind: 'integer', range: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] },
  },
  qc: { flag: '--no-qc', section: 'top', help: 'keep every value as read', value: SWITCH },
  neighbours: {
    flag: '--neighbours',
    section: 'top',
    label: 'Use neighbouring stations',
    help: 'also give the learners the same day at the other stations',
    value: SWITCH,
  },
  input_sets: {
    flag: '--input-sets <sets>',
    section: 'top',
    label: 'Compare input sets: temperature alone, with rain, with sunshine, and so on',
    help: 'run each learner once per set: "instruments", or such as warm=tmax,tmin; repeatable',
    value: CUSTOM,
  },
  plugins: {
    flag: '--plugin <file or package>',
    section: 'top',
    help: 'load models from a plugin; repeatable',
    value: { kind: 'paths' },
  },
  out: { flag: '--out <dir>', help: 'the results folder (default: results-<name>)', value: TEXT },
  dataDir: {
    flag: '--data-dir <dir>',
    help: "where an experiment's data paths start (default: beside its file)",
    value: TEXT,
  },
  fresh: { flag: '--fresh', help: 'do again the tasks that the folder already holds', value: SWITCH },
} as const satisfies OptionTable;
