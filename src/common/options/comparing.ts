import type { OptionTable } from './option.js';

/** How two runs are compared. */
export const COMPARING_OPTIONS = {
  tolerance: {
    flag: '--tolerance <share>',
    help: 'exit 1 if a model is missing, or its RMSE differs by more than this share, such as 0.02',
    value: { kind: 'number', range: [0, 1] },
  },
} as const satisfies OptionTable;
