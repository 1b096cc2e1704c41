import { say, use, worded } from '../../common/diagnostics/phrase.js';
import { counted, listed, rounded } from '../../common/wording.js';
import { groupProblems } from '../../engine/problems.js';
import { fewestForWilcoxon } from '../../evaluation/significance.js';
import { has } from '../../models/model.js';
import { describeLostRows } from '../../results/lost-rows.js';
import { type Content, numbers, paragraph, table } from '../document.js';
import { namesOf } from '../model-kinds.js';
import { sharedStations } from '../standings.js';
import type { SplitView, View } from '../view.js';

function reach({ stations }: View, split: SplitView): string {
  const ids = new Set(sharedStations(split, [split.best.model]));
  const latitudes = stations.filter(({ id }) => ids.has(id)).map(({ latitude }) => latitude);
  const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)].map(
    (latitude) => `${rounded(Math.abs(latitude), 1)}°${latitude < 0 ? 'S' : 'N'}`,
  );
  const where =
    ids.size > 1
      ? `${ids.size} stations ${south === north ? `at ${south}` : `between ${south} and ${north}`}`
      : 'one station';
  const elsewhere = split.record.acrossStations
    ? 'Another climate'
    : 'The models were fitted where they were tested, so a station without measurements';
  return `The results hold for ${where}, and for the period that was scored. ${elsewhere} may have larger errors and another ranking.`;
}

function testLimits({ record }: View, split: SplitView): string[] {
  const { ranked, leaders, stations } = split;
  if (split.record.kind === 'in-sample')
    return ['No model was tested on rows that it had not seen, so the errors on new data are not known.'];
  if (ranked.length < 2) return [];
  const needed = fewestForWilcoxon(leaders.length - 1);
  const once =
    record.experiment.repeats && record.experiment.repeats > 1
      ? []
      : record.models.filter((model) => has(model, 'random') && leaders.some((row) => row.model === model.label));
  return [
    split.differenceFromBest(leaders[1].model)
      ? 'The best models were chosen on the test rows, and the intervals are not corrected for that. A difference that is not significant does not show that two models are equal.'
      : 'The test period is too short for a test of differences, which needs eight weeks or eight monthly values.',
    stations > 1 && stations < needed
      ? `With ${stations} stations and ${leaders.length} models, Wilcoxon's test over the stations can never reach 5% after Holm's correction, so it shows nothing here. It would need ${needed} stations.`
      : '',
    once.length > 0
      ? worded(
          say`The fit of ${listed(namesOf(once), 4)} may use random numbers, and one seed was tried. Another seed may give other scores; ${use('repeats', 5)} measures by how much.`,
        )
      : '',
  ];
}

/** What a reader should not conclude. */
export function limitsContent(view: View): Content {
  const { main, record } = view;
  if (!main) return {};
  const skipped = new Set(record.problems.filter(({ split }) => split === main.split).map(({ model }) => model));
  const paragraphs = [
    [
      reach(view, main),
      record.data.simulated
        ? 'The data are simulated, so the scores say nothing about real stations.'
        : 'The measurements were taken as the truth, so the error of the pyranometer is part of every score.',
    ],
    testLimits(view, main),
    (main.unranked.length > 0 && record.cautions) || [],
    [
      describeLostRows(record.lostRows, main.split),
      skipped.size > 0
        ? `Some or all fits of ${counted(skipped.size, 'model')} were skipped or failed: ${listed([...skipped], 4)}. The notes on what was left out say why.`
        : '',
    ],
  ];
  return {
    main: paragraphs
      .map((sentences) => sentences.filter(Boolean).join(' '))
      .flatMap((text) => (text ? paragraph(text) : [])),
  };
}

export function notesContent({ record, main }: View): Content {
  const problems = groupProblems(record.problems).map(({ kind, models, stations, reason }) => [
    kind,
    listed(models, 6),
    listed(stations, 6),
    reason,
  ]);
  const lost = record.lostRows.map(({ split, station, scored, lost: rows, causes }) => [
    split,
    station,
    scored,
    rows,
    listed(causes.map(({ input }) => input)),
  ]);
  const findings = record.quality.map(({ station, variable, action, count, message }) => [
    station,
    variable,
    action,
    count,
    message,
  ]);
  const costs = record.splits.flatMap(({ name }) => {
    const cost = describeLostRows(record.lostRows, name);
    return cost ? [record.splits.length > 1 ? `The split "${name}": ${cost}` : cost] : [];
  });
  const blocks = [
    ...[...record.notes, ...costs].slice(0, 30).map((note) => paragraph(note)),
    ...table('problems', 'Fits that were skipped or failed', ['What', 'Models', 'Stations', 'Why'], problems),
    ...table(
      'lost-rows',
      'Test rows that some model could not estimate',
      ['Split', 'Station', ...numbers(0, 'Scored', 'Lost'), 'Missing input'],
      lost,
      true,
    ),
    ...table(
      'quality',
      'Findings of quality control',
      ['Station', 'Variable', 'Action', ...numbers(0, 'Values'), 'Finding'],
      findings,
      findings.length > 20,
    ),
  ];
  // Where nothing was scored, the reasons are all that there is to read.
  return main ? { more: blocks } : { main: blocks };
}
