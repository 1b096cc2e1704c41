import { say, use, worded } from '../../common/diagnostics/phrase.js';
import { listed } from '../../common/wording.js';
import { type Block, type Content, paragraph, table } from '../document.js';
import { UNIT } from '../labels.js';
import { instrumentsOf, isLearner } from '../model-kinds.js';
import { bestByInstruments, describeInstruments } from '../standings.js';
import type { SplitView, View } from '../view.js';

function byInstruments({ record }: View, split: SplitView): Block[] {
  const sets = bestByInstruments(split.whole, record.models);
  const isUntried = ({ instruments, hasLearner }: (typeof sets)[number]): boolean =>
    instruments.length > 0 && !hasLearner;
  const remedy =
    record.inputSets || !record.models.some(isLearner)
      ? ''
      : worded(say` To try each learner with the usual sets, use ${use('input_sets', 'instruments')}.`);
  const untried = `Where the last column says so, learners were not tried with that set of instruments, and one of them may be better than the model that is named.${remedy}`;
  return [
    ...table(
      'instruments',
      `The best model for each set of instruments, among the models that need no other instrument${split.wholeTag}`,
      [
        ...['Instruments', 'Best model', { header: `RMSE (${UNIT})`, digits: 3 }, { header: 'Rank', digits: 0 }],
        ...['It needs', { header: 'Stations', digits: 0 }, 'Learners'],
      ],
      sets.map((set) => [
        ...[describeInstruments(set.instruments), set.model.label, set.rmse],
        split.ranked.find(({ model }) => model === set.model.label)?.rank,
        ...[listed(instrumentsOf(set.model)) || 'nothing', set.stations.length],
        set.hasLearner ? 'tried' : 'not tried',
      ]),
    ),
    ...(sets.some(isUntried) ? [paragraph(untried)] : []),
  ];
}

export function instrumentsContent(view: View): Content {
  return { more: view.main && byInstruments(view, view.main) };
}
