// The part of the results that the settings of a report choose.
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';
import type { ReportSettings } from '../config/report-schema.js';
import { findScore, PERFORMANCE_INDEX, type ScoreInfo, scoreIn } from '../evaluation/scores.js';
import type { Results } from '../results/read-results.js';

const USUAL_SCORES: readonly string[] = ['rmse', 'rrmse', 'mae', 'mbe', 'r2'];

/** A setting that is a list, which may also be one text with commas. */
export function listOf(
  given: string | number | readonly (string | number)[] | undefined,
  whole: readonly string[] = [],
): string[] {
  const texts = [given ?? []].flat().map(String);
  return texts
    .flatMap((text) => (whole.includes(text) ? text : text.split(',').map((part) => part.trim())))
    .filter(Boolean);
}

/** The one of `valid` that a setting names. */
export function requireName(kind: 'model' | 'station', name: string, valid: readonly string[]): string {
  if (valid.includes(name)) return name;
  const text = `the report is to show the ${kind} "${name}", which the results lack. ${suggest(name, valid)}`;
  throw new InputError(fault(`unknown-report-${kind}`, text, { values: { name } }));
}

/** The results of the chosen models. A label without its set of inputs stands for all of its sets. */
export function withChosenModels(results: Results, { models: given }: ReportSettings): Results {
  const { record } = results;
  const valid = [...new Set(record.models.flatMap(({ label, inputSet }) => [label, inputSet?.base ?? label]))];
  const names = listOf(given, valid).map((name) => requireName('model', name, valid));
  if (names.length === 0) return results;
  const models = record.models.filter(
    ({ label, inputSet }) => names.includes(label) || names.includes(inputSet?.base ?? label),
  );
  const labels = new Set(models.map(({ label }) => label));
  const own = <Row extends { model: string }>(rows: readonly Row[]): Row[] =>
    rows.filter(({ model }) => labels.has(model));
  return {
    ...results,
    record: {
      ...record,
      models,
      fits: own(record.fits),
      problems: own(record.problems),
      importance: own(record.importance),
    },
    ...{ metrics: own(results.metrics), coefficients: own(results.coefficients) },
    ...{ repeats: own(results.repeats), shapley: own(results.shapley) },
  };
}

function storedScore({ metrics, record }: Results, id: string, option: 'rank_by' | 'scores'): ScoreInfo {
  const score = findScore(id, record.scores);
  if (score === PERFORMANCE_INDEX || metrics.length === 0 || metrics.some((row) => scoreIn(row, id) !== null))
    return score;
  const purpose = option === 'rank_by' ? 'the models cannot be ranked by' : 'the report cannot show';
  const text = say`${purpose} ${id}, which these results do not hold. Choose another score with ${use(option)}. If an older heliobench wrote the results, run the experiment again.`;
  throw new InputError(fault('score-not-stored', text, { values: { id } }));
}

/** The score that ranks, and those of the main text: about five, unless the settings name others. */
export function chosenScores(results: Results, settings: ReportSettings): { ranking: ScoreInfo; shown: ScoreInfo[] } {
  const ranking = storedScore(results, settings.rank_by ?? 'rmse', 'rank_by');
  const named = listOf(settings.scores).map((id) => storedScore(results, id.toLowerCase(), 'scores'));
  const shown =
    named.length > 0 ? named : [...USUAL_SCORES.map((id) => findScore(id)), ...(results.record.scores ?? [])];
  return {
    ranking,
    shown: [
      ...new Set(shown.includes(ranking) || (named.length > 0 && !settings.rank_by) ? shown : [ranking, ...shown]),
    ],
  };
}
