import { join } from 'node:path';
import { run } from '../../src/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { buildReport } from '../../src/report/build-report.js';
import { blocksOf, topicBlocks } from '../../src/report/document.js';
import { readResults } from '../../src/results/read-results.js';
import { network, onDisk } from './simulated.js';

/** Runs an experiment on a simulated network, and reads its results back. */
export async function resultsOf(experiment, dataset = network()) {
  const { data, folder } = onDisk(dataset);
  const out = join(folder, 'out');
  await run({ data, ...experiment }, { out, report: false, workers: 1 });
  return readResults(nodePlatform, out);
}

/** A report, with ways to look up its parts by their ids. */
export async function reportOf(results, settings = {}) {
  const report = await buildReport(results, settings);
  const find = (kind, id) => blocksOf(report, kind).find((block) => block.id === id);
  return {
    whole: report,
    /** Of one topic, in the main text and the appendix; or of all. */
    text: (id) =>
      (id ? topicBlocks(report, id) : [...report.sections, ...report.appendix].flatMap(({ blocks }) => blocks))
        .flatMap((block) => block.text ?? block.items ?? [block.title, block.note ?? []].flat())
        .join('\n'),
    /** The rows of its CSV file, each by the headers. */
    table: (id) => {
      const { columns, rows } = { ...find('table', id), ...find('table', id)?.full };
      return rows?.map((row) => Object.fromEntries(columns.map(({ header }, at) => [header, row[at]])));
    },
    figure: (id) => find('figure', id)?.svg,
  };
}
