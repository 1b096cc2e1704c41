import { listed, rounded } from '../../common/wording.js';
import type { FitPlace } from '../../engine/problems.js';
import { quantile } from '../../evaluation/quantile.js';
import { ALL } from '../../evaluation/ranking.js';
import { findScore } from '../../evaluation/scores.js';
import { has } from '../../models/model.js';
import type { CoefficientRow, FitRecord } from '../../results/run-record.js';
import {
  type Block,
  type Column,
  type Content,
  columnsOf,
  figure,
  introduced,
  numbers,
  paragraph,
  type Table,
  type TableCell,
  table,
} from '../document.js';
import { sizeCurve } from '../figures/lines.js';
import { stationLabel, UNIT } from '../labels.js';
import { byRelevance } from '../like-for-like.js';
import { entryOf } from '../model-kinds.js';
import { defineSymbols } from '../symbols.js';
import { type SplitView, shownFit, type View } from '../view.js';
import { significant } from '../writers/cells.js';
import { scoreColumn } from './ranking.js';

type Estimate = Pick<CoefficientRow, 'value' | 'std_error' | 'block_std_error'> & { readonly isOnBound?: boolean };

/** The coefficients of one fit, or of one part of its year. */
interface CoefficientSet {
  readonly fit: FitRecord;
  readonly label: string;
  readonly values: ReadonlyMap<string, Estimate>;
}

const BESIDE = ['mbe', 'rmse', 'mpe', 'r2'] as const;
const BLOCK_ERRORS =
  'The usual standard error (SE) assumes that the errors are independent, so it is usually too small. The block SE comes ' +
  'from a jackknife that leaves out one block of dates at a time: years, or else quarters, months or weeks, the longest ' +
  'of which the training rows have four. Use it to judge how much a coefficient may differ in another period.';
const ON_BOUND = 'lies on a bound of its allowed range, so it has no SE, and the formula could not fit freely';
const [MOST_FORMULAS, MOST_DECIMALS] = [3, 6];
/** With more rows, the main text gives the range of each coefficient over the stations. */
const MOST_LISTED_FITS = 36;
const keyOf = ({ model, split, fold, station }: FitPlace): string => JSON.stringify([model, split, fold, station]);

/** A formula with the coefficients of one of its fits written in, and the meaning of its symbols. */
export function fittedFormula(view: View, split: SplitView, model: string, lead: string): Block[] {
  const fit = shownFit(view, split, model);
  const formula = view.models.get(model)?.formula ?? fit?.details?.formula;
  if (!fit || typeof formula !== 'string') return [];
  const own = view.coefficients.filter((row) => row.model === model && keyOf(row) === keyOf(fit));
  const station = view.stations.find(({ id }) => id === fit.station);
  const pool = split.record.acrossStations ? 'the training stations' : 'all stations';
  const where = fit.station === ALL || !station ? `to ${pool}` : `at ${stationLabel(station)}`;
  const named = split === view.main ? '' : ` in the split "${split.split}"`;
  const fold = split.record.folds.length > 1 ? ` in fold ${fit.fold} of the cross-validation` : '';
  const how = view.models.get(model)?.fitted ? `fitted ${where}${fold}${named}` : 'with fixed coefficients';
  const values = Object.fromEntries(own.map((row) => [row.coefficient, row.value]));
  return [paragraph(`${lead}, ${how}:`, { formula, values }), paragraph(defineSymbols([formula]))];
}

