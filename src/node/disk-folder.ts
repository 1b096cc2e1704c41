import { createHash, type Hash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Content } from '../common/content.js';
import { fault, type Notify, warning } from '../common/diagnostics/diagnostic.js';
import { type Phrase, say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { TaskFiles } from '../engine/store.js';
import type { ResultsFolder } from '../results/results-folder.js';
import { RESULTS_FORMAT, RESULTS_VERSION } from '../results/run-record.js';
import { piecesOf, writeFault, writing } from './files.js';
import type { InputFiles } from './input-files.js';
import { takeLock } from './lock.js';
import { taskFilesIn } from './task-files.js';
import {
  isUnchanged,
  LEDGER,
  nameToKeep,
  RECORD,
  RUN_FILES,
  WORK,
  type WrittenFile,
  writtenFiles,
} from './written-files.js';

const DRAFTS = `${WORK}/drafts`;
/** Where the old files wait until all new ones are in place. */
const REPLACED = `${WORK}/replaced`;

/** A file's move within the folder. `name` is the one that the user knows. */
interface Move {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

function storedVersion(folder: string): number | undefined {
  try {
    const { format, version } = JSON.parse(readFileSync(join(folder, RECORD), 'utf8'));
    return format === RESULTS_FORMAT ? Number(version) : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses a place that holds anything but results. */
export function checkOutFolder(folder: string): void {
  const refusal = (code: string, text: Phrase): InputError =>
    new InputError(fault(code, text, { place: { file: folder } }));
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory())
    throw refusal('not-a-folder', say`${folder} is a file. Give ${use('out')} a folder.`);
  const version = storedVersion(folder);
  if (version !== undefined && version > RESULTS_VERSION) {
    const text = say`${folder} holds results of a newer heliobench. Upgrade, or choose another ${use('out')}.`;
    throw refusal('newer-results', text);
  }
  const names = readdirSync(folder).filter((name) => name !== '.DS_Store');
  if (names.length === 0 || names.includes(WORK) || version !== undefined) return;
  throw refusal(
    'folder-in-use',
    say`${folder} is not a results folder, and is not empty. Choose another ${use('out')}.`,
  );
}

/** Makes all the moves, or none. */
function moveAll(folder: string, moves: readonly Move[]): void {
  for (const [at, { name, from, to }] of moves.entries()) {
    try {
      mkdirSync(dirname(join(folder, to)), { recursive: true });
      renameSync(join(folder, from), join(folder, to));
    } catch (error) {
      for (const made of moves.slice(0, at).reverse()) renameSync(join(folder, made.to), join(folder, made.from));
      throw writeFault(error, join(folder, name));
    }
  }
}

/** A results folder on the disk, locked against other runs. */
export class DiskFolder implements ResultsFolder {
  private readonly release: () => void;
  /** The hash of each draft so far. */
  private readonly drafts = new Map<string, Hash>();

  constructor(
    readonly path: string,
    private readonly inputs: InputFiles,
    private readonly notify?: Notify,
  ) {
    checkOutFolder(path);
    this.release = writing(path, () => {
      mkdirSync(join(path, WORK), { recursive: true });
      return takeLock(join(path, WORK, 'lock'), path);
    });
    this.tidy();
  }

  taskFiles(fresh: boolean): TaskFiles {
    // A run asks for these first, and should not learn only after its fits that it cannot write.
    for (const name of RUN_FILES) this.inputs.refuseToReplace(join(this.path, name));
    const folder = join(this.path, WORK, 'tasks');
    if (fresh) rmSync(folder, { recursive: true, force: true });
    return writing(this.path, () => taskFilesIn(folder));
  }

  append(name: string, content: Content): void {
    writing(join(this.path, name), () => {
      const draft = join(this.path, DRAFTS, name);
      if (!this.drafts.has(name)) mkdirSync(dirname(draft), { recursive: true });
      const hash = this.drafts.get(name) ?? createHash('sha256');
      this.drafts.set(name, hash);
      const file = openSync(draft, 'a');
      try {
        for (const piece of piecesOf(content)) {
          const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
          hash.update(bytes);
          writeFileSync(file, bytes);
        }
      } finally {
        closeSync(file);
      }
    });
  }

  publish(): void {
    const at = (name: string): string => join(this.path, name);
    const isRun = this.drafts.has(RECORD);
    const [earlier, drafted] = [writtenFiles(this.path), this.draftedFiles(!isRun)];
    const outdated = [...earlier].filter(([, { isReport }]) => isRun || isReport).map(([name]) => name);
    const leaving = [...new Set([...outdated, ...drafted.keys()])].filter((name) => existsSync(at(name)));
    for (const name of leaving) this.inputs.refuseToReplace(at(name));
    const isOurs = (name: string): boolean =>
      statSync(at(name)).isFile() && [earlier, drafted].some((files) => isUnchanged(at(name), files.get(name)));
    const edited = leaving.filter((name) => !writing(at(name), () => isOurs(name)));
    const kept = new Map(edited.map((name) => [name, nameToKeep(this.path, name)]));
    const staying = [...earlier].filter(([name]) => !outdated.includes(name));
    this.append(LEDGER, JSON.stringify(Object.fromEntries([...staying, ...drafted])));
    // run.json goes first and comes last: a folder that has it is whole.
    const recordLast = (names: Iterable<string>): string[] =>
      [...names].sort((a, b) => Number(a === RECORD) - Number(b === RECORD));
    moveAll(this.path, [
      ...recordLast([...leaving, ...(existsSync(at(LEDGER)) ? [LEDGER] : [])])
        .reverse()
        .map((name) => ({ name, from: name, to: kept.get(name) ?? `${REPLACED}/${name}` })),
      ...recordLast([LEDGER, ...drafted.keys()]).map((name) => ({ name, from: `${DRAFTS}/${name}`, to: name })),
    ]);
    this.tidy();
    if (kept.size > 0) this.tellOfKept(kept);
  }

  close(): void {
    this.tidy();
    this.release();
  }

  private draftedFiles(isReport: boolean): Map<string, WrittenFile> {
    const described = [...this.drafts].map(([name, hash]): [string, WrittenFile] => {
      const { size, mtimeMs } = statSync(join(this.path, DRAFTS, name));
      return [name, { isReport, size, modified: mtimeMs, sha256: hash.copy().digest('hex') }];
    });
    return new Map(described);
  }

  private tellOfKept(kept: ReadonlyMap<string, string>): void {
    const [files, keptAs] = [[...kept.keys()], [...kept.values()]];
    const itIs = files.length > 1 ? 'they are' : 'it is';
    const text = `In ${this.path}, ${listed(files, 4)} may have been edited, so ${itIs} kept as ${listed(keptAs, 4)}.`;
    this.notify?.(warning('edited-files-kept', text, { place: { file: this.path }, values: { files, keptAs } }));
  }

  private tidy(): void {
    this.drafts.clear();
    for (const name of [DRAFTS, REPLACED]) rmSync(join(this.path, name), { recursive: true, force: true });
  }
}
