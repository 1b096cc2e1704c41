import { csvLine } from '../common/csv.js';
import { fault, info, notifier, type OnNote } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { slug } from '../common/wording.js';
import { namedInputs, providersOf } from '../config/entries.js';
import type { Experiment } from '../config/schema.js';
import { usesOtherDays } from '../data/rows.js';
import { withProviders } from '../engine/job.js';
import { hasRadiation, measuredRowsIn, type Span } from '../evaluation/periods.js';
import type { Fold, Split } from '../evaluation/splits.js';
import { switchesFor } from '../features/providers.js';
import { Surroundings } from '../features/surroundings.js';
import { has } from '../models/model.js';
import { sum } from '../numeric/vector.js';
import { findingNotes } from '../quality/finding.js';
import { foldCsv, presentInputs } from '../results/fold-files.js';
import { stationsCsv } from '../writers/tidy.js';
import { type Design, design } from './design.js';
import { withExperiment } from './experiment-file.js';
import type { Platform } from './platform.js';

export interface ExportOptions {
  /** The folder to write. */
  readonly out: string;
  /** Where the experiment's data paths start. The default is beside its file. */
  readonly dataDir?: string;
  /** Takes the place of the experiment's key. It chooses the dates of a random split. */
  readonly seed?: number;
  readonly onNote?: OnNote;
}

export interface ExportedFold {
  readonly split: string;
  readonly fold: string;
  /** The paths of its two files. */
  readonly train: string;
  readonly test: string;
  readonly trainRows: number;
  readonly testRows: number;
}

/** Names as folders. Two that differ only in case or in signs still get one each. */
function folderNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let folder = slug(name);
    for (let count = 2; taken.has(folder.toLowerCase()); count++) folder = `${slug(name)}-${count}`;
    taken.add(folder.toLowerCase());
    return folder;
  });
}

/** Every variable of the data, and the expressions and columns that the experiment's own models name. */
function inputsOf({ dataset, entries, experiment }: Design): string[] {
  const named = entries.filter(({ model }) => experiment.models && !has(model, 'trained-outside')).flatMap(namedInputs);
  const usable = named.filter((input) => dataset[0].resolution === 'daily' || !usesOtherDays(input));
  return [...new Set([...presentInputs(dataset), ...usable])];
}

/** The folds that the experiment's pooled models use, where those differ from the folds of single stations. */
function foldsOf({ entries, experiment }: Design, { folds, pooledFolds }: Split): readonly Fold[] {
  const joinsStations = experiment.scope === 'pooled' || entries.some((entry) => providersOf(entry).length > 0);
  return joinsStations ? (pooledFolds ?? folds) : folds;
}

/** A fold with the columns of the feature providers, which learn from its training rows alone. */
function withColumns(
  { dataset, entries }: Design,
  split: Split,
  fold: Fold,
  inputs: readonly string[],
): ReturnType<typeof withProviders> {
  const [train, test] = [fold.train.filter(hasRadiation), fold.test.filter(hasRadiation)];
  const surroundings = new Surroundings(
    dataset,
    train,
    split.acrossStations ? fold.test.map(({ record }) => record) : undefined,
  );
  const entry = { ...entries[0], inputs, switches: switchesFor(entries.flatMap(providersOf)) };
  return withProviders({ entry, train, test, surroundings }, inputs);
}

/** An earlier export may be replaced, but not a stations file of the user's own. */
function checkFolder(platform: Platform, out: string): void {
  const [file, listing] = ['stations.csv', 'folds.csv'].map((name) => platform.joinPath(out, name));
  if (!platform.exists(file) || platform.exists(listing)) return;
  throw new InputError(
    fault('file-exists', say`the export would replace ${file}. Choose another ${use('out')}.`, { place: { file } }),
  );
}

/** Writes train.csv and test.csv for each fold of each split, after quality control and with the derived inputs. */
export function exportFolds(
  platform: Platform,
  source: string | Experiment,
  options: ExportOptions,
): Promise<ExportedFold[]> {
  return withExperiment(platform, source, async (given, folder) => {
    checkFolder(platform, options.out);
    // Files of estimates are made from the export, so they may not exist yet.
    const models = given.models?.filter((item) => typeof item === 'string' || item.predictions === undefined);
    const experiment = { ...given, seed: options.seed ?? given.seed, models: models?.length ? models : undefined };
    const planned = await design(platform, experiment, folder, options.dataDir);
    const notify = notifier(options.onNote);
    [...planned.notes, ...findingNotes(planned.findings)].forEach(notify);
    if (planned.loaded.simulated) notify(info('simulated-data', 'These files hold simulated data.'));
    const [inputs, splitFolders] = [inputsOf(planned), folderNames(planned.splits.map(({ name }) => name))];
    const rowsOf = (spans: readonly Span[]): number => sum(spans.map((span) => measuredRowsIn(span).length));
    const pathOf = (...names: string[]): string => platform.joinPath(options.out, names.join('/'));
    const listing = [csvLine(['split', 'fold', 'train', 'test', 'train_rows', 'test_rows'])];
    const exported = planned.splits.flatMap((split, at) => {
      const folds = foldsOf(planned, split).filter(({ test }) => test.some(hasRadiation));
      const foldFolders = folderNames(folds.map(({ name }) => name));
      return folds.map((fold, index): ExportedFold => {
        const own = withColumns(planned, split, fold, inputs);
        const [train, test] = ['train', 'test'].map((side) => `${splitFolders[at]}/${foldFolders[index]}/${side}.csv`);
        platform.writeFile(pathOf(train), foldCsv(own.train, own.inputs, true));
        platform.writeFile(pathOf(test), foldCsv(own.test, own.inputs, false));
        const [trainRows, testRows] = [rowsOf(own.train), rowsOf(own.test)];
        listing.push(csvLine([split.name, fold.name, train, test, trainRows, testRows]));
        return { split: split.name, fold: fold.name, train: pathOf(train), test: pathOf(test), trainRows, testRows };
      });
    });
    platform.writeFile(pathOf('folds.csv'), listing);
    platform.writeFile(pathOf('stations.csv'), stationsCsv(planned.dataset.map(({ station }) => station)));
    return exported;
  });
}