/** A formula's coefficients, a row for each part of the year; or, where it has none, the means of its terms A and B. */
function coefficientSets(
  fit: FitRecord,
  rows: readonly (CoefficientRow & Estimate)[],
): [label: string, Map<string, Estimate>][] {
  const sets = new Map<string, Map<string, Estimate>>();
  for (const row of rows) {
    const [, name = row.coefficient, part] = /^([a-i])_(\w+)$/.exec(row.coefficient) ?? [];
    const label = part ? `${fit.model}, ${part}` : fit.model;
    sets.set(label, (sets.get(label) ?? new Map()).set(name, row));
  }
  const means = Object.entries((fit.details?.termMeans ?? {}) as Record<string, number>).filter(([name]) =>
    /^[AB]$/.test(name),
  );
  if (rows.length > 0 || means.length === 0) return [...sets];
  return [
    [
      `${fit.model} (mean A and B)`,
      new Map(means.map(([name, value]) => [name.toLowerCase(), { value, std_error: null }])),
    ],
  ];
}

function coefficientSetsIn({ coefficients, record }: View): (fit: FitRecord) => CoefficientSet[] {
  const byFit = new Map<string, CoefficientRow[]>();
  for (const row of coefficients) if (!byFit.get(keyOf(row))?.push(row)) byFit.set(keyOf(row), [row]);
  const formulas = record.models.filter(({ formula, fitted }) => formula && fitted);
  const given = new Map(formulas.map((model) => [model.label, entryOf(record, model)?.coefficients ?? {}]));
  return (fit) => {
    const [rows, fixed] = [byFit.get(keyOf(fit)) ?? [], given.get(fit.model)];
    // With rows to spare, a fitted coefficient lacks its standard error only on a bound.
    const isOnBound = ({ coefficient, std_error }: CoefficientRow): boolean =>
      std_error === null &&
      !!fixed &&
      fit.trainingRows > rows.length &&
      ![coefficient, coefficient.split('_')[0]].some((name) => name in fixed);
    const marked = rows.map((row) => ({ ...row, isOnBound: isOnBound(row) }));
    return coefficientSets(fit, marked).map(([label, values]) => ({ fit, label, values }));
  };
}

function boundNames(values: CoefficientSet['values']): string {
  return [...values].flatMap(([name, { isOnBound }]) => (isOnBound ? name : [])).join(', ');
}

function inOneCell(own: Estimate | undefined): string | undefined {
  if (!own) return undefined;
  const { value, std_error: error } = own;
  // Both end at the second digit of the error.
  const decimals = error ? Math.max(0, 1 - Math.floor(Math.log10(error))) : Infinity;
  const texts =
    decimals <= MOST_DECIMALS
      ? [value, error].map((part) => rounded(part, decimals))
      : [significant(value, 'coefficient'), ...(error ? [significant(error, 'error')] : [])];
  return texts.join('\u00a0±\u00a0').replace(/^-/, '−') + (own.isOnBound ? '*' : '');
}

/** A fit to all rows serves the user better than that of one fold. */
export function fittedSplit({ splits }: View, split: SplitView, model: string): SplitView {
  const whole = splits.find(({ record, whole: own }) => record.kind === 'in-sample' && own.atStations.has(model));
  return split.record.folds.length > 1 && !split.record.acrossStations && whole ? whole : split;
}

function rangeTable(sets: readonly CoefficientSet[], tag: string): Table[] {
  const rows = [...new Set(sets.map(({ label }) => label))].flatMap((label) => {
    const own = sets.filter((set) => set.label === label);
    return [...own[0].values.keys()].map((name) => {
      const found = own.flatMap(({ values }) => values.get(name) ?? []);
      const values = found.map(({ value }) => value);
      return [
        label,
        name,
        found.length,
        ...[0.5, 0.05, 0.95].map((share) => quantile(values, share)),
        found.filter(({ isOnBound }) => isOnBound).length,
      ];
    });
  });
  const columns = [
    'Model',
    'Coefficient',
    ...numbers(0, 'Stations'),
    ...numbers('coefficient', 'Median', '5th percentile', '95th percentile'),
    ...numbers(0, 'On a bound'),
  ];
  return table('coefficient-ranges', `Coefficients of the best formulas over the stations${tag}`, columns, rows);
}

