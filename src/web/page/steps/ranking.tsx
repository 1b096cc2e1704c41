import type { JSX } from 'preact';
import { counted, rounded } from '../../../common/wording.js';
import { switchedOn } from '../../../features/providers.js';
import { has } from '../../../models/model.js';
import type { ModelRecord } from '../../../results/run-record.js';
import type { Comparison } from '../../engine/compare.js';
import { OWN_LABEL } from '../../state/steps.js';
import { Part, Table } from '../parts/layout.js';

const MODELS_IN_VIEW = 5;

function descriptionOf(model: ModelRecord): string {
  if (model.label === OWN_LABEL) return 'Your own formula';
  const kind = has(model, 'formula') ? 'Formula. ' : has(model, 'learner') ? 'Machine learning. ' : '';
  return [kind + model.source, ...switchedOn(model).map(({ noun }) => `with ${noun}`)].join('; ');
}

/** The first models of a ranking, the best published formula, and the user's own models. The report has them all. */
export function TopModels({ comparison }: { comparison: Comparison }): JSX.Element | null {
  const { ranking, description, models, isSimulated, ownLabels } = comparison;
  const recordOf = (label: string): ModelRecord => models.find((model) => model.label === label) as ModelRecord;
  const { ranked } = ranking;
  const formula = ranked.find(({ model }) => model !== OWN_LABEL && has(recordOf(model), 'formula'));
  const shown = ranked.filter((row, at) => at < MODELS_IN_VIEW || row === formula || ownLabels.includes(row.model));
  if (shown.length === 0) return null;
  const rows = shown.map(({ rank, model, rmse, mbe, r2 }) => [
    <span key="rank" class={rank === 1 ? 'rank first' : 'rank'}>
      {rank}
    </span>,
    <span key="model" class="model">
      <strong>{model}</strong>
      <span class="quiet">{descriptionOf(recordOf(model))}</span>
    </span>,
    ...[rmse, mbe, r2].map((score) => rounded(score, 3)),
  ]);
  return (
    <Part
      title={`The best of ${counted(ranked.length, 'model')}${isSimulated ? ', on simulated data' : ''}`}
      lead={`${description[0].toUpperCase()}${description.slice(1)}. RMSE (the typical error) and MBE (the bias) are in MJ/m²/day.`}
    >
      <Table label="Ranking" headers={['#', 'Model', 'RMSE', 'MBE', 'R²']} rows={rows} firstNumber={2} />
    </Part>
  );
}
