import { counted, listed, rounded } from '../../common/wording.js';
import { inputInfo } from '../../features/providers.js';
import { mean } from '../../numeric/vector.js';
import type { ShapleyRow } from '../../results/run-record.js';
import { type Block, type Content, columnsOf, type Figure, figure, introduced, numbers, table } from '../document.js';
import { barChart } from '../figures/bars.js';
import { beeswarm, dependencePlots, type InputEffects } from '../figures/shapley.js';
import { rowNoun, UNIT } from '../labels.js';
import { isLearner, providersOf } from '../model-kinds.js';
import type { SplitView, View } from '../view.js';

const [MOST_DRAWN_INPUTS, MOST_PANELS, MOST_DRAWN_MODELS] = [12, 4, 4];

interface Explained {
  readonly model: string;
  readonly rows: number;
  /** The most important first. `importance` is the mean size of the Shapley values. */
  readonly inputs: readonly (InputEffects & { readonly importance: number })[];
}

function axisOf(input: string): string {
  const { label = input, unit = '' } = inputInfo(input) ?? {};
  return unit ? `${label} (${unit})` : label;
}

/** A fit that lacks an input gives it no effect, so every input's mean is over all explained rows. */
function explained({ record }: View, model: string, own: readonly ShapleyRow[]): Explained {
  const rows = new Set(own.map(({ fold, station, date }) => JSON.stringify([fold, station, date]))).size;
  const fits = (record.explanations ?? []).filter((fit) => fit.model === model);
  const shownAs = new Map(fits.flatMap((fit) => Object.entries(fit.shownAs ?? {})));
  const inputs = [...new Set(own.map(({ input }) => input))].map((input) => {
    const found = own
      .filter((row) => row.input === input)
      .map(({ value, shapley }) => ({ value: value ?? Number.NaN, shapley }));
    return {
      input,
      axis: axisOf(shownAs.get(input) ?? input),
      rows: found,
      importance: (mean(found.map(({ shapley }) => Math.abs(shapley))) * found.length) / rows,
    };
  });
  return { model, rows, inputs: inputs.sort((a, b) => b.importance - a.importance) };
}

function shapleyFigures({ keyOf }: View, { tag }: SplitView, { model, inputs }: Explained, ending: string): Figure[] {
  const { label, colour } = keyOf(model);
  const drawn = inputs.slice(0, MOST_DRAWN_INPUTS);
  const of = `${label}${tag}${drawn.length < inputs.length ? `, for ${drawn.length} of its ${inputs.length} inputs` : ''}`;
  const bars = drawn.map(({ input, importance }) => ({ label: input, value: importance, colour }));
  const varied = drawn
    .filter(({ rows }) => new Set(rows.map(({ value }) => value).filter(Number.isFinite)).size > 1)
    .slice(0, MOST_PANELS);
  const sizes = listed(
    bars.map((bar) => `${bar.label} ${rounded(bar.value, 2)}`),
    MOST_DRAWN_INPUTS,
  );
  return [
    figure(
      `shapley-importance${ending}`,
      `Importance of each input of ${of}: the mean size of its Shapley values`,
      barChart(bars, `Mean |Shapley value| (${UNIT})`, 2),
      `Bars of the mean size of the Shapley values in ${UNIT}: ${sizes}.`,
    ),
    figure(
      `shapley-beeswarm${ending}`,
      `Shapley values of ${of}. Each dot is one test row, and its colour is the rank of the input's value`,
      beeswarm(drawn),
    ),
    ...(varied.length > 0
      ? [
          figure(
            `shapley-dependence${ending}`,
            `Shapley value against the value of the input, for the most important inputs of ${label}${tag}`,
            dependencePlots(varied, colour),
          ),
        ]
      : []),
  ];
}

