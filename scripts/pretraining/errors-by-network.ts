import type { Dataset } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { completeRows, trainingRowsOf, withoutRadiation } from '../../src/data/rows.js';
import { rootMeanSquareError } from '../../src/evaluation/metrics.js';
import type { Settings } from '../../src/models/model.js';
import { Registry } from '../../src/models/registry.js';
import { indices } from '../../src/numeric/random.js';
import { difference, mean } from '../../src/numeric/vector.js';

const LEVEL = 0.9;

export interface NetworkErrors {
  readonly stations: number;
  readonly fao56: number;
  readonly rmse: number;
  readonly bias: number;
  /** The share of days within the 90% interval. */
  readonly coverage: number;
}

/** The errors of `world` on all days that have radiation and these inputs; undefined where there are none. */
export async function networkErrors(records: Dataset, inputs: readonly string[]): Promise<NetworkErrors | undefined> {
  const parts = records
    .map((record) => ({
      record,
      rows: completeRows(
        indices(record.dates.length),
        ['radiation', ...inputs].map((name) => variable(record, name)),
      ),
    }))
    .filter(({ rows }) => rows.length > 0);
  if (parts.length === 0) return undefined;
  const measured = trainingRowsOf(parts);
  const rows = withoutRadiation(measured);
  const settings: Settings = { inputs, target: 'radiation', params: {}, seed: 1 };
  const [world, fao56] = await Promise.all(
    ['world', inputs.includes('sunshine') ? 'fao56-sunshine' : 'fao56-temperature'].map((id) =>
      new Registry().get({ id }).fit(measured, settings),
    ),
  );
  const estimated = Float64Array.from(await world.predict(rows));
  const [errors, widths] = [
    difference(estimated, measured.radiation),
    world.uncertainty?.halfWidths?.(rows, estimated, LEVEL, 'row') ?? [],
  ];
  return {
    stations: parts.length,
    fao56: rootMeanSquareError(
      measured.radiation,
      Float64Array.from(await fao56.predict(rows), (value) => value || 0),
    ),
    rmse: rootMeanSquareError(measured.radiation, estimated),
    bias: mean(errors),
    coverage: mean(errors.map((error, row) => Number(Math.abs(error) <= widths[row]))),
  };
}
