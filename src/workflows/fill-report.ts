import { type Diagnostic, fault, info } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import type { FillSummary } from '../results/fill-summary.js';
import type { Platform } from './platform.js';

/** The two files of a report. Refuses a path that holds anything but an earlier file of that kind. */
export function reportPaths(platform: Platform, page: string): [page: string, table: string] {
  const table = `${page.replace(/\.html?$/i, '')}-resource.csv`;
  for (const [file, start, kind] of [
    [page, /^<!doctype html/i, 'an HTML page'],
    [table, /^station,month,global/, 'the table of a report'],
  ] as const) {
    const bytes = platform.exists(file) ? platform.peek?.(file, 30) : undefined;
    if (!bytes?.length || start.test(new TextDecoder().decode(bytes))) continue;
    const text = say`${file} exists, and is not ${kind}. Give ${use('fillReport')} another name.`;
    throw new InputError(fault('file-exists', text, { place: { file } }));
  }
  return [page, table];
}

export async function writeReport(
  platform: Platform,
  [page, table]: [string, string],
  summary: FillSummary,
): Promise<Diagnostic> {
  const { fillPage, resourceCsv } = await import('../report/fill-page.js');
  platform.writeFile(page, fillPage(summary));
  platform.writeFile(table, resourceCsv(summary));
  const text = `Open ${page} to see the series and the solar resource. ${table} has its monthly table.`;
  return info('report-written', text, { place: { file: page } });
}