function methodSentence({ record }: View, split: SplitView, { model, rows }: Explained): string {
  const fits = (record.explanations ?? []).filter((fit) => fit.model === model && fit.split === split.split);
  const groups = fits.some(({ shownAs }) => shownAs);
  const background = Math.max(...fits.map((fit) => fit.background));
  const how = fits.every(({ isExact }) => isExact)
    ? 'from every subset of the inputs'
    : 'from sampled orders of the inputs';
  return (
    `Shapley values (Lundberg & Lee 2017) divide the difference between an estimate and the mean estimate among the inputs. For ${model} they were computed on ` +
    `a random sample of ${counted(rows, `test ${rowNoun(record.experiment.resolution)}`)}${fits.length > 0 ? `, against ${counted(background, 'training row')} of each fit, ${how}` : ''}. ` +
    (groups ? 'Inputs that are made from one another were moved together, under one name. ' : '') +
    'They describe the model, not the atmosphere, and related inputs share their effect.'
  );
}

function shapleyContent(view: View, split: SplitView): Required<Content> {
  const byModel = new Map<string, ShapleyRow[]>();
  for (const row of view.shapley)
    if (row.split === split.split && !byModel.get(row.model)?.push(row)) byModel.set(row.model, [row]);
  const order = [...new Set([...split.ranked.map(({ model }) => model), ...byModel.keys()])].filter((model) =>
    byModel.has(model),
  );
  const all = order.map((model) => explained(view, model, byModel.get(model) ?? []));
  const learners = all.filter(({ model }) => view.record.models.some((own) => own.label === model && isLearner(own)));
  const [first, ...others] = (learners.length > 0 ? learners : all).slice(0, MOST_DRAWN_MODELS);
  if (!first) return { main: [], more: [] };
  const leading = first.inputs
    .slice(0, 3)
    .map(({ input, importance }) => `${input} (${rounded(importance, 2)} ${UNIT})`);
  const rows = all.flatMap(({ model, inputs, rows: count }) =>
    inputs.map(({ input, importance }) => [model, input, importance, count]),
  );
  const drawn = rows.filter(
    ([label]) => [first, ...others].some(({ model }) => model === label) || label === split.bestFormula?.model,
  );
  const columns = columnsOf(['Model', 'Input', ...numbers(3, `Mean |Shapley value| (${UNIT})`), ...numbers(0, 'Rows')]);
  return {
    main: introduced(
      `${methodSentence(view, split, first)} On average the estimates are moved most by ${listed(leading)}.`,
      shapleyFigures(view, split, first, ''),
    ),
    more: [
      ...others.flatMap((own, at) => shapleyFigures(view, split, own, `-${at + 2}`)),
      ...table(
        'shapley-importance',
        `Mean size of the Shapley values of each input, for the leading models${split.tag}`,
        columns,
        drawn,
        { full: { columns, rows } },
      ),
    ],
  };
}

function permutationBlocks({ record, keyOf }: View, { ranked, split, wholeTag }: SplitView): Block[] {
  const found =
    ranked
      .map(({ model }) =>
        record.importance.find((own) => own.model === model && own.split === split && own.rises.length > 1),
      )
      .find(Boolean) ?? record.importance.find((own) => own.split === split && own.rises.length > 0);
  if (!found) return [];
  const bars = found.rises.map(({ instrument, rise }) => ({
    label: instrument,
    value: rise,
    colour: keyOf(found.model).colour,
  }));
  const caveats = providersOf(record.models.filter(({ label }) => label === found.model)).flatMap(
    ({ importanceCaveat }) => importanceCaveat ?? [],
  );
  const text = [
    `To see how much the learner ${found.model} depends on each instrument, all inputs from that instrument were shuffled among ${counted(found.rows, 'test row')}, and the rise in RMSE was measured.`,
    'A learner that is trained again without the instrument would lose less.',
    ...caveats,
  ];
  return introduced(text.join(' '), [
    figure(
      'importance',
      `Permutation importance for ${found.model}${wholeTag}`,
      barChart(bars, `Rise in RMSE (${UNIT})`, 2),
    ),
  ]);
}

export function explanationContent(view: View): Content {
  if (!view.main) return {};
  const { main, more } = shapleyContent(view, view.main);
  return { main, more: [...more, ...permutationBlocks(view, view.main)] };
}
