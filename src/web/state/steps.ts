import { OPTIONS, type OptionName } from '../../common/options/table.js';
import type { ModelEntry } from '../../config/schema.js';
import { COMPUTED_PROVIDERS } from '../../features/providers.js';
import { stemOf } from '../../readers/source.js';
import type { ModelInfo } from '../../workflows/models.js';
import type { Call, InputOf } from '../engine/messages.js';
import { type Choices, picked } from './choices.js';
import { dataOf, type Inputs } from './inputs.js';
import { type Shown, type State, type StepName, shownOf } from './state.js';

/** The label of the user's formula. */
export const OWN_LABEL = 'my-formula';

export const PROVIDER_SWITCHES = COMPUTED_PROVIDERS.map(({ id }) => id as OptionName);

/** One step, as it follows from the state. */
export interface Step<Name extends StepName = StepName> {
  /** The options that suit the data. A choice for any other has no control, and so it has no effect. */
  readonly options: readonly OptionName[];
  readonly chosen: Choices;
  /** What its button would ask for now. */
  readonly call: Call<Name>;
  readonly shown: Shown<Name>;
}

export interface Steps {
  readonly compare: Step<'compare'>;
  readonly fillGaps: Step<'fillGaps'>;
  readonly fitModel: Step<'fitModel'>;
  readonly estimate: Step<'estimate'>;
  /** The id of the best model, or the label of the user's formula, while the comparison is up to date. */
  readonly best?: string;
  readonly ownFormula?: ModelEntry;
}

type Offered = readonly (OptionName | false)[];

function stepOf<Name extends StepName>(
  state: State,
  name: Name,
  offered: Offered,
  callFor: (options: Choices, chosen: Choices) => { input: object; files: readonly File[] },
): Step<Name> {
  const options = offered.filter((option) => option !== false);
  const chosen = picked(state.choices[name] ?? {}, [...options, 'model', 'models', 'formula', 'leftOut']);
  const { input, files } = callFor(picked(chosen, options), chosen);
  const call = { name, input: input as InputOf<Name>, files };
  return { options, chosen, call, shown: shownOf(state.outcomes[name], call) };
}

function inSection(options: Choices, section: string | undefined): Choices {
  const names = (Object.keys(options) as OptionName[]).filter((name) => OPTIONS[name].section === section);
  return picked(options, names);
}

function ownFormulaIn({ choices }: State): ModelEntry | undefined {
  const formula = String(choices.compare?.formula ?? '').trim();
  return formula === '' ? undefined : { label: OWN_LABEL, formula };
}

function comparison(state: State, { name, data, files, hasSeveralStations }: Inputs): Step<'compare'> {
  const offered: Offered = [
    ...(['train', 'test', 'resolution'] as const),
    hasSeveralStations && 'scope',
    'repeats',
    'input_sets',
    'explain',
    ...(hasSeveralStations ? PROVIDER_SWITCHES : []),
  ];
  const estimates = state.files.filter(({ role }) => role === 'estimates').map(({ file }) => file);
  const outside = estimates.map((file) => ({ label: stemOf(file.name), predictions: file.name }));
  return stepOf(state, 'compare', offered, (options, { models }) => {
    const split = inSection(options, 'split');
    const experiment = { name, data, ...inSection(options, 'top'), ...(Object.keys(split).length > 0 && { split }) };
    return {
      input: { experiment: { ...experiment, models }, ownModels: [ownFormulaIn(state) ?? [], outside].flat() },
      files: [...files, ...estimates],
    };
  });
}

function bestIn({ shown: { result, isOutOfDate } }: Step<'compare'>, models: readonly ModelInfo[]): string | undefined {
  if (!result || isOutOfDate) return undefined;
  const ids = result.ranking.ranked.map(({ model }) =>
    model === OWN_LABEL ? model : result.models.find(({ label }) => label === model)?.id,
  );
  return ids[0] === OWN_LABEL || models.some(({ id }) => id === ids[0]) ? ids[0] : undefined;
}

export function stepsOf(state: State, inputs: Inputs, models: readonly ModelInfo[]): Steps {
  const { name, data, files, hasSeveralStations, hasRadiation } = inputs;
  const compare = comparison(state, inputs);
  const [best, ownFormula, loaded] = [bestIn(compare, models), ownFormulaIn(state), state.model?.file];
  const entryFor = (id: unknown): ModelEntry | string | undefined =>
    id === OWN_LABEL ? ownFormula : (id as string | undefined);
  const withModel = loaded ? [...files, loaded] : files;
  const usesLoaded = loaded !== undefined && state.choices.fillGaps?.savedModel !== undefined;

  const forFilling: Offered = [
    ...(['from', 'to', 'resolution', 'level', 'tilt', 'azimuth', 'albedo', 'add', 'replaceSetAside'] as const),
    ...(hasSeveralStations ? PROVIDER_SWITCHES : []),
    loaded !== undefined && 'savedModel',
    usesLoaded && 'useStation',
  ];
  const fillGaps = stepOf(state, 'fillGaps', forFilling, ({ savedModel, ...options }, chosen) => {
    const entry = entryFor(chosen.model);
    const model = savedModel && loaded?.name;
    return { input: { name, data, ...options, model, models: entry && [entry] }, files: model ? withModel : files };
  });

  const isInData = (variable: string): boolean =>
    inputs.read?.dataset.some(({ columns }) => columns.has(variable)) ?? true;
  const forFitting: Offered = [
    'train',
    'resolution',
    hasSeveralStations && 'scope',
    ...(hasSeveralStations ? PROVIDER_SWITCHES : []),
  ];
  const usual = models.find(({ fillRole }) => fillRole === (hasRadiation ? 'default' : 'general'));
  const fitModel = stepOf(state, 'fitModel', forFitting, (options, chosen) => {
    const entry = entryFor(chosen.model) ?? entryFor(best) ?? usual?.id ?? '';
    const fewer = dataOf(state, (chosen.leftOut as string[] | undefined)?.filter(isInData));
    const experiment = { name, data: fewer, ...inSection(options, 'top'), models: [entry] };
    const model = typeof entry === 'string' ? entry : OWN_LABEL;
    return { input: { experiment, model, train: options.train, ...inSection(options, undefined) }, files };
  });

  const estimate = stepOf(state, 'estimate', ['level', 'useStation'], (options) => ({
    input: { name, data, model: loaded?.name, ...options },
    files: withModel,
  }));
  return { compare, fillGaps, fitModel, estimate, best, ownFormula };
}
