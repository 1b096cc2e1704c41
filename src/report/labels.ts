import { listed, rounded } from '../common/wording.js';
import { describeYears, PLACEHOLDER_YEAR } from '../data/calendar.js';
import type { Resolution, Station } from '../data/dataset.js';
import type { RankedModel } from '../evaluation/ranking.js';
import { RADIATION_UNIT, type ScoreInfo, scoreIn } from '../evaluation/scores.js';
import type { ModelRecord } from '../results/run-record.js';
import { providersOf } from './model-kinds.js';

export const UNIT = RADIATION_UNIT;
export const RADIATION_AXIS = `Radiation (${UNIT})`;
export const MJ_PER_KWH = 3.6;

/** A score's value in a row, rounded for display. */
export function shownScore(row: object | undefined, { id, decimals = 3 }: ScoreInfo): string {
  return rounded(scoreIn(row, id), decimals);
}

/** For a table whose title gives the unit of the errors. */
export function scoreHeader({ name, unit = UNIT }: ScoreInfo): string {
  return unit === UNIT ? name : `${name} (${unit})`;
}

export function scoreAxis({ name, unit = 'no unit' }: ScoreInfo): string {
  return `${name} (${unit})`;
}

/** Such as `RMSE 1.234 MJ/m²/day`. */
export function scoreText(row: RankedModel, score: ScoreInfo): string {
  const { name, unit = '' } = score;
  return `${name} ${shownScore(row, score)}${unit === '%' ? '' : ' '}${unit}`.trim();
}

export function stationLabel({ id, name }: Station): string {
  return name === id ? id : `${name} (${id})`;
}

/** The signs of the feature providers that a model uses, which let it know more than the others. */
export function marksOf(models: readonly ModelRecord[], label: string): string {
  return providersOf(models.filter((model) => model.label === label))
    .map(({ mark }) => ` ${mark}`)
    .join('');
}

export function markedLabel(models: readonly ModelRecord[], label: string): string {
  return label + marksOf(models, label);
}

/** What the signs of these models mean. */
export function marksLegend(models: readonly ModelRecord[]): string[] {
  return providersOf(models).map(({ legend }) => legend);
}

/** The marked label with the usual sets of inputs made shorter, to fit beside an axis. */
export function figureLabel(models: readonly ModelRecord[], label: string): string {
  return label.replace(/ \(temperature and (?=\w+\)$)/, ' (T + ') + marksOf(models, label);
}

/** For ascending years. Twelve monthly means have none. */
export function yearsLabel(...years: readonly number[]): string {
  return years[0] === PLACEHOLDER_YEAR ? 'average year' : describeYears(years);
}

export function rowNoun(resolution: Resolution): string {
  return resolution === 'daily' ? 'day' : 'month';
}

/** Said wherever a table or a figure stands alone. */
export function dataFootnote({ simulated, credits }: { simulated: boolean; credits: readonly string[] }): string {
  if (simulated) return 'Simulated data.';
  return credits.length > 0 ? `Data: ${listed(credits)}.` : '';
}
