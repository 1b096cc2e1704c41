import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import type { Rows, TrainingRows } from '../../data/rows.js';
import { product, quotient } from '../../numeric/vector.js';
import { defaultInputs } from '../learners/default-inputs.js';
import type { FittedModel, Json, Model, Settings } from '../model.js';
import { requireRows, sunlit } from '../training-rows.js';
import { distinctDates, readEstimates, rowsCsv } from './program-files.js';
import {
  COMMAND,
  type CommandSpec,
  commandLine,
  isCommand,
  type OutsideSpec,
  PREDICTIONS,
  type Programs,
} from './spec.js';

const FEWEST_ROWS = 2;
/** R and LightGBM take no seed beyond a signed 32-bit number. */
const SEEDS = 2 ** 31;

function refuseToSave(): never {
  throw new InputError(fault('unsaveable-model', 'a model from a command or a file of estimates cannot be saved.'));
}

/** A program fits and estimates in one step, so the work is done when estimates are asked for. */
function fitProgram(spec: CommandSpec, all: TrainingRows, settings: Settings, programs?: Programs): FittedModel {
  const { inputs, target, params, seed } = settings;
  const isClearness = target === 'clearness';
  const train = requireRows(isClearness ? sunlit(all) : all, FEWEST_ROWS);
  const learned = isClearness ? quotient(train.radiation, train.column('h0')) : train.radiation;
  const details: Record<string, Json> = {};
  const predict = async (rows: Rows): Promise<Float64Array> => {
    if (!programs?.run) throw new Error('a program is started only by a run');
    const test = { ...rows, dates: distinctDates(rows) };
    const input = {
      train: rowsCsv(train, inputs, learned),
      test: rowsCsv(test, inputs),
      settings: { inputs, params, seed: seed % SEEDS, target },
    };
    const { result, versions } = await programs.run(spec, input, (text) => readEstimates(text, test));
    if (versions) details.versions = versions;
    return isClearness ? product(result, rows.column('h0')) : result;
  };
  return { predict, details, toJSON: refuseToSave };
}

/** Its one input is the column in which the file's estimates were put. */
const FROM_FILE: Omit<Model, 'source'> = {
  id: PREDICTIONS,
  family: 'estimates',
  inputs: [],
  capabilities: ['trained-outside', 'fixed', 'unsaveable'],
  fit: (_, { inputs }) => ({ predict: (rows) => rows.column(inputs[0]), toJSON: refuseToSave }),
  restore: refuseToSave,
};

export function outsideModel(spec: OutsideSpec, programs?: Programs): Model {
  if (!isCommand(spec)) return { ...FROM_FILE, source: `the file ${spec.predictions}` };
  return {
    id: COMMAND,
    family: 'program',
    source: `the command ${commandLine(spec)}`,
    inputs: [],
    capabilities: ['learner', 'random', 'unsaveable'],
    defaultInputs,
    tuning: { parameters: spec.parameters },
    fit: (rows, settings) => fitProgram(spec, rows, settings, programs),
    restore: refuseToSave,
  };
}
