import { notifier, type OnNote } from '../common/diagnostics/diagnostic.js';
import type { ReportSettings } from '../config/report-schema.js';
import { type Results, readResults, readRunRecord } from '../results/read-results.js';
import type { ResultsFolder } from '../results/results-folder.js';
import type { Platform } from './platform.js';

/** These take the place of the experiment's own `report:` keys. */
export interface ReportOptions extends Omit<ReportSettings, 'published' | 'claims'> {
  /** Hears of a file that was edited, and is therefore kept under another name. */
  readonly onNote?: OnNote;
}

function settingsOf({ record }: Results, { onNote: _, ...options }: ReportOptions): ReportSettings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const { report: stored, rank_by = stored.rank_by } = record.experiment;
  return { ...stored, rank_by, ...Object.fromEntries(given) };
}

export async function writeReport(platform: Platform, folder: ResultsFolder, options: ReportOptions): Promise<void> {
  const [results, { reportFiles }] = await Promise.all([
    readResults(platform, folder.path),
    import('../report/report-files.js'),
  ]);
  const files = reportFiles(results, settingsOf(results, options), platform.renderPng);
  for await (const [path, content] of files) folder.append(path, content);
  folder.publish();
}

/** Rebuilds a results folder's page, tables and figures from what it holds. Returns the path of the page. */
export async function report(platform: Platform, folder: string, options: ReportOptions = {}): Promise<string> {
  readRunRecord(platform, folder);
  const locked = platform.openResultsFolder(folder, notifier(options.onNote));
  await writeReport(platform, locked, options).finally(() => locked.close());
  return platform.joinPath(folder, 'report.html');
}

/** The content of report.docx, or of supplement.docx, for a results folder, which is only read. */
export async function wordReport(
  platform: Platform,
  folder: string,
  options: ReportOptions = {},
  part: 'report' | 'supplement' = 'report',
): Promise<Uint8Array> {
  const [results, { reportAsWord }] = await Promise.all([
    readResults(platform, folder),
    import('../report/report-files.js'),
  ]);
  return reportAsWord(results, settingsOf(results, options), platform.renderPng, part);
}
