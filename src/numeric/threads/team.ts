// Threads that make one fit together. Each holds some of the rows, and all take the same steps: they exchange their
// sums, add them up, and so reach the same decisions. The sums are whole numbers, so the team's size changes nothing.

import { helpersFor } from './helpers.js';

/** Rows go to the members in turn, so many at a time, which gives each its share of every station and season. */
const DEALT_ROWS = 64;
/** Each member reads the sums of all the others, so a larger team gains little. */
const MOST_THREADS = 4;
/**
 * Looks at another member before going to sleep: most waits are shorter than waking up takes. After a sleep it looks
 * less, since the other may be waiting for this very core.
 */
const [LOOKS, LOOKS_AFTER_SLEEP] = [10_000, 1500];
/** The leader goes on alone when it has waited this much longer than it has worked. */
const PATIENCE_MILLISECONDS = 1500;
/** Each member's count of exchanges has a cache line of its own. */
const LINE_BYTES = 64;

/** A member's place, as plain data. The member with index 0 leads. */
export interface Seat {
  readonly index: number;
  readonly size: number;
  readonly memory: SharedArrayBuffer;
}

class TeamTooSlow extends Error {}

export class Member {
  private readonly counts: Int32Array;
  /** Two for each member, used in turn: it may write its next sums while another still reads its last. */
  private readonly boxes: readonly Uint8Array[];
  private exchanges = 0;
  private readonly start = performance.now();
  private waited = 0;
  private looks = LOOKS;

  constructor(readonly seat: Seat) {
    const { size, memory } = seat;
    const head = size * LINE_BYTES;
    const bytes = (memory.byteLength - head) / (2 * size);
    this.counts = new Int32Array(memory, 0, head / 4);
    this.boxes = Array.from({ length: 2 * size }, (_, at) => new Uint8Array(memory, head + at * bytes, bytes));
  }

  /** Gives its own sums, and waits for those of the others. They last until the next exchange. */
  exchange(own: Uint8Array): Uint8Array[] {
    const { index, size } = this.seat;
    const turn = this.exchanges++ % 2;
    this.boxes[2 * index + turn].set(own);
    Atomics.store(this.counts, (index * LINE_BYTES) / 4, this.exchanges);
    Atomics.notify(this.counts, (index * LINE_BYTES) / 4);
    const others: Uint8Array[] = [];
    for (let other = 0; other < size; other++) {
      if (other === index) continue;
      this.waitFor((other * LINE_BYTES) / 4);
      others.push(this.boxes[2 * other + turn]);
    }
    return others;
  }

  private waitFor(place: number): void {
    const [behind, since] = [this.exchanges - 1, performance.now()];
    const worked = since - this.start - this.waited;
    const patience = this.seat.index === 0 ? PATIENCE_MILLISECONDS + worked - this.waited : Infinity;
    let looks = this.looks;
    this.looks = LOOKS;
    while (Atomics.load(this.counts, place) === behind) {
      if (looks-- > 0) continue;
      this.looks = LOOKS_AFTER_SLEEP;
      if (Atomics.wait(this.counts, place, behind, patience) === 'timed-out') throw new TeamTooSlow();
    }
    this.waited += performance.now() - since;
  }
}

/** The rows that a member holds; all of them where there is no team. */
export function ownRows<Values extends Uint8Array | Float64Array>(values: Values, member?: Member): Values {
  if (!member) return values;
  const { index, size } = member.seat;
  const own = values.slice();
  let count = 0;
  for (let first = index * DEALT_ROWS; first < values.length; first += size * DEALT_ROWS) {
    const length = Math.min(DEALT_ROWS, values.length - first);
    own.copyWithin(count, first, first + length);
    count += length;
  }
  return own.subarray(0, count) as Values;
}

/**
 * Does the work on up to so many threads, which exchange so many bytes at a time. The helpers start while it is being
 * prepared. Where one dies, or other programs keep it from its core, this thread does it all again alone.
 */
export function inTeam<Work, Result>(
  { job, threads, bytes }: { job: string; threads: number; bytes: number },
  prepare: () => Work,
  run: (work: Work, member?: Member) => Result,
): Result {
  const helpers = helpersFor(Math.min(threads, MOST_THREADS));
  if (helpers.length === 0) return run(prepare());
  const size = helpers.length + 1;
  try {
    const [work, memory] = [prepare(), new SharedArrayBuffer(size * (LINE_BYTES + 2 * bytes))];
    for (const [at, helper] of helpers.entries()) helper.send({ job, work: [work, { index: at + 1, size, memory }] });
    return run(work, new Member({ index: 0, size, memory }));
  } catch (error) {
    if (!(error instanceof TeamTooSlow)) throw error;
  } finally {
    for (const helper of helpers) helper.dismiss();
  }
  return run(prepare());
}
