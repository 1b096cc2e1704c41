import type { Rows } from '../../data/rows.js';
import type { Prior } from '../../features/provider.js';
import { COMPUTED_PROVIDERS, SERIES_PROVIDERS } from '../../features/providers.js';
import { difference } from '../../numeric/vector.js';
import { worldClearness } from '../world/clearness.js';
import { casesOf } from '../world/patterns.js';
import { withSatellite } from '../world/satellite-world.js';
import type { Weights } from '../world/weights.js';
import { measuredIn } from './features.js';

/** `world`, moved by each feature provider whose columns are inputs. */
export function priorOf(weights: Weights, rows: Rows, inputs: readonly string[]): Prior {
  const cases = casesOf(rows, measuredIn(inputs));
  const alone = worldClearness(weights, cases);
  const series = SERIES_PROVIDERS.filter(({ id }) => inputs.includes(id));
  const start: Prior = {
    clearness: inputs.includes('satellite') ? withSatellite(cases, alone) : alone,
    alternatives: series.map(({ boundedClearness }) => difference(rows.column(boundedClearness), alone)),
  };
  return COMPUTED_PROVIDERS.reduce((prior, provider) => provider.adjustPrior?.(prior, rows, inputs) ?? prior, start);
}
