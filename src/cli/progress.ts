import type { SingleBar } from 'cli-progress';
import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { listed } from '../common/wording.js';
import type { Progress } from '../engine/runner.js';
import type { WorkOptions } from '../workflows/work-options.js';
import { note } from './output.js';

/** Work that is over sooner shows no bar. A log gets a line now and then instead. */
const QUIET_MILLISECONDS = 300;
const LOG_MILLISECONDS = 15_000;
/** Left for tidying up after Ctrl-C. */
const GRACE_MILLISECONDS = 1200;
const MOST_NAMED = 3;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * The words beside the bar. `age` is the seconds since the progress was reported. They give no count of fits, which
 * stands still while the long ones run.
 */
export function describeProgress({ share, running, secondsLeft }: Progress, elapsed: number, age: number): string {
  const left = (secondsLeft ?? 0) - age;
  // A forecast that has run out was wrong, and a finer one would promise too much.
  const forecast = left > 0 ? `, about ${duration(left < 10 ? Math.ceil(left) : 5 * Math.round(left / 5))} left` : '';
  const now = running.length > 0 ? `; fitting ${listed(running, MOST_NAMED)}` : '';
  return `${Math.floor(100 * share)}% done in ${duration(elapsed)}${forecast}${now}`;
}

/** Runs `work` with notes and a progress bar on standard error. Ctrl-C stops it, and prints `howToGoOn`. */
export async function withProgress<Result>(
  work: (options: WorkOptions) => Promise<Result>,
  howToGoOn: string = '',
): Promise<Result> {
  const stopper = new AbortController();
  let bar: SingleBar | undefined;
  let timer: NodeJS.Timeout | undefined;
  let start = 0;
  let latest: Progress | undefined;
  let reported = 0;
  // The bar asks for its words each time it is drawn, so the clock runs on during a long fit.
  const words = (): string => {
    const now = performance.now();
    return latest ? describeProgress(latest, (now - start) / 1000, (now - reported) / 1000) : '';
  };
  const show = async (): Promise<void> => {
    const { SingleBar, Format } = (await import('cli-progress')).default;
    if (!latest) return;
    bar = new SingleBar({
      format: (options, { progress }) => `${Format.BarFormat(progress, options)} ${words()}`,
      barsize: 12,
      clearOnComplete: true,
      linewrap: true,
    });
    bar.start(1, latest.share);
  };
  const hide = (): void => {
    clearTimeout(timer);
    bar?.stop();
    [bar, latest] = [undefined, undefined];
    process.off('SIGINT', interrupt);
  };
  const interrupt = (): void => {
    hide();
    note(`Stopped. ${howToGoOn}`);
    setTimeout(() => process.exit(130), GRACE_MILLISECONDS);
    stopper.abort();
  };
  const onProgress = (progress: Progress): void => {
    if (stopper.signal.aborted) return;
    if (!latest) {
      // Only while tasks run: at other times this thread is busy, and Ctrl-C must not wait for it.
      process.on('SIGINT', interrupt);
      start = performance.now();
      timer = process.stderr.isTTY
        ? setTimeout(show, QUIET_MILLISECONDS)
        : setInterval(() => note(words()), LOG_MILLISECONDS);
    }
    [latest, reported] = [progress, performance.now()];
    bar?.update(progress.share);
    if (progress.done === progress.total) hide();
  };
  const onNote = (text: string, diagnostic?: Diagnostic): void => {
    if (bar) process.stderr.write('  ');
    note(text, diagnostic);
  };
  try {
    return await work({ onNote, onProgress, signal: stopper.signal });
  } catch (error) {
    if (stopper.signal.aborted) process.exit(130);
    throw error;
  } finally {
    hide();
  }
}
