import { type Workspace, withWorkspace } from '../wasm.js';
import { type HelperJob, helpersFor } from './helpers.js';

/** A helper is worth its start for so much work. */
const SECONDS_PER_THREAD = 0.1;
/** The leader does a helper's part itself when it has waited this much longer than it has worked. */
const PATIENCE_MILLISECONDS = 1500;
/** The places of the shared counts: of the parts that were taken, and of those that helpers have sent. */
const [TAKEN, SENT] = [0, 1];

/** Prepares one thread for the work, and returns the function that does a part. */
type Begin<Work, Part> = (work: Work, space: Workspace) => (index: number) => Part;

interface Shared<Work> {
  readonly work: Work;
  readonly count: number;
  readonly counts: Int32Array;
}

/** Work in numbered parts that do not depend on each other. Each thread takes the next part that is left. */
export class PartedJob<Work, Part> implements HelperJob {
  constructor(
    readonly id: string,
    private readonly begin: Begin<Work, Part>,
  ) {}

  /** All parts, in their order. `seconds` is a rough guess of the whole on one core. */
  run(work: Work, count: number, seconds: number): Part[] {
    const helpers = helpersFor(Math.min(count, seconds / SECONDS_PER_THREAD));
    const counts = new Int32Array(helpers.length > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
    const parts = new Map<number, Part>();
    const since = performance.now();
    try {
      for (const helper of helpers) helper.send({ job: this.id, work: { work, count, counts } });
      return withWorkspace((space) => {
        const doPart = this.begin(work, space);
        for (const index of taken(counts, count)) parts.set(index, doPart(index));
        const patience = PATIENCE_MILLISECONDS + performance.now() - since;
        for (let received = 0; parts.size < count; received++) {
          if (Atomics.wait(counts, SENT, received, patience) === 'timed-out') break;
          for (const helper of helpers) {
            const reply = helper.receive() as [number, Part] | undefined;
            if (reply) parts.set(...reply);
          }
        }
        return Array.from({ length: count }, (_, index) => parts.get(index) ?? doPart(index));
      });
    } finally {
      for (const helper of helpers) helper.dismiss();
    }
  }

  help(shared: unknown, reply: (message: [number, Part]) => void): void {
    const { work, count, counts } = shared as Shared<Work>;
    withWorkspace((space) => {
      const doPart = this.begin(work, space);
      for (const index of taken(counts, count)) {
        reply([index, doPart(index)]);
        Atomics.add(counts, SENT, 1);
        Atomics.notify(counts, SENT);
      }
    });
  }
}

function* taken(counts: Int32Array, count: number): Iterable<number> {
  for (let index = Atomics.add(counts, TAKEN, 1); index < count; index = Atomics.add(counts, TAKEN, 1)) yield index;
}
