import { type OptionTable, TEXT } from './option.js';

/** Where the work is done, and where its output goes. None of these changes a result. */
export const MACHINE_OPTIONS = {
  workers: {
    flag: '--workers <n>',
    help: 'threads to use (default: one per core)',
    value: { kind: 'integer', range: [1, 1024] },
  },
  output: { flag: '--output <file>', help: 'write to this file, and not to standard output', value: TEXT },
  redis: { flag: '--redis <url>', help: 'have "heliobench worker" processes do the tasks', value: TEXT },
  allowCommands: {
    flag: '--allow-commands',
    help: 'start the programs that runs ask for, with your rights, in this folder',
    value: { kind: 'switch' },
  },
  redisWait: {
    flag: '--redis-wait <seconds>',
    help: 'how long to wait for Redis or a worker (default: 120)',
    value: { kind: 'integer', range: [1, 1e6] },
  },
} as const satisfies OptionTable;
