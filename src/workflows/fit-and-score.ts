import { csvLine } from '../common/csv.js';
import type { StationRecord } from '../data/dataset.js';
import type { JobOutcome } from '../engine/run-job.js';
import { TaskStore } from '../engine/store.js';
import { shapleyRows } from '../results/describe-fits.js';
import { stationChecksum } from '../results/prediction-check.js';
import { predictionRows, type TestPrediction } from '../results/prediction-rows.js';
import { PredictionWriter } from '../results/prediction-writer.js';
import { CLIMATE_COLUMNS, climateLines, PREDICTION_COLUMNS } from '../results/result-files.js';
import type { ResultsFolder } from '../results/results-folder.js';
import type { RunRecord, ShapleyRow } from '../results/run-record.js';
import { type SplitScores, type StartedJob, scoreSplit, type TestedJob } from '../results/scoring.js';
import type { StationEstimates } from '../results/station-estimates.js';
import type { Design } from './design.js';
import type { Platform, RemoteOptions } from './platform.js';
import { runnerFor, type WorkOptions } from './work-options.js';

export interface Scored extends SplitScores {
  readonly ended: readonly TestedJob[];
  readonly tasks: RunRecord['tasks'];
  readonly predictions: TestPrediction[];
  readonly shapley: ShapleyRow[];
  /** The text of climate.csv, and the checksum of predictions.csv, where there is a folder. */
  readonly climate: string;
  readonly checksum: number;
}

/** Takes what the results need from each station's scored rows, while its columns are at hand. */
class StationOutput {
  readonly predictions: TestPrediction[][] = [];
  checksum = 0;
  private readonly writer = new PredictionWriter();
  private readonly climates = new Map<StationRecord, string>();
  private readonly scoredDates = new Map<string, Int32Array>();

  constructor(
    private readonly keeps: { readonly predictions?: boolean; readonly dates?: boolean },
    private readonly folder?: ResultsFolder,
  ) {
    folder?.append('predictions.csv', csvLine(PREDICTION_COLUMNS));
  }

  add(split: string, station: StationEstimates): void {
    const { record, rows } = station;
    if (this.keeps.predictions) this.predictions.push(predictionRows(split, station));
    if (this.keeps.dates)
      this.scoredDates.set(
        JSON.stringify([split, record.station.id]),
        rows.map((row) => record.dates[row]),
      );
    if (!this.folder) return;
    this.checksum += stationChecksum(station);
    this.folder.append('predictions.csv', this.writer.linesOf(split, station));
    this.climateOf(record);
  }

  readonly isScored = (split: string, station: string, date: number): boolean =>
    this.scoredDates.get(JSON.stringify([split, station]))?.includes(date) ?? false;

  climateOf(record: StationRecord): string {
    const lines = this.climates.get(record) ?? climateLines(record);
    this.climates.set(record, lines);
    return lines;
  }
}

/** Makes the planned fits. Each station is scored and written to predictions.csv while the later ones are still fitted. */
export async function fitAndScore(
  platform: Platform,
  design: Design,
  options: WorkOptions & RemoteOptions & { readonly fresh?: boolean; readonly predictions?: boolean },
  folder?: ResultsFolder,
): Promise<Scored> {
  const { plan, splits, toolbox, experiment, dataset } = design;
  const store = new TaskStore(folder?.taskFiles(options.fresh ?? false));
  const runner = runnerFor(
    platform,
    plan.jobs.map(({ job }) => job),
    toolbox,
    store,
    options,
  );
  const output = new StationOutput({ predictions: options.predictions, dates: experiment.explain }, folder);
  const endings: ((outcome: JobOutcome) => void)[] = [];
  const started = plan.jobs.map(
    (placed): StartedJob => ({ ...placed, outcome: new Promise((resolve) => endings.push(resolve)) }),
  );
  let isOver = false;
  const score = async (): Promise<SplitScores[]> => {
    const scores: SplitScores[] = [];
    for (const split of splits) {
      const onStation = (station: StationEstimates): void => {
        options.signal?.throwIfAborted();
        if (isOver) throw new Error('the run has stopped');
        output.add(split.name, station);
      };
      const own = started.filter(({ place }) => place.split === split.name);
      scores.push(
        await scoreSplit(split, own, {
          labels: plan.entries.map(({ label }) => label),
          store,
          added: toolbox.scores,
          onStation,
        }),
      );
    }
    return scores;
  };
  const fitting = runner.runPlaced(plan.jobs, (index, outcome) => endings[index](outcome));
  const [ended, scores] = await Promise.all([fitting, score()]).finally(() => {
    isOver = true;
    return runner.close();
  });
  return {
    ended,
    tasks: runner.tasks,
    metrics: scores.flatMap(({ metrics }) => metrics),
    repeats: scores.flatMap(({ repeats }) => repeats),
    lostRows: scores.flatMap(({ lostRows }) => lostRows),
    problems: scores.flatMap(({ problems }) => problems),
    predictions: output.predictions.flat(),
    shapley: shapleyRows(ended, output.isScored),
    climate: folder ? csvLine(CLIMATE_COLUMNS) + dataset.map((record) => output.climateOf(record)).join('') : '',
    checksum: output.checksum,
  };
}
