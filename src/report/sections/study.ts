import type { Claim } from '../../config/report-schema.js';
import type { MetricRow } from '../../evaluation/ranking.js';
import { findScore, loss, scoreIn } from '../../evaluation/scores.js';
import { type Content, paragraph, type TableCell, table } from '../document.js';
import { scoreHeader, shownScore } from '../labels.js';
import { climateByStation, seasonal, seasonsAt } from '../solar-climate.js';
import type { View } from '../view.js';

const share = (holds: readonly boolean[]): string => `${holds.filter(Boolean).length} of ${holds.length}`;

function seasonVerdict(view: View, claimed: string): TableCell[] {
  const brightest = [...climateByStation(view)]
    .filter(([, rows]) => rows.some(({ radiation }) => radiation > 0))
    .map(([station, rows]) => {
      const means = seasonsAt(view, station).map(([name, months]) => ({
        name,
        value: seasonal(rows, months, 'radiation').value,
      }));
      return { station, name: means.reduce((a, b) => (b.value > a.value ? b : a)).name };
    });
  const shown = brightest.find(({ station }) => station === view.station)?.name;
  return [
    shown === claimed ? 'yes' : 'no',
    `the brightest season is ${shown}`,
    share(brightest.map(({ name }) => name === claimed)),
  ];
}

function verdict(view: View, claim: Claim): TableCell[] {
  if (claim.brightest_season) return seasonVerdict(view, claim.brightest_season);
  const { among, best, worst } = claim;
  const score = findScore(claim.score ?? 'rmse', view.record.scores);
  const split = claim.split === undefined ? view.main : view.splits.find((own) => own.split === String(claim.split));
  const compared = split?.ranked.filter(({ model }) => !among || among.includes(model)) ?? [];
  if (!split || !compared.some(({ model }) => model === (best ?? worst)))
    return ['not tested', 'its model or split has no scores'];
  const badness = (row: MetricRow): number => (best ? 1 : -1) * loss(score, scoreIn(row, score.id) ?? Number.NaN);
  const extreme = (rows: readonly MetricRow[]): MetricRow => rows.reduce((a, b) => (badness(b) < badness(a) ? b : a));
  const stations = [...(split.atStations.get(split.best.model)?.keys() ?? [])];
  const local = stations.map(
    (station) => extreme(compared.flatMap(({ model }) => split.atStations.get(model)?.get(station) ?? [])).model,
  );
  const found = extreme(compared);
  return [
    found.model === (best ?? worst) ? 'yes' : 'no',
    `the ${best ? 'best' : 'worst'} is ${found.model}, ${scoreHeader(score)} ${shownScore(found, score)}`,
    share(local.map((model) => model === (best ?? worst))),
  ];
}

/** A paper's conclusions, checked on this run, and its own tables. */
export function studyContent(view: View): Content {
  const { claims = [], published = [] } = view.settings;
  const checked = claims.map((claim) => [claim.text, ...verdict(view, claim)]);
  return {
    main: table(
      'conclusions',
      "Which of the study's conclusions hold on these stations",
      ['Conclusion', 'Holds', 'Found here', 'Stations where it holds'],
      checked,
    ),
    more: [
      ...(published.length > 0
        ? [
            paragraph(
              'The following tables are quoted from the study, and describe its own data. They were not computed here.',
            ),
          ]
        : []),
      ...published.flatMap(({ title, columns, rows }, at) =>
        table(`published-${at + 1}`, `As published, for other data: ${title}`, columns, rows),
      ),
    ],
  };
}
