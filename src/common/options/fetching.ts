import { type OptionTable, SWITCH, TEXT } from './option.js';

/** How data is downloaded. An experiment file has none of these, so that it cannot choose where requests go. */
export const DOWNLOAD_OPTIONS = {
  cache: { flag: '--cache <dir>', help: "where downloads are kept (default: the user's cache folder)", value: TEXT },
  refresh: { flag: '--refresh', help: 'download again what the cache holds', value: SWITCH },
  address: { flag: '--address <url>', help: 'use a mirror of the service', value: TEXT },
} as const satisfies OptionTable;

export const FETCHING_OPTIONS = {
  ...DOWNLOAD_OPTIONS,
  fetchFrom: {
    flag: '--from <year or date>',
    section: 'data.fetch',
    key: 'from',
    help: 'the first day',
    value: { kind: 'name' },
  },
  fetchTo: {
    flag: '--to <year or date>',
    section: 'data.fetch',
    key: 'to',
    help: 'the last day',
    value: { kind: 'name' },
  },
  listStations: {
    flag: '--list',
    help: "print the service's stations, their years, and whether they measure radiation",
    value: SWITCH,
  },
  fetchFolder: { flag: '--out <dir>', help: 'where the files go', value: TEXT },
  fetchName: { flag: '--name <name>', help: "the data file's name (default: the service)", value: TEXT },
  replaceFetched: { flag: '--force', help: 'replace a data file of that name', value: SWITCH },
  requestTimeout: {
    flag: '--timeout <seconds>',
    help: 'give up on a silent server after this long (default: 60)',
    value: { kind: 'number', range: [0.01, 3600] },
  },
} as const satisfies OptionTable;
