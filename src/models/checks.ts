import { messageOf } from '../common/errors.js';
import { dateOf } from '../data/calendar.js';
import type { StationRecord } from '../data/dataset.js';
import {
  completeRows,
  expressionColumn,
  type RecordRows,
  type Rows,
  rowsOf,
  type TrainingRows,
  trainingRowsOf,
} from '../data/rows.js';
import { simulateNetwork } from '../data/simulate.js';
import { isDerived, isMeasured } from '../data/variables.js';
import { indices, indicesWhere } from '../numeric/random.js';
import { estimateRows } from './estimate.js';
import { variablesIn } from './inputs.js';
import { type Answer, type FittedModel, has, type Model, type Params, type Settings } from './model.js';
import { withDefaults } from './parameters.js';
import { adaptPlugin, type PluginModel } from './plugin.js';

/** A check that a model did not pass. */
export interface CheckFailure {
  readonly check: string;
  readonly reason: string;
}

const AVAILABLE: readonly string[] = ['sunshine', 'tmax', 'tmin', 'rh', 'rain', 'cloud', 'longitude', 'altitude'];

/** A model with simulated rows to learn from and to estimate. */
class Trial {
  readonly settings: Settings;
  readonly record: StationRecord;

  constructor(
    readonly model: Model,
    params: Params,
  ) {
    const chosen = model.defaultInputs?.({ available: AVAILABLE, resolution: 'daily', stations: 1 }) ?? [];
    const inputs = [...new Set([...model.inputs, ...chosen])];
    this.settings = {
      inputs,
      target: model.defaultInputs ? 'clearness' : 'radiation',
      params: withDefaults(model, params),
      seed: 7,
    };
    const [record] = simulateNetwork({ stations: 1, firstYear: 2019, lastYear: 2020, latitudes: [45, 45] });
    const lacking = variablesIn(inputs).filter(
      (name) => !isDerived(name) && !record.columns.has(name) && name !== 'tmean',
    );
    const standIn = (name: string): Float64Array =>
      expressionColumn(record, isMeasured(name) ? 'abs(tmax)/10' : 'rh/10');
    this.record = {
      ...record,
      columns: new Map([...record.columns, ...lacking.map((name) => [name, standIn(name)] as const)]),
    };
  }

  /** The record with these variables set to constants. */
  changed(values: Readonly<Record<string, number>>): StationRecord {
    const columns = [...this.record.columns].map(
      ([name, column]) => [name, name in values ? column.map(() => values[name]) : column] as const,
    );
    return { ...this.record, columns: new Map(columns) };
  }

  private year(record: StationRecord, isFirst: boolean): RecordRows[] {
    const rows = indicesWhere(record.dates.length, (row) => record.dates[row] < dateOf(2020) === isFirst);
    return [
      {
        record,
        rows: completeRows(
          rows,
          this.settings.inputs.map((input) => expressionColumn(record, input)),
        ),
      },
    ];
  }

  train(record: StationRecord = this.record): TrainingRows {
    return trainingRowsOf(this.year(record, true));
  }

  test(record: StationRecord = this.record): Rows {
    return rowsOf(this.year(record, false));
  }

  async fit(rows: TrainingRows = this.train()): Promise<FittedModel> {
    return this.model.fit(rows, this.settings);
  }

  estimates(fitted: FittedModel, rows: Rows = this.test()): Promise<Float64Array> {
    return estimateRows({ ...this.model, capabilities: [] }, fitted, rows, false);
  }

  /** These rows must give finite estimates, or a SkipError. */
  async copesWith(rows: TrainingRows): Promise<void> {
    const fitted = await this.fit(rows).catch((error) =>
      error?.name === 'SkipError' ? undefined : Promise.reject(error),
    );
    if (fitted) await this.estimates(fitted);
  }
}

function requireSame(a: ArrayLike<number>, b: ArrayLike<number>, fault: string, tolerance: number = 0): void {
  if (!Array.from(a).every((value, at) => Math.abs(value - b[at]) <= tolerance)) throw new Error(fault);
}

const CHECKS: Readonly<Record<string, (trial: Trial, fitted: FittedModel) => Promise<void> | void>> = {
  'the same seed gives the same estimates': async (trial, fitted) =>
    requireSame(
      await trial.estimates(fitted),
      await trial.estimates(await trial.fit()),
      'a second fit differs; take random numbers from settings.seed',
    ),
  'only a model with the capability "random" depends on the seed': async (trial, fitted) => {
    if (has(trial.model, 'random')) return;
    const reseeded = await trial.model.fit(trial.train(), { ...trial.settings, seed: 8 });
    requireSame(
      await trial.estimates(fitted),
      await trial.estimates(reseeded),
      'another seed gives other estimates; add "random" to its capabilities',
    );
  },
  'a JSON round trip changes no estimate': async (trial, fitted) => {
    if (has(trial.model, 'unsaveable')) return;
    const restored = await trial.model.restore(JSON.parse(JSON.stringify(fitted.toJSON())), trial.settings);
    requireSame(
      await trial.estimates(fitted),
      await trial.estimates(restored),
      'the restored model differs; toJSON must hold all that predict needs',
    );
  },
  'inputs are not mutated': async (trial) => {
    const [train, test] = [trial.train(), trial.test()];
    const held = (rows: Rows): ArrayLike<number>[] => [
      rows.dates,
      ...[...trial.settings.inputs, 'h0'].map((input) => rows.column(input)),
    ];
    const arrays = [train.radiation, ...held(train), ...held(test)];
    const before = arrays.map((array) => Array.from(array));
    await trial.estimates(await trial.fit(train), test);
    for (const [at, array] of arrays.entries()) requireSame(before[at], array, 'a column was changed; work on a copy');
  },
  "a row's estimate does not depend on the rows beside it": async (trial, fitted) => {
    const some = trial.test().subset(indices(20));
    requireSame(
      await trial.estimates(fitted, some),
      await trial.estimates(fitted),
      'estimates change with the other rows; scale by the training rows',
      1e-9,
    );
  },
  'constant inputs are handled': (trial) =>
    trial.copesWith(trial.train(trial.changed({ sunshine: 0, tmax: 15, tmin: 5, rh: 70, rain: 0, cloud: 4 }))),
  'too few rows are handled': async (trial) => {
    for (const count of [1, 2]) await trial.copesWith(trial.train().subset(indices(count)));
  },
  'a day without sunshine or temperature range has an estimate': async (trial, fitted) => {
    await trial.estimates(fitted, trial.test(trial.changed({ sunshine: 0, tmax: 5, tmin: 5 })));
  },
};

/**
 * Runs the checks that every built-in model passes, on simulated days. The list is empty where all is well.
 * @example assert.deepEqual(await checkModel(myModel), []);
 */
export async function checkModel(model: PluginModel<Answer>, params: Params = {}): Promise<CheckFailure[]> {
  const failures: CheckFailure[] = [];
  const attempt = async (check: string, work: () => Promise<void> | void): Promise<void> => {
    try {
      await work();
    } catch (error) {
      failures.push({ check, reason: messageOf(error) });
    }
  };
  await attempt('it fits, and gives a finite estimate for each row', async () => {
    const trial = new Trial(adaptPlugin(model), params);
    const fitted = await trial.fit();
    await trial.estimates(fitted);
    for (const [check, run] of Object.entries(CHECKS)) await attempt(check, () => run(trial, fitted));
  });
  return failures;
}
