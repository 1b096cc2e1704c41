import { type OptionTable, SWITCH, TEXT } from './option.js';

/** How data is downloaded. An experiment file has none of these, so that it cannot choose where requests go. */
export const FETCHING_OPTIONS = {
  cache: { flag: '--cache <dir>', help: "where downloads are kept (default: the user's cache folder)", value: TEXT },
  refresh: { flag: '--refresh', help: 'download again what the cache holds', value: SWITCH },
  address: { flag: '--address <url>', help: 'use a mirror of the service', value: TEXT },
} as const satisfies OptionTable;
