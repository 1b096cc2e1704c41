import type { Ranking } from '../../evaluation/ranking.js';

/** A model's scores over all its stations in one split. */
export interface ModelScores {
  /** Absent for a model that was ranked apart, and so are `mbe` and `r2`. */
  readonly rank?: number;
  readonly n: number;
  readonly rmse: number | null;
  readonly mbe?: number | null;
  readonly r2?: number | null;
}

/** By the name of the split, and then by the model's label, the best first. */
export type RunScores = readonly {
  readonly split: string;
  readonly models: readonly (ModelScores & { readonly model: string })[];
}[];

export interface ComparedModel {
  readonly model: string;
  /** Absent where that run lacks the model. */
  readonly first?: ModelScores;
  readonly second?: ModelScores;
  /** The second RMSE over the first, less 1. */
  readonly change?: number;
}

export interface ComparedSplit<Model = ComparedModel> {
  /** Its name in each run. Absent where that run lacks it. */
  readonly first?: string;
  readonly second?: string;
  readonly models: readonly Model[];
}

export function scoresOf(rankings: readonly Ranking[]): RunScores {
  return rankings.map(({ split, ranked, apart }) => ({
    split,
    models: [
      ...ranked.map(({ model, rank, n, rmse, mbe, r2 }) => ({ model, rank, n, rmse, mbe, r2 })),
      ...apart.map(({ model, n, rmse }) => ({ model, n, rmse })),
    ],
  }));
}

function changeOf(first?: ModelScores, second?: ModelScores): number | undefined {
  if (typeof first?.rmse !== 'number' || typeof second?.rmse !== 'number') return undefined;
  return first.rmse === second.rmse ? 0 : second.rmse / first.rmse - 1;
}

function sideBySide(ours: RunScores[number] | undefined, theirs: RunScores[number] | undefined): ComparedSplit {
  const [firsts, seconds] = [ours, theirs].map(
    (side) => new Map(side?.models.map(({ model, ...own }) => [model, own])),
  );
  const models = [...new Set([...firsts.keys(), ...seconds.keys()])].map((model) => {
    const [first, second] = [firsts.get(model), seconds.get(model)];
    return { model, first, second, change: changeOf(first, second) };
  });
  return { first: ours?.split, second: theirs?.split, models };
}

/** Splits are paired by name. Two runs with one split each are paired whatever the names. */
export function compareScores(first: RunScores, second: RunScores): ComparedSplit[] {
  if (first.length === 1 && second.length === 1) return [sideBySide(first[0], second[0])];
  const named = (side: RunScores, name: string): RunScores[number] | undefined =>
    side.find(({ split }) => split === name);
  const names = new Set([...first, ...second].map(({ split }) => split));
  return [...names].map((name) => sideBySide(named(first, name), named(second, name)));
}

/** The labels of the models that one run lacks, or whose RMSE differs by more than a share. */
export function modelsBeyond(splits: readonly ComparedSplit[], tolerance: number): string[] {
  const isBeyond = ({ change }: ComparedModel): boolean => change === undefined || Math.abs(change) > tolerance;
  return [...new Set(splits.flatMap(({ models }) => models.filter(isBeyond).map(({ model }) => model)))];
}
