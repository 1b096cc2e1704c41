import { variable } from '../data/derived.js';
import { pick, type RecordRows, rowsOf } from '../data/rows.js';
import { type Calibration, calibrate, conditionsOf } from '../evaluation/conformal.js';
import { errorSums, scoresOf } from '../evaluation/metrics.js';
import { outside, rowsIn, within } from '../evaluation/periods.js';
import { indicesWhere } from '../numeric/random.js';
import { innerFoldsOf, type Job, makeJob } from './job.js';
import type { EndedJob } from './problems.js';
import type { FinishedJob } from './run-job.js';
import type { TaskStore } from './store.js';

/** Errors on rows that the fit had not seen, in MJ/m²/day. */
export interface Validation {
  readonly rows: number;
  readonly rmse: number;
  readonly mbe: number;
}

/** Some rows of one station, with an estimate for each. */
export interface EstimatedRows extends RecordRows {
  readonly estimated: Float64Array;
}

export interface HeldOut {
  readonly validation: Validation;
  /** The RMSE as a share of the mean radiation. It ranks models that were validated on different rows. */
  readonly relativeError: number;
  readonly calibration: Calibration;
  readonly stations: readonly (EstimatedRows & { readonly measured: Float64Array })[];
}

/** The fits that estimate each inner fold of a job's training rows without having seen it, with the parameters it chose. */
export function foldJobs(job: Job, { settings }: FinishedJob, seed: number): Job[] {
  const { station, train, resolution } = job;
  const entry = { ...job.entry, inputs: settings.inputs, params: settings.params, search: undefined };
  return innerFoldsOf(job).map((period) =>
    makeJob({
      ...{ entry, station, resolution, seed },
      train: train.map((span) => outside(span, period)),
      test: train.map((span) => within(span, period)),
    }),
  );
}

/** A job's estimates, station by station; none where it did not finish. */
export function estimatesOf({ job, outcome }: EndedJob, store: TaskStore): EstimatedRows[] {
  if (outcome.status !== 'done') return [];
  let start = 0;
  return job.test.map((span) => {
    const rows = rowsIn(span);
    start += rows.length;
    const estimated = rows.length > 0 ? store.estimates(outcome.key, start - rows.length, start) : new Float64Array();
    return { record: span.record, rows, estimated };
  });
}

/** The errors of jobs on their test rows, and the intervals that follow from them. Undefined where no row has one. */
export function heldOutErrors(ended: readonly EndedJob[], store: TaskStore): HeldOut | undefined {
  const stations = ended
    .flatMap((one) => estimatesOf(one, store))
    .map(({ record, rows, estimated }) => {
      const radiation = pick(variable(record, 'radiation'), rows);
      const known = indicesWhere(rows.length, (at) => !Number.isNaN(radiation[at] + estimated[at]));
      return {
        record,
        rows: known.map((at) => rows[at]),
        measured: pick(radiation, known),
        estimated: pick(estimated, known),
      };
    });
  const [measured, estimated] = (['measured', 'estimated'] as const).map((key) =>
    Float64Array.from(stations.flatMap((station) => [...station[key]])),
  );
  if (measured.length === 0) return undefined;
  const { n, rmse, mbe, rrmse } = scoresOf(errorSums(measured, estimated));
  return {
    validation: { rows: n, rmse: rmse ?? 0, mbe: mbe ?? 0 },
    relativeError: (rrmse ?? 0) / 100,
    calibration: calibrate(conditionsOf(rowsOf(stations), estimated), measured),
    stations,
  };
}
