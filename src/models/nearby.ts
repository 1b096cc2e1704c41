import { product } from '../numeric/vector.js';
import type { FittedModel, Model } from './model.js';

const fitted: FittedModel = {
  predict: (rows) => product(rows.column('nearby_clearness'), rows.column('h0')),
  toJSON: () => null,
};

export const nearby: Model = {
  id: 'nearby',
  family: 'baseline',
  source: 'The clearness index of the same day at the nearest stations, weighted by distance and agreement',
  inputs: ['nearby_clearness', 'h0'],
  capabilities: ['fixed', 'baseline'],
  filling: { role: 'borrowed' },
  fit: () => fitted,
  restore: () => fitted,
};