/** The best formulas, and their coefficients at every station. */
function bestFormulas(view: View, main: SplitView): Required<Content> {
  const best = [
    ...new Set([main.bestFormula?.model, ...byRelevance(main.matchups).map(({ formula }) => formula?.model.label)]),
  ];
  const setsOf = coefficientSetsIn(view);
  const setsFor = (model: string | undefined): CoefficientSet[] => {
    if (model === undefined || !view.models.get(model)?.fitted) return [];
    const { split, record } = fittedSplit(view, main, model);
    const fits = view.record.fits.filter((fit) => fit.model === model && fit.split === split);
    return [...new Map(fits.map((fit) => [record.acrossStations ? fit.fold : fit.station, fit])).values()].flatMap(
      setsOf,
    );
  };
  const found = [...new Set([...best.slice(0, MOST_FORMULAS), main.classic?.model, ...best])]
    .map(setsFor)
    .filter((own) => own.length > 0);
  // Further formulas are shown where the stations are few.
  const groups = found.filter(
    (_, at) => at <= MOST_FORMULAS || found.slice(0, at + 1).flat().length <= MOST_LISTED_FITS / 2,
  );
  const sets = groups.flat();
  if (sets.length === 0) return { main: [], more: [] };

  const { record, wholeTag } = fittedSplit(view, main, sets[0].fit.model);
  const names = [...new Set(sets.flatMap(({ values }) => [...values.keys()]))].sort();
  const hasFolds = record.folds.length > 1;
  const start = ({ label, fit }: CoefficientSet): TableCell[] => [label, fit.station, ...(hasFolds ? [fit.fold] : [])];
  const first = ['Model', 'Station', ...(hasFolds ? [record.acrossStations ? 'Left out' : 'Fold'] : [])];
  const full = {
    columns: columnsOf([
      ...first,
      ...names.flatMap((name) => [...numbers('coefficient', name), ...numbers('error', `SE ${name}`)]),
      'On a bound',
    ]),
    rows: sets.map((set) => [
      ...start(set),
      ...names.flatMap((name) => [set.values.get(name)?.value, set.values.get(name)?.std_error]),
      boundNames(set.values),
    ]),
  };
  const bound = sets.some(({ values }) => boundNames(values)) ? ` * The coefficient ${ON_BOUND}.` : '';
  const listing = table(
    'station-coefficients',
    `Coefficients of the best formulas at every station${wholeTag}`,
    [...first, ...names],
    sets.map((set) => [...start(set), ...names.map((name) => inOneCell(set.values.get(name)))]),
    {
      full,
      namingColumns: first.length,
      note: `Each has its standard error (SE), which assumes that the errors of the rows are independent.${bound}`,
    },
  );
  const models = groups.flatMap(([{ fit }]) => view.models.get(fit.model) ?? []);
  const formulas = models.flatMap(({ label, formula }) => (formula ? [paragraph(`${label}:`, { formula })] : []));
  const symbols = formulas.length > 0 ? [paragraph(defineSymbols(models.flatMap(({ formula }) => formula ?? [])))] : [];
  const isLong = sets.length > MOST_LISTED_FITS;
  const [lead, ...tables] = introduced(
    `The coefficients of ${listed(models.map(({ label }) => label))} were fitted on the training rows.`,
    isLong ? rangeTable(sets, wholeTag) : listing,
  );
  return { main: [lead, ...formulas, ...symbols, ...tables], more: isLong ? listing : [] };
}

