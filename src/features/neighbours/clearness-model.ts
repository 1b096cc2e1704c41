import { firstRowFrom, missingColumn, type StationRecord } from '../../data/dataset.js';
import { cachedColumn, variable } from '../../data/derived.js';
import { completeRows, expressionColumn, pick } from '../../data/rows.js';
import { rowsIn, type Span } from '../../evaluation/periods.js';
import { centredMean } from '../../formula/windows.js';
import { solveSymmetric } from '../../numeric/cholesky.js';
import { combined, normalEquations } from '../../numeric/ridge.js';
import { addScaled, sum } from '../../numeric/vector.js';

/** A linear regression of the clearness index: one for the network, and one for each station, shrunk towards it. */
export interface ClearnessModel {
  readonly terms: readonly string[];
  /** Empty where no training row has the terms. */
  readonly pooled: readonly number[];
  readonly stations: readonly (readonly [id: string, factors: readonly number[]])[];
}

/** Under this h0, in MJ/m²/day, the clearness index is mostly the instrument's offset. */
const LEAST_H0 = 1;
/** The network's regression counts as so many of a station's own rows. */
const PRIOR_ROWS = { daily: 60, monthly: 6 } as const;
const RIDGE = 1e-3;
/** Drift is the mean residual over so many days, shrunk as if there were so many more rows without any. */
const DRIFT = { days: 151, priorRows: 15 } as const;

const SEASON: readonly string[] = [
  '1',
  ...['2*pi*doy/365', '4*pi*doy/365'].flatMap((angle) => [`cos(${angle})`, `sin(${angle})`]),
];
const RANGE = 'sqrt(max(dt, 0))';
const RAIN = 'ln(1 + max(rain, 0))';

const WEATHER_TERMS: readonly { needs: readonly string[]; always: readonly string[]; daily?: readonly string[] }[] = [
  { needs: ['sunshine'], always: ['s', 'sqrt(max(s, 0))', 'exp(-30*max(s, 0))'] },
  {
    needs: ['tmax', 'tmin'],
    always: [RANGE, 'dt/10'],
    daily: [
      'exp(-dt^2/50)',
      `${RANGE}*cos(2*pi*doy/365)`,
      'lag(dt)/10',
      'lead(dt)/10',
      'mean(dt, 31)/10',
      'sqrt(max(tmax - lead(tmin), 0))',
      '(tmin - lag(tmin))/10',
    ],
  },
  { needs: ['rain'], always: [RAIN], daily: ['wet', `lag(${RAIN})`, `lead(${RAIN})`] },
  { needs: ['rh'], always: ['rh/100', 'sqrt(max(1 - rh/100, 0))'] },
  { needs: ['cloud'], always: ['cloud/8', '(cloud/8)^3'] },
  { needs: ['satellite'], always: ['satellite/max(h0, 1)'] },
];

/** The measured clearness index. NaN where it is not known, or means little. */
export function measuredClearness(record: StationRecord): Float64Array {
  return cachedColumn(record, 'measured clearness', () => {
    const h0 = variable(record, 'h0');
    return variable(record, 'radiation').map((value, row) =>
      h0[row] >= LEAST_H0 ? Math.min(1, Math.max(0, value / h0[row])) : Number.NaN,
    );
  });
}

/** Fits on the season and on these measured variables, which may be none. */
export function fitClearness(
  train: readonly Span[],
  variables: readonly string[],
  clearnessOf: (span: Span) => Float64Array,
): ClearnessModel {
  const resolution = train[0]?.record.resolution ?? 'daily';
  const weather = WEATHER_TERMS.filter(({ needs }) => needs.every((name) => variables.includes(name)));
  const terms = [
    ...SEASON,
    ...weather.flatMap(({ always, daily = [] }) => (resolution === 'daily' ? [...always, ...daily] : always)),
  ];
  const sums = train.flatMap((span) => {
    const columns = [clearnessOf(span), ...terms.map((term) => expressionColumn(span.record, term))];
    const rows = completeRows(rowsIn(span), columns);
    const [clearness, ...inputs] = columns.map((column) => pick(column, rows));
    const equations = normalEquations(inputs, clearness, inputs[0]);
    return rows.length > 0 ? [{ id: span.record.station.id, rows: rows.length, ...equations }] : [];
  });
  if (sums.length === 0) return { terms, pooled: [], stations: [] };
  const share = PRIOR_ROWS[resolution] / sum(sums.map(({ rows }) => rows));
  const [gram, moments] = (['gram', 'moments'] as const).map((key) =>
    sums.reduce((total: Float64Array, own) => addScaled(total, share, own[key]), new Float64Array(sums[0][key].length)),
  );
  const solved = (matrix: Float64Array, right: Float64Array): number[] =>
    Array.from(solveSymmetric(matrix, right, RIDGE, 0) ?? []);
  return {
    terms,
    pooled: solved(gram, moments),
    stations: sums.map((own) => [own.id, solved(addScaled(own.gram, 1, gram), addScaled(own.moments, 1, moments))]),
  };
}

/** NaN where a row lacks a term. `own` takes the station's own regression, if it has one. */
export function expectedClearness(model: ClearnessModel, record: StationRecord, own: boolean): Float64Array {
  const factors = (own && model.stations.find(([id]) => id === record.station.id)?.[1]) || model.pooled;
  if (factors.length === 0) return missingColumn(record.dates.length);
  const columns = model.terms.map((term) => expressionColumn(record, term));
  return combined(columns, factors).map((value) => Math.min(0.9, Math.max(0, value)));
}

/** The running mean of residuals, which follows a pyranometer that ages, gets dirty or is replaced. Never NaN. */
export function slowPart(residuals: Float64Array, { dates }: StationRecord): Float64Array {
  const means = centredMean(residuals, dates, DRIFT.days);
  const coverage = centredMean(
    residuals.map((value) => Number(!Number.isNaN(value))),
    dates,
    DRIFT.days,
  );
  return means.map((mean, row) => {
    const rows =
      coverage[row] *
      (firstRowFrom(dates, dates[row] + DRIFT.days / 2) - firstRowFrom(dates, dates[row] - DRIFT.days / 2));
    return rows > 0 ? (mean * rows) / (rows + DRIFT.priorRows) : 0;
  });
}
