import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from './code-hash.js';

/** The hidden folder of a results folder. */
export const WORK = '.heliobench';
export const RECORD = 'run.json';
export const LEDGER: string = `${WORK}/written.json`;
/** What every run writes. */
export const RUN_FILES: readonly string[] = [
  ...['predictions.csv', 'metrics.csv', 'coefficients.csv', 'stations.csv', 'climate.csv'],
  RECORD,
];

/** Earlier releases listed the report's files here, by name alone. */
const OLD_LIST = `${WORK}/report-files`;
/** A listed name cannot lead out of the folder. */
const OWN_NAME = /^([\w-]+\/)?[\w-]+\.\w+$/;
/** The files of one run reach the disk within this time. */
const SAME_MOMENT_MILLISECONDS = 2000;

/** A file as heliobench left it. */
export interface WrittenFile {
  /** It belongs to the report, which is rebuilt apart from the scores. */
  readonly isReport: boolean;
  /** Where it was last changed at this time, it need not be read. */
  readonly modified: number;
  readonly size: number;
  /** Absent for the files of earlier releases. */
  readonly sha256?: string;
}

function* chunksOf(path: string): Iterable<Uint8Array> {
  const [file, room] = [openSync(path, 'r'), new Uint8Array(1 << 20)];
  try {
    for (let size = readSync(file, room); size > 0; size = readSync(file, room)) yield room.subarray(0, size);
  } finally {
    closeSync(file);
  }
}

export function isUnchanged(path: string, written?: WrittenFile): boolean {
  const { size, mtimeMs } = statSync(path);
  if (size !== written?.size) return false;
  return mtimeMs === written.modified || sha256(chunksOf(path)) === written.sha256;
}

/** A folder without a ledger has only times to go by: a file is as it was left if it is no newer than its run. */
function judgedByTime(folder: string): [string, WrittenFile][] {
  const statsOf = (name: string) => statSync(join(folder, name), { throwIfNoEntry: false });
  const listed = statsOf(OLD_LIST) ? readFileSync(join(folder, OLD_LIST), 'utf8').split('\n') : [];
  // A copy of the folder has new times throughout, and the Word file is the one that is made to be edited.
  const names = [...RUN_FILES, ...listed.filter((name) => OWN_NAME.test(name) && !name.endsWith('.docx'))];
  return names.flatMap((name): [string, WrittenFile][] => {
    const isReport = !RUN_FILES.includes(name);
    const [stats, last] = [statsOf(name), statsOf(isReport ? OLD_LIST : RECORD)];
    if (!stats || !last || stats.mtimeMs > last.mtimeMs + SAME_MOMENT_MILLISECONDS) return [];
    return [[name, { isReport, modified: stats.mtimeMs, size: stats.size }]];
  });
}

/** What heliobench has written in a results folder, by name. */
export function writtenFiles(folder: string): Map<string, WrittenFile> {
  try {
    const ledger: Record<string, WrittenFile> = JSON.parse(readFileSync(join(folder, LEDGER), 'utf8'));
    return new Map(Object.entries(ledger).filter(([name, file]) => OWN_NAME.test(name) && file));
  } catch {
    return new Map(judgedByTime(folder));
  }
}

/** A free name under which to keep a file: report-edited.docx, then report-edited-2.docx. */
export function nameToKeep(folder: string, name: string): string {
  for (let count = 1; ; count++) {
    const kept = name.replace(/(\.\w+)?$/, `-edited${count > 1 ? `-${count}` : ''}$1`);
    if (!existsSync(join(folder, kept))) return kept;
  }
}
