// Idle cores help with one large fit or prediction. No result depends on whether there are any.

/** What a helper thread is asked to do. */
export interface Errand {
  /** The id of one of the jobs in jobs.ts. */
  readonly job: string;
  readonly work: unknown;
}

export interface HelperJob {
  readonly id: string;
  help(work: unknown, reply: (message: unknown) => void): void;
}

/** Another thread. It is dismissed after one errand. */
export interface Helper {
  send(errand: Errand): void;
  /** Its next reply, without waiting. */
  receive(): unknown;
  dismiss(): void;
}

let start: (most: number) => readonly Helper[] = () => [];

/** For a platform whose threads share memory: how to start helpers on the cores that are idle. */
export function findHelpersWith(given: typeof start): void {
  start = given;
}

/** Helpers for work that could use so many threads, this one included. */
export function helpersFor(threads: number): readonly Helper[] {
  return threads >= 2 ? start(Math.floor(threads) - 1) : [];
}
