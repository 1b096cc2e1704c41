import { stringify } from 'yaml';
import { slug } from '../../common/wording.js';
import { checkNames } from '../../config/check-entries.js';
import { entriesOf } from '../../config/entries.js';
import { EXPERIMENT_VERSION, type Experiment, type ModelEntry } from '../../config/schema.js';
import type { Ranking } from '../../evaluation/ranking.js';
import { parseFormula } from '../../formula/formula.js';
import type { RunRecord } from '../../results/run-record.js';
import { suitableModels } from '../../workflows/design.js';
import { report, wordReport } from '../../workflows/report.js';
import { run } from '../../workflows/run.js';
import { type Context, fileOf, zipOf } from './context.js';

const FOLDER = 'results';

export interface ComparisonRequest {
  readonly experiment: Experiment;
  /** The user's formula and estimates. They join the experiment's models, or else all those that the data allows. */
  readonly ownModels: readonly ModelEntry[];
}

export interface Comparison {
  readonly name: string;
  /** Of the first split, which `description` tells in words. */
  readonly ranking: Ranking;
  readonly description: string;
  readonly models: RunRecord['models'];
  readonly isSimulated: boolean;
  readonly ownLabels: readonly string[];
  /** The text of report.html. */
  readonly page: string;
  /** The results folder. Each file is named by its path in it. */
  readonly folder: readonly File[];
  readonly experimentFile: File;
}

/** The results folder's files, by their paths in it. */
function resultsIn({ files }: Context): [path: string, bytes: Uint8Array][] {
  return [...files].flatMap(([path, bytes]) =>
    path.startsWith(`${FOLDER}/`) ? [[path.slice(FOLDER.length + 1), bytes]] : [],
  );
}

export async function compare(context: Context, { experiment, ownModels }: ComparisonRequest): Promise<Comparison> {
  const { platform, work } = context;
  const models =
    ownModels.length > 0
      ? [...ownModels, ...(experiment.models ?? (await suitableModels(platform, experiment)))]
      : experiment.models;
  const whole = { version: EXPERIMENT_VERSION, ...experiment, models };
  const { rankings, record } = await run(platform, whole, { ...work, out: FOLDER });
  const name = slug(record.experiment.name);
  return {
    name,
    ranking: rankings[0],
    description: record.splits[0].description,
    models: record.models,
    isSimulated: record.data.simulated,
    ownLabels: ownModels.map(({ label }) => String(label)),
    page: new TextDecoder().decode(context.files.get(`${FOLDER}/report.html`)),
    folder: resultsIn(context).map(([path, bytes]) => fileOf(path, bytes)),
    experimentFile: fileOf(`${name}.yaml`, [
      '# Put this file beside the data files, and run it with: heliobench run <this file>\n',
      stringify(whole),
    ]),
  };
}

// The calls below are given a comparison's folder as their files.

export function resultsZip({ files }: Context, name: string): Promise<File> {
  return zipOf(`results-${name}.zip`, files);
}

export async function wordFile(
  { platform }: Context,
  { name, part }: { name: string; part: 'report' | 'supplement' },
): Promise<File> {
  return fileOf(`${part}-${name}.docx`, await wordReport(platform, '.', {}, part));
}

export async function pngZip(context: Context, name: string): Promise<File> {
  await report(context.platform, '.', { png: true });
  return zipOf(
    `figures-${name}.zip`,
    [...context.files].filter(([path]) => path.endsWith('.png')),
  );
}

/** Refuses a formula as a run would, on data with these columns. */
export async function checkFormula(
  { platform }: Context,
  { formula, columns }: { formula: string; columns: readonly string[] },
): Promise<{ coefficients: readonly string[]; variables: readonly string[] }> {
  const { registry } = await platform.loadToolbox();
  checkNames(entriesOf({ data: {}, models: [{ formula }] }, registry)[0], columns);
  const { coefficients, variables } = parseFormula(formula);
  return { coefficients, variables };
}
