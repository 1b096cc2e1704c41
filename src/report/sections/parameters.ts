import { listed } from '../../common/wording.js';
import type { Json, ParameterValue } from '../../models/model.js';
import type { FitRecord, ModelRecord } from '../../results/run-record.js';
import { columnsOf, numbers, type Table, table } from '../document.js';
import { isLearner, namesOf } from '../model-kinds.js';
import type { View } from '../view.js';

/** More learners than these would fill a page. */
const MOST_SHOWN = 16;
const MOST_LISTED_VALUES = 3;
/** Only another engine is worth a mention. */
const OWN_ENGINE = 'heliobench';

const shown = (value: Json | undefined): string =>
  String(typeof value === 'number' ? Number(value.toPrecision(3)) : value);

export function parameterWords(values: Json | undefined): string {
  return Object.entries(values ?? {})
    .map(([name, value]) => `${name} ${shown(value)}`)
    .join(', ');
}

export function targetOf({ target }: ModelRecord): string {
  return target === 'clearness' ? 'K' : 'radiation';
}

/** What the sets of these models really gave them, which is more than a set names unless it is exact. Empty without sets. */
export function describeInputSets(models: readonly ModelRecord[]): string {
  const names = [...new Set(models.flatMap(({ inputSet }) => inputSet?.name ?? []))];
  const sentences = names.map((name) => {
    const tasks = new Map<string, ModelRecord[]>();
    for (const model of models.filter(({ inputSet, inputs }) => inputSet?.name === name && inputs.length > 0)) {
      const task = `${targetOf(model)} from ${listed(model.inputs, Infinity)}`;
      tasks.set(task, [...(tasks.get(task) ?? []), model]);
    }
    const parts = [...tasks].map(([task, own]) => `${listed(namesOf(own), 4)} estimated ${task}`);
    return parts.length > 0 ? `With the set "${name}", ${parts.join('; ')}.` : '';
  });
  return sentences.filter(Boolean).join(' ');
}

/** Each parameter's values over several fits: a few in full, and many numbers as a range. */
function gathered(sets: readonly Readonly<Record<string, ParameterValue | readonly ParameterValue[]>>[]): string {
  const names = [...new Set(sets.flatMap(Object.keys))];
  const parts = names.map((name) => {
    const values = [...new Set(sets.flatMap((own) => own[name] ?? []))];
    if (values.some((value) => typeof value !== 'number')) return `${name} ${values.join(', ')}`;
    const sorted = [...new Set((values as number[]).sort((a, b) => a - b).map(shown))];
    return `${name} ${sorted.length > MOST_LISTED_VALUES ? `${sorted[0]} to ${sorted.at(-1)}` : sorted.join(', ')}`;
  });
  return parts.join('; ');
}

function searchedOf({ tuning }: ModelRecord, fits: readonly FitRecord[]): string {
  const searches = fits.flatMap(({ search }) => search ?? []);
  if (searches.length === 0)
    return tuning === 'off'
      ? 'tuning was off'
      : fits.some(({ details }) => details?.weights)
        ? 'weights of its members'
        : 'no search';
  return (
    gathered(searches.map(({ tried }) => tried ?? {})) ||
    `up to ${Math.max(...searches.map(({ candidates }) => candidates))} candidates`
  );
}

function tuningCells(model: ModelRecord, fits: readonly FitRecord[]): string[] {
  const chosen = fits.map(({ search, details }) => search?.chosen ?? (details?.weights as FitRecord['params']) ?? {});
  const fixed = fits.map(({ params = {} }, at) =>
    Object.fromEntries(Object.entries(params).filter(([name, value]) => !(name in chosen[at]) && value !== OWN_ENGINE)),
  );
  return [searchedOf(model, fits), gathered(chosen), gathered(fixed)];
}

/** Each learner's inputs, target, searched values and chosen values, over its fits in the main split. */
export function hyperparameterTable({ record, main }: View): Table[] {
  const found = record.models.filter(isLearner).flatMap((model) => {
    const fits = record.fits.filter((fit) => fit.model === model.label && fit.split === main?.split);
    return fits.length > 0 ? [{ model, fits, cells: [targetOf(model), ...tuningCells(model, fits)] }] : [];
  });
  const leading = found.filter(({ model }) => main?.leaders.some((row) => row.model === model.label));
  const some = found.length > MOST_SHOWN && leading.length > 0 ? leading : found;
  const inputsOf = ({ inputs }: ModelRecord): string => inputs.join(', ');
  const rows = some.map(({ model, cells }) => {
    const first = some.find((other) => inputsOf(other.model) === inputsOf(model))?.model ?? model;
    return [
      model.label,
      first === model || inputsOf(model).length < first.label.length + 12 ? inputsOf(model) : `as ${first.label}`,
      ...cells,
    ];
  });
  const columns = columnsOf(['Model', 'Inputs', 'Target', 'Searched', 'Chosen', 'Fixed']);
  const isUsed = (_: unknown, at: number): boolean => rows.some((row) => row[at] !== '');
  const onEdge = some
    .filter(({ fits }) => fits.some(({ search }) => search?.onEdge?.length))
    .map(({ model }) => model.label);
  const note = [
    some.some(({ fits }) => fits.filter(({ search, details }) => search ?? details?.weights).length > 1)
      ? 'Each fit chose its own values, and all of them are shown.'
      : '',
    onEdge.length > 0 ? `The search of ${listed(onEdge, 4)} ended on the edge of its range in at least one fit.` : '',
    some.length < found.length ? `The file tables/hyperparameters.csv has all ${found.length} learners.` : '',
  ];
  return table(
    'hyperparameters',
    `Inputs, target and hyperparameters of the learners${main?.wholeTag ?? ''}`,
    columns.filter(isUsed),
    rows.map((row) => row.filter(isUsed)),
    {
      note: note.filter(Boolean).join(' ') || undefined,
      full: { columns, rows: found.map(({ model, cells }) => [model.label, inputsOf(model), ...cells]) },
    },
  );
}

export function parameterTable({ record }: View): Table[] {
  const rows = record.fits
    .filter((fit) => fit.params || fit.details?.weights)
    .map(({ model, split, fold, station, params, search, details }) => [
      ...[model, split, fold, station, parameterWords(search?.chosen ?? details?.weights)],
      ...[search?.candidates, search?.rows, search?.rmse, parameterWords(params)],
    ]);
  const columns = [
    ...['Model', 'Split', 'Fold', 'Station', 'Chosen'],
    ...numbers(0, 'Candidates', 'Search rows'),
    ...numbers(3, 'Validation RMSE'),
    'All parameters',
  ];
  return table(
    'parameters',
    'The parameters of every fit, chosen on the training rows',
    columns,
    rows,
    rows.length > 12,
  );
}
