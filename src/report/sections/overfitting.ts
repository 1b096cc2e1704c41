import { rounded } from '../../common/wording.js';
import { type ErrorSums, mergeSums, scoresOf } from '../../evaluation/metrics.js';
import { ALL } from '../../evaluation/ranking.js';
import { findScore, scoreIn } from '../../evaluation/scores.js';
import { type Content, columnsOf, introduced, numbers, paragraph, table } from '../document.js';
import { scoreHeader, UNIT } from '../labels.js';
import { isLearner } from '../model-kinds.js';
import { sharedStations } from '../standings.js';
import type { View } from '../view.js';
import { shownRows } from './ranking.js';

const MOST_LEARNERS = 12;
const USUAL_SCORES: readonly string[] = ['rmse', 'mae', 'r2'];

export function overfittingContent(view: View): Content {
  const { main, record, settings } = view;
  if (!main || main.record.kind === 'in-sample') return {};
  const stations = new Set([ALL, ...sharedStations(main, [main.best.model])]);
  const sums = new Map<string, ErrorSums>();
  for (const { model, split, station, training } of record.fits) {
    const earlier = sums.get(model);
    if (training?.n && split === main.split && stations.has(station))
      sums.set(model, earlier ? mergeSums(earlier, training) : training);
  }
  const found = main.ranked.flatMap((test) => {
    const own = view.models.get(test.model)?.fitted ? sums.get(test.model) : undefined;
    return own ? [{ test, train: scoresOf(own) }] : [];
  });
  if (found.length === 0)
    return record.summary
      ? {}
      : {
          more: [
            paragraph(
              'An older heliobench wrote these results, without scores on the training rows. Run the experiment again to get them.',
            ),
          ],
        };

  const wanted = settings.scores === undefined ? USUAL_SCORES.map((id) => findScore(id)) : view.scores;
  const scores = wanted.filter(({ id }) => found.some(({ train }) => scoreIn(train, id) !== null));
  const ratio = ({ test, train }: (typeof found)[number]): number =>
    (test.rmse ?? Number.NaN) / (train.rmse ?? Number.NaN);
  const columns = columnsOf([
    'Model',
    ...scores.flatMap((score) =>
      numbers(score.decimals ?? 3, `Training ${scoreHeader(score)}`, `Test ${scoreHeader(score)}`),
    ),
    ...numbers(2, 'RMSE ratio'),
    ...numbers(0, 'Training rows', 'Test rows'),
  ]);
  const cells = (own: (typeof found)[number]): (string | number | null)[] => [
    ...[own.test.model, ...scores.flatMap(({ id }) => [scoreIn(own.train, id), scoreIn(own.test, id)])],
    ...[ratio(own), own.train.n, own.test.n],
  ];
  // Learners are the models that overfit, so all of them are shown where there is room.
  const learners = found.filter(({ test }) =>
    record.models.some((model) => model.label === test.model && isLearner(model)),
  );
  const some = found.filter(
    (own) => shownRows(main).includes(own.test) || (learners.length <= MOST_LEARNERS && learners.includes(own)),
  );
  const shown = some.length > 0 ? some : found;
  const most = shown.reduce((a, b) => (ratio(b) > ratio(a) ? b : a));
  const largest =
    Number.isFinite(ratio(most)) && shown.length > 1
      ? ` The ratio of the two is highest for ${most.test.model}, at ${rounded(ratio(most), 2)}.`
      : '';
  const outside = record.models.some(({ origin }) => origin)
    ? ' Programs and files of estimates give no scores on the training rows.'
    : '';
  const note = `The ratio is the test RMSE divided by the training RMSE. It also differs from 1 where the test years had other weather. A model that is no formula is scored on a sample of at most 2,000 training rows of each fit.${outside}`;
  return {
    main: introduced(
      `A test error far above the training error is a sign of overfitting.${largest}`,
      table(
        'train-test',
        `Scores on the training rows and on the test rows${main.tag}. Errors in ${UNIT}`,
        columns,
        shown.map(cells),
        { note, full: { columns, rows: found.map(cells) } },
      ),
    ),
  };
}
