import { counted, listed } from '../../common/wording.js';
import { madeFrom } from '../../data/derived.js';
import { variablesIn } from '../../models/inputs.js';
import { has } from '../../models/model.js';
import type { ModelRecord, RunRecord } from '../../results/run-record.js';
import { type Block, type Content, figure, paragraph, table } from '../document.js';
import { labelledGrid } from '../figures/fields.js';
import { marksOf, UNIT } from '../labels.js';
import { rmseAt, sharedStations } from '../standings.js';
import type { SplitView, View } from '../view.js';
import { describeInputSets } from './parameters.js';
import { providerColumns } from './ranking.js';

type InputSet = NonNullable<RunRecord['inputSets']>[number];

/** The RMSE of one model with each set; NaN where it did not run with that set. */
interface Row {
  readonly model: ModelRecord;
  readonly name: string;
  readonly errors: readonly number[];
}

/** They describe the station, and no set needs to name them. */
const PLACE: readonly string[] = ['longitude', 'altitude'];

function allows({ variables }: InputSet, { inputs }: ModelRecord): boolean {
  const holds = (name: string): boolean => variables.includes(name) || PLACE.includes(name);
  return variablesIn(inputs).every((name) => holds(name) || madeFrom(name).every(holds));
}

function least({ errors }: Row): number {
  return Math.min(...errors.filter(Number.isFinite));
}

function rowsAt(view: View, split: SplitView, sets: readonly InputSet[], stations: readonly string[]): Row[] {
  const { models } = view.record;
  const rmse = (model?: ModelRecord): number => (model ? rmseAt(split.whole, model.label, stations) : Number.NaN);
  const bases = new Map(models.flatMap((model) => (model.inputSet ? [[model.inputSet.base, model] as const] : [])));
  const learners = [...bases].map(([name, model]) => ({
    model,
    name,
    errors: sets.map((set) =>
      rmse(models.find(({ inputSet }) => inputSet?.base === name && inputSet.name === set.name)),
    ),
  }));
  const formulas = models
    .filter((model) => has(model, 'formula') || has(model, 'site-adaptation'))
    .map((model) => ({
      model,
      name: model.label,
      errors: sets.map((set) => (allows(set, model) ? rmse(model) : Number.NaN)),
    }));
  return [learners, formulas].flatMap((rows) =>
    rows.filter((row) => Number.isFinite(least(row))).sort((a, b) => least(a) - least(b)),
  );
}

/** The stations that the learners share. A learner that would cost more than half of them is left out. */
function commonStations({ record }: View, { whole }: SplitView): string[] {
  const [widest = [], ...others] = record.models
    .filter(({ inputSet }) => inputSet)
    .map(({ label }) => sharedStations(whole, [label]))
    .sort((a, b) => b.length - a.length);
  return others.reduce((common, own) => {
    const shared = common.filter((station) => own.includes(station));
    return 2 * shared.length >= widest.length ? shared : common;
  }, widest);
}

function blocks(view: View, split: SplitView, sets: readonly InputSet[]): Block[] {
  const stations = commonStations(view, split);
  const rows = rowsAt(view, split, sets, stations);
  if (rows.length === 0) return [];
  const formulas = rows.filter(({ model }) => !model.inputSet);
  const bestFormulas = sets.map(
    (_, at) =>
      formulas.filter(({ errors }) => Number.isFinite(errors[at])).sort((a, b) => a.errors[at] - b.errors[at])[0],
  );
  const drawn = rows.filter((row) => row.model.inputSet || bestFormulas.includes(row));
  const providers = providerColumns(view);
  const names = sets.map(({ name }) => name);
  const where =
    stations.length < split.whole.stations
      ? `, at the ${counted(stations.length, 'station')} that the learners share`
      : '';
  const title = `RMSE of each model with each set of inputs${where}${split.wholeTag}`;
  return [
    paragraph(
      'Each model that chooses its own inputs was run once with each set that it can use, and all were scored on the same rows. A formula is shown ' +
        `under every set that holds its inputs. The sets name these variables: ${sets.map(({ name, variables, exact }) => `"${name}" (${listed(variables, 20)}${exact ? ', taken literally' : ''})`).join('; ')}. ${describeInputSets(view.record.models)}`,
    ),
    figure(
      'input-sets',
      `${title}. Of the formulas, only the best for each set is shown`,
      labelledGrid(
        drawn.map(({ name, model }) => name + marksOf([model], model.label)),
        names,
        drawn.map(({ errors }) => errors),
      ),
    ),
    ...table(
      'input-sets',
      `${title}, in ${UNIT}`,
      ['Model', ...names.map((header) => ({ header, digits: 3, shortfall: Math.abs })), 'Family', ...providers.columns],
      rows.map(({ name, errors, model }) => [name, ...errors, model.family, ...providers.cells(model.label)]),
      { note: describeInputSets(view.record.models) },
    ),
  ];
}

export function inputSetsContent(view: View): Content {
  const { main, record } = view;
  return { more: main && record.inputSets && blocks(view, main, record.inputSets) };
}