function coefficientTables(view: View, split: SplitView): Block[] {
  const setsOf = coefficientSetsIn(view);
  const order = new Map(split.ranked.map(({ model }, at) => [model, at]));
  const hasFolds = split.record.folds.length > 1;
  const tableOf = (id: string, title: string, fits: readonly FitRecord[], isAll: boolean): Block[] => {
    const sets = fits.flatMap((fit) => setsOf(fit));
    const names = [...new Set(sets.flatMap(({ values }) => [...values.keys()]))].sort().slice(0, 12);
    const hasBlocks = sets.some(({ values }) => [...values.values()].some(({ block_std_error }) => block_std_error));
    const hasBounds = sets.some(({ values }) => boundNames(values));
    const keys = ['value', 'std_error', ...(hasBlocks ? (['block_std_error'] as const) : [])] as const;
    const rows = sets.map(({ fit, label, values }): TableCell[] => {
      const scores =
        fit.station === ALL
          ? split.ranked[order.get(fit.model) ?? -1]
          : split.whole.atStations.get(fit.model)?.get(fit.station);
      const cells = names.flatMap((name) => keys.map((key) => values.get(name)?.[key]));
      return [
        label,
        fit.station,
        ...(hasFolds ? [fit.fold] : []),
        ...BESIDE.map((name) => scores?.[name]),
        ...cells,
        ...(hasBounds ? [boundNames(values)] : []),
      ];
    });
    const numberColumns = names.flatMap((name): Column[] => [
      { header: name, digits: 'coefficient' },
      { header: `SE ${name}`, digits: 'error' },
      ...(hasBlocks ? [{ header: `Block SE ${name}`, digits: 'error' } as const] : []),
    ]);
    return table(
      split.id(id),
      title,
      [
        'Model',
        'Station',
        ...(hasFolds ? ['Fold'] : []),
        ...BESIDE.map((name) => scoreColumn(findScore(name), !isAll)),
        ...numberColumns,
        ...(hasBounds ? ['On a bound'] : []),
      ],
      rows,
      { isFolded: isAll, namingColumns: hasFolds ? 3 : 2 },
    );
  };
  const all = view.record.fits
    .filter((fit) => fit.split === split.split)
    .sort((a, b) => (order.get(a.model) ?? 1e6) - (order.get(b.model) ?? 1e6));
  const shown = [...new Set(all.map(({ model }) => model))].flatMap((model) => shownFit(view, split, model) ?? []);
  return [
    ...tableOf(
      'coefficients',
      `Coefficients with their standard errors (SE), and the scores${split.tag}`,
      shown,
      false,
    ),
    ...(all.length > shown.length
      ? tableOf('all-coefficients', `The coefficients of every fit${split.wholeTag}`, all, true)
      : []),
  ];
}

function discovery(view: View, split: SplitView): Block[] {
  const label = view.record.models.find((model) => has(model, 'finds-formula'))?.label;
  const details = label === undefined ? undefined : shownFit(view, split, label)?.details;
  if (label === undefined || !Array.isArray(details?.sizes)) return [];
  const sizes: { size: number; rmse: number; formula: string }[] = details.sizes;
  const chosen = sizes.find(({ formula }) => formula === details.formula)?.size ?? 0;
  return [
    ...fittedFormula(view, split, label, `The formula that ${label} found`),
    paragraph(`To use it in an experiment file: { label: found, formula: "${details.formula}" }`),
    figure(
      'discover',
      'Error against the number of coefficients. The ring marks the chosen formula',
      sizeCurve(sizes, chosen, `Validation RMSE (${UNIT})`),
    ),
    ...table(
      'discover',
      'The best formula of each size, by cross-validation on the training years',
      [{ header: 'Coefficients', digits: 0 }, { header: `RMSE (${UNIT})`, digits: 3 }, 'Formula'],
      sizes.map(({ size, rmse, formula }) => [size, rmse, formula]),
    ),
  ];
}

export function coefficientsContent(view: View): Content {
  if (!view.main) return {};
  const { main, more } = bestFormulas(view, view.main);
  const hasBlocks = view.coefficients.some(({ block_std_error }) => block_std_error);
  return {
    main,
    more: [
      ...more,
      ...(hasBlocks ? [paragraph(BLOCK_ERRORS)] : []),
      ...view.splits.flatMap((split) => coefficientTables(view, split)),
      ...discovery(view, view.main),
    ],
  };
}
