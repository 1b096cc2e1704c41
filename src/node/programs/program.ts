import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codeOf, messageOf } from '../../common/errors.js';
import { printable } from '../../common/wording.js';
import { BUILT } from '../code-hash.js';
import { atLatestOnExit } from './leftovers.js';

/** A program that can make another fit prints this, and then reads the next four paths from its standard input. */
const READY = 'heliobench: ready for the next fit';
const KEPT_CHARACTERS = 600;
const KEPT_LINES = 5;
/** A program's own child may hold its pipes open after it has ended. */
const LAST_WORDS_MILLISECONDS = 500;
const IS_WINDOWS = process.platform === 'win32';

function environment(): NodeJS.ProcessEnv {
  const modules = fileURLToPath(new URL('modules', BUILT));
  return {
    // Fits run side by side, one to a core.
    ...{ OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' },
    ...process.env,
    PYTHONPATH: [process.env.PYTHONPATH, modules].filter(Boolean).join(delimiter),
    HELIOBENCH_R: join(modules, 'heliobench.R'),
    HELIOBENCH_READY: READY,
  };
}

/** Ends a process and all that it has started. */
function killTree({ pid, exitCode }: ChildProcessWithoutNullStreams): void {
  if (pid === undefined) return;
  try {
    if (!IS_WINDOWS) process.kill(-pid, 'SIGKILL');
    else if (exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  } catch {
    // They have all ended.
  }
}

/** One process of a user's program. It makes one fit, or one after another. */
export class Program {
  isAlive = true;
  private child?: ChildProcessWithoutNullStreams;
  private kill: () => void = () => {};
  private errors = '';
  private settle: (trouble?: string) => void = () => {};

  constructor(
    private readonly command: readonly string[],
    private readonly folder: string,
  ) {}

  /** The end of its standard error during the latest fit, on one line. */
  get lastWords(): string {
    const lines = this.errors.split(/[\r\n]+/).map((line) => printable(line).trim());
    return lines
      .filter((line) => /[\p{L}\p{N}]/u.test(line))
      .slice(-KEPT_LINES)
      .join(' | ');
  }

  /** Resolves when the fit is over: with nothing, or with what went wrong. */
  fit(paths: readonly string[]): Promise<string | undefined> {
    this.errors = '';
    return new Promise((resolve) => {
      this.settle = resolve;
      if (this.child) this.child.stdin.write(`${paths.join('\n')}\n`);
      else this.start(paths);
    });
  }

  stop(trouble?: string): void {
    this.isAlive = false;
    this.kill();
    for (const stream of this.child?.stdio ?? []) stream?.destroy();
    this.settle(trouble);
  }

  private start(paths: readonly string[]): void {
    const [name, ...words] = this.command;
    const options = { cwd: this.folder, env: environment(), detached: !IS_WINDOWS, windowsHide: true };
    const child = spawn(name, [...words, ...paths], options);
    this.child = child;
    this.kill = atLatestOnExit(() => killTree(child));
    child.on('error', (error) => {
      const remedy = /^\w+ /.test(name) ? 'Put commas between the words' : 'Install it, or give its whole path';
      const advice = `there is no program "${name}". ${remedy}`;
      this.stop(`cannot be started: ${codeOf(error) === 'ENOENT' ? advice : messageOf(error)}`);
    });
    child.on('exit', (code, signal) => {
      const trouble = signal ? `was ended by ${signal}` : code === 0 ? undefined : `ended with exit code ${code}`;
      this.isAlive = false;
      this.kill();
      const timer = setTimeout(() => this.stop(trouble), LAST_WORDS_MILLISECONDS);
      child.on('close', () => {
        clearTimeout(timer);
        this.stop(trouble);
      });
    });
    child.stdin.on('error', () => {});
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.errors = (this.errors + text).slice(-KEPT_CHARACTERS);
    });
    let printed = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      const isReady = (printed + text).includes(READY);
      printed = isReady ? '' : (printed + text).slice(-READY.length);
      if (isReady) this.settle();
    });
  }
}
