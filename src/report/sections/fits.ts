import type { FitPlace } from '../../engine/problems.js';
import { ALL } from '../../evaluation/ranking.js';
import { findScore } from '../../evaluation/scores.js';
import type { Json } from '../../models/model.js';
import type { CoefficientRow, FitRecord } from '../../results/run-record.js';
import { type Block, type Column, figure, paragraph, type Section, type TableCell, table } from '../document.js';
import { sizeCurve } from '../figures/lines.js';
import { stationLabel, UNIT } from '../labels.js';
import { defineSymbols } from '../symbols.js';
import { type SplitView, shownFit, type View } from '../view.js';
import { scoreColumn } from './ranking.js';

type Estimate = Pick<CoefficientRow, 'value' | 'std_error' | 'block_std_error'>;

const BESIDE = ['mbe', 'rmse', 'mpe', 'r2'] as const;
const BLOCK_ERRORS =
  'The usual standard error (SE) assumes that the errors are independent, so it is usually too small. The block SE comes ' +
  'from a jackknife that leaves out one block of dates at a time: years, or else quarters, months or weeks, the longest ' +
  'of which the training rows have four. Use it to judge how much a coefficient may differ in another period. ' +
  'A coefficient has no SE where it was given, or where the fit ended on a bound of its allowed range.';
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
function coefficientSets(fit: FitRecord, rows: readonly CoefficientRow[]): [label: string, Map<string, Estimate>][] {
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

function coefficientTables(view: View, split: SplitView): Block[] {
  const byFit = new Map<string, CoefficientRow[]>();
  for (const row of view.coefficients) byFit.set(keyOf(row), [...(byFit.get(keyOf(row)) ?? []), row]);
  const order = new Map(split.ranked.map(({ model }, at) => [model, at]));
  const hasFolds = split.record.folds.length > 1;
  const tableOf = (id: string, title: string, fits: readonly FitRecord[], isAll: boolean): Block[] => {
    const sets = fits.flatMap((fit) =>
      coefficientSets(fit, byFit.get(keyOf(fit)) ?? []).map(([label, values]) => ({ fit, label, values })),
    );
    const names = [...new Set(sets.flatMap(({ values }) => [...values.keys()]))].sort().slice(0, 12);
    const hasBlocks = sets.some(({ values }) => [...values.values()].some(({ block_std_error }) => block_std_error));
    const keys = ['value', 'std_error', ...(hasBlocks ? (['block_std_error'] as const) : [])] as const;
    const rows = sets.map(({ fit, label, values }): TableCell[] => {
      const scores =
        fit.station === ALL
          ? split.ranked[order.get(fit.model) ?? -1]
          : split.whole.atStations.get(fit.model)?.get(fit.station);
      const numbers = names.flatMap((name) => keys.map((key) => values.get(name)?.[key]));
      return [label, fit.station, ...(hasFolds ? [fit.fold] : []), ...BESIDE.map((name) => scores?.[name]), ...numbers];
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
      ],
      rows,
      isAll,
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

function parameterTable({ record }: View): Block[] {
  const words = (values: Json | undefined): string =>
    Object.entries(values ?? {})
      .map(([name, value]) => `${name} ${typeof value === 'number' ? Number(value.toPrecision(3)) : value}`)
      .join(', ');
  const rows = record.fits
    .filter((fit) => fit.params || fit.details?.weights)
    .map(({ model, split, fold, station, params, search, details }) => [
      ...[model, split, fold, station, words(search?.chosen ?? details?.weights)],
      ...[search?.candidates, search?.rows, search?.rmse, words(params)],
    ]);
  const counts = ['Candidates', 'Search rows'].map((header) => ({ header, digits: 0 }));
  const columns = [
    'Model',
    'Split',
    'Fold',
    'Station',
    'Chosen',
    ...counts,
    { header: 'Validation RMSE', digits: 3 },
    'All parameters',
  ];
  return table('parameters', 'Parameters, chosen on the training rows', columns, rows, rows.length > 12);
}

function discovery(view: View, split: SplitView): Block[] {
  const label = view.record.models.find(({ id }) => id === 'discover')?.label;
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

export function fitsSection(view: View): Section {
  const hasBlocks = view.coefficients.some(({ block_std_error }) => block_std_error);
  const blocks = [
    ...(hasBlocks && view.main ? [paragraph(BLOCK_ERRORS)] : []),
    ...view.splits.flatMap((split) => coefficientTables(view, split)),
    ...parameterTable(view),
    ...(view.main ? discovery(view, view.main) : []),
  ];
  return { id: 'fits', title: 'Coefficients and parameters', blocks };
}
