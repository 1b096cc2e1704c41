// Models that were saved before `auto` had a prior keep their estimates through this file.
import type { Rows } from '../../data/rows.js';
import { combined } from '../../numeric/ridge.js';
import { addScaled } from '../../numeric/vector.js';
import type { FittedModel, Json } from '../model.js';
import { type FittedFormula, formulaEstimates } from './best-formula.js';
import {
  type DateRange,
  dateColumn,
  type FeatureScaling,
  memberInputs,
  type Stations,
  scaledColumns,
  withTraits,
} from './frame.js';
import { METHODS } from './methods.js';

/** Clearness was learnt as (K − centre)/spread. `plane` is a linear regression of that on the columns and a constant. */
type Design = FeatureScaling &
  Stations & {
    readonly centre: number;
    readonly spread: number;
    readonly plane: readonly number[];
    readonly era: DateRange;
  };

type Member = {
  readonly name: string;
  readonly weight: number;
  readonly copies: readonly { readonly state: Json; readonly scale: number }[];
};

export type FirstFormat = {
  readonly design: Design | null;
  readonly formula: FittedFormula;
  readonly members: readonly Member[];
};

/** These members learnt what the linear regression leaves. */
const CORRECTING: readonly string[] = ['nets', 'svr', 'linear'];

function memberEstimates({ name, copies }: Member, design: Design, rows: Rows): Float64Array {
  const columns = scaledColumns(rows, design);
  const ones = new Float64Array(rows.length).fill(1);
  const pooled = combined([...columns, ones], design.plane);
  const linear = withTraits(pooled, rows, design, [ones, pooled, ...columns.slice(-2)]);
  const dates = name.startsWith('dated ') ? [dateColumn(rows, design.era)] : [];
  const x = memberInputs(rows, [...columns, ...dates, linear], design);
  const total = CORRECTING.includes(name) ? linear : new Float64Array(rows.length);
  const method = METHODS[name.replace('dated ', '')];
  if (method) for (const { state, scale } of copies) addScaled(total, scale / copies.length, method.predict(state, x));
  return rows.column('h0').map((h0, row) => h0 * (design.centre + design.spread * total[row]));
}

export function restoreFirstFormat(state: FirstFormat): FittedModel {
  const { design, formula, members } = state;
  const estimate = (member: Member, rows: Rows): Float64Array =>
    member.name === 'formula' || !design ? formulaEstimates(formula, rows) : memberEstimates(member, design, rows);
  return {
    toJSON: () => state,
    predict: (rows) =>
      combined(
        members.map((member) => estimate(member, rows)),
        members.map(({ weight }) => weight),
      ),
  };
}
