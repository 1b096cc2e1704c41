import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { info, type Notify } from '../../common/diagnostics/diagnostic.js';
import { messageOf } from '../../common/errors.js';
import { printable } from '../../common/wording.js';
import { type CommandSpec, commandLine, type ProgramInput } from '../../models/outside/spec.js';
import { isDebugging } from '../debugging.js';
import { writeWhole, writing } from '../files.js';
import { atLatestOnExit } from './leftovers.js';
import { Program } from './program.js';
import { programFiles } from './source-files.js';

const FILES = ['train.csv', 'test.csv', 'estimates.csv', 'settings.json'];
/** A program may name its packages in this file, beside the others. */
const VERSIONS = 'versions.txt';
const MOST_VERSION_CHARACTERS = 300;
/** Processes that wait for a fit, beyond one for each worker: enough for several programs that take turns. */
const SPARE_PROCESSES = 8;

function textOf(path: string): string | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : undefined;
}

/** The processes of a run's programs, and the files of their fits. */
export class ProgramPool {
  /** The longest waiting first. */
  private idle: { readonly key: string; readonly program: Program }[] = [];
  private readonly busy = new Set<Program>();
  private readonly announced = new Set<string>();
  private scratch?: { readonly path: string; readonly clear: () => void };
  private fits = 0;
  private isClosed = false;

  constructor(
    private readonly folder: string,
    private readonly workers: number,
    private readonly notify: Notify,
  ) {}

  /** Has a program make one fit. It is stopped when `limit` is aborted, for the reason given there. */
  async run<Result>(
    spec: CommandSpec,
    input: ProgramInput,
    read: (text: string) => Result,
    limit: AbortSignal,
  ): Promise<{ result: Result; versions?: string }> {
    if (this.isClosed) throw new Error('the run has ended');
    if (limit.aborted) throw new Error(`${commandLine(spec)} ${limit.reason}`);
    const key = JSON.stringify([spec.command, spec.files.sha256]);
    const program = this.take(key) ?? this.newProgram(spec);
    const stop = (): void => program.stop(limit.reason);
    const place = join(this.scratchFolder(), String(++this.fits));
    const paths = FILES.map((name) => join(place, name));
    const [train, test, estimates, settings] = paths;
    this.busy.add(program);
    limit.addEventListener('abort', stop);
    try {
      writing(place, () => mkdirSync(place));
      writeWhole(train, input.train);
      writeWhole(test, input.test);
      writeWhole(settings, JSON.stringify(input.settings));
      const trouble = await program.fit(paths);
      if (trouble) throw new Error(trouble);
      const text = textOf(estimates);
      if (text === undefined) throw new Error('wrote no estimates. Write them to the third of the four paths');
      const versions = printable(textOf(join(place, VERSIONS)) ?? '').slice(0, MOST_VERSION_CHARACTERS);
      return { result: read(text), versions: versions.trim() };
    } catch (error) {
      const said = program.lastWords && `. Its standard error ends with: ${program.lastWords.replaceAll(place, '…')}`;
      const kept = isDebugging() ? `. Its files are in ${place}` : '';
      throw new Error(`${commandLine(spec)} ${messageOf(error)}${said}${kept}`);
    } finally {
      limit.removeEventListener('abort', stop);
      this.busy.delete(program);
      if (program.isAlive) this.idle.push({ key, program });
      if (this.idle.length > this.workers + SPARE_PROCESSES) this.idle.shift()?.program.stop();
      if (!isDebugging()) rmSync(place, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  close(): void {
    this.isClosed = true;
    for (const program of [...this.busy, ...this.idle.map((one) => one.program)]) program.stop('was stopped');
    this.scratch?.clear();
  }

  private take(key: string): Program | undefined {
    this.idle = this.idle.filter(({ program }) => program.isAlive);
    const at = this.idle.findLastIndex((one) => one.key === key);
    return at < 0 ? undefined : this.idle.splice(at, 1)[0].program;
  }

  private newProgram(spec: CommandSpec): Program {
    const [line, folder] = [commandLine(spec), resolve(this.folder)];
    if (programFiles(spec.command, folder).sha256 !== spec.files.sha256)
      throw new Error(`the files of ${line} in ${folder} are not those that the run began with`);
    if (!this.announced.has(line))
      this.notify(info('command-started', `Starting in ${folder}: ${line}`, { values: { command: spec.command } }));
    this.announced.add(line);
    return new Program(spec.command, folder);
  }

  private scratchFolder(): string {
    if (this.scratch) return this.scratch.path;
    const path = writing(tmpdir(), () => mkdtempSync(join(tmpdir(), 'heliobench-')));
    const remove = (): void => rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    this.scratch = { path, clear: isDebugging() ? (): void => {} : atLatestOnExit(remove) };
    if (isDebugging())
      this.notify(info('program-files-kept', `The files of each fit are kept in ${path}`, { place: { file: path } }));
    return path;
  }
}
