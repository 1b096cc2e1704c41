import { join } from 'node:path';
import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { flagOf } from '../common/options/table.js';
import { counted, listed, printable, rounded } from '../common/wording.js';
import { type RankedModel, type Ranking, rankRows } from '../evaluation/ranking.js';
import { groupRepeats, spreadOverRepeats } from '../evaluation/repeats.js';
import { CLASSIC_SCORES, findScore, loss, scoreIn } from '../evaluation/scores.js';
import { findingNotes } from '../quality/finding.js';
import { markedLabel, marksLegend, rowNoun, shownScore } from '../report/labels.js';
import { seenStations } from '../report/model-kinds.js';
import { closenessWarnings, providerRemarks, splitCaution } from '../report/remarks.js';
import { missingModelNotes } from '../results/fit-notes.js';
import { describeLostRows } from '../results/lost-rows.js';
import type { RunRecord, SplitRecord } from '../results/run-record.js';
import type { RunResult } from '../workflows/run.js';
import { aligned, note, print } from './output.js';
import { printProblems } from './problems.js';

/** As in the report, a model that was pretrained on the test rows has no rank, unless no other model is there. */
function withoutRank({ ranked, split }: Ranking, { models }: RunRecord): RankedModel[] {
  const seen = ranked.filter((row) =>
    models.some((model) => model.label === row.model && seenStations(model, split).length > 0),
  );
  return seen.length < ranked.length ? seen : [];
}

function rankedTable(all: Ranking, { record, repeats = [] }: RunResult): string {
  const [ranking, unranked] = [findScore(all.rankedBy, record.scores), withoutRank(all, record)];
  const fair = rankRows(
    all.ranked.filter((row) => !unranked.includes(row)),
    ranking,
  );
  const ranked = [...fair, ...unranked];
  const scores = [...new Set([...CLASSIC_SCORES, ranking])];
  const columns = scores.map((score) => {
    const losses = fair.map((row) => loss(score, scoreIn(row, score.id)));
    const best = Math.min(...losses) + 1e-9;
    return [`${score.id} `, ...ranked.map((row, at) => shownScore(row, score) + (losses[at] < best ? '*' : ' '))];
  });
  const repeatsOf = groupRepeats(repeats);
  const spreads = ranked.map((row) =>
    repeatsOf(row).length > 1 ? rounded(spreadOverRepeats(repeatsOf(row), 'rmse'), 3) : '',
  );
  if (spreads.some(Boolean)) columns.push(['sd of rmse', ...spreads]);
  const names = [
    ['#', 'model'],
    ...ranked.map(({ rank, model }, at) => [at < fair.length ? String(rank) : '–', markedLabel(record.models, model)]),
  ];
  return aligned(
    names.map((name, at) => [...name, ...columns.map((column) => column[at])]),
    `rl${'r'.repeat(columns.length)}`,
  );
}

function apartTable({ apart, stations: all }: Ranking, { models }: RunRecord): string {
  const rows = apart.map(({ rank, model, stations, rmse, rival }) => [
    String(rank),
    markedLabel(models, model),
    rounded(rmse, 3),
    rival ? `${rounded(rival.rmse, 3)} ${markedLabel(models, rival.model)}` : '',
    stations.length > 4 ? `${stations.length} of ${all}` : listed(stations),
  ]);
  const table = aligned([['#', 'model', 'rmse', 'best of the others there', 'stations'], ...rows], 'rlrll');
  return `\nRanked apart, on the stations where they ran:\n${table}`;
}

function splitText(ranking: Ranking, split: SplitRecord, result: RunResult): string {
  const { record, repeats = [] } = result;
  const { ranked, rankedBy, apart, stations } = ranking;
  const title = `${record.experiment.name}${record.splits.length > 1 && !split.description.startsWith(`${split.name}:`) ? `, ${split.name}` : ''}`;
  const heading = printable(`${title}${record.data.simulated ? ' (SIMULATED data)' : ''}: ${split.description}`);
  if (ranked.length + apart.length === 0) return `\n${heading}\nNo model could be scored.\n`;
  const rows = ranked.length > 0 ? `, ${counted(ranked[0].n, rowNoun(record.experiment.resolution))}` : '';
  const legend = `Errors in MJ/m²/day, mpe in %; * marks the best.${rankedBy === 'rmse' ? '' : ` Ranked by ${rankedBy}.`}`;
  const remarks = [
    ...(repeats.length > 0
      ? [
          `Models that use random numbers ran with ${record.experiment.repeats} seeds. Their scores are means, and sd is the standard deviation.`,
        ]
      : []),
    ...marksLegend(record.models).map((legend) => `${legend}.`),
    ...(withoutRank(ranking, record).length > 0
      ? ['– marks a model that has no rank, because it was pretrained on these test rows.']
      : []),
    ...providerRemarks(record, ranking),
    ...splitCaution(split),
  ];
  return [
    `\n${heading}\n${counted(stations, 'station')}${rows}. ${legend}\n\n`,
    ranked.length > 0 ? rankedTable(ranking, result) : '',
    apart.length > 0 ? apartTable(ranking, record) : '',
    remarks.length > 0 ? `\n${remarks.map(printable).join('\n')}\n` : '',
  ].join('');
}

/** Prints the rankings and the warnings of a run, and sets the exit code. */
export async function printRun(result: RunResult, hasReport: boolean): Promise<void> {
  const { record, rankings, out = '.' } = result;
  await print(rankings.map((ranking, index) => splitText(ranking, record.splits[index], result)).join(''));
  const missing = missingModelNotes(record.models, record.problems, result.metrics);
  if (missing.length > 0) await print(`\n${missing.map(({ message }) => printable(message)).join('\n')}\n`);
  const { total, reused } = record.tasks;
  const lines = [
    '',
    ...(record.cautions ?? []),
    ...closenessWarnings(record, result.metrics),
    ...findingNotes(record.quality),
    ...record.splits.flatMap(({ name }) => describeLostRows(record.lostRows, name) ?? []),
  ];
  for (const line of lines) note(line);
  printProblems(record.problems);
  if (result.metrics.length === 0 && !record.problems.some(({ kind }) => kind === 'failed'))
    throw new InputError(
      fault(
        'every-model-skipped',
        'every model was skipped, for the reasons above. Choose other models, or give them more data.',
      ),
    );
  if (reused > 0)
    note(`Reused ${reused} of ${counted(total, 'task')} from an earlier run; ${flagOf('fresh')} starts over.`);
  note(hasReport ? `Open ${join(out, 'report.html')}; the numbers are beside it.` : `The results are in ${out}.`);
}
