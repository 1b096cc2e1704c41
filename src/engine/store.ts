import { fault } from '../common/diagnostics/diagnostic.js';
import { RunError } from '../common/errors.js';
import { checksum } from '../data/checksum.js';
import { decodeResult, type TaskResult } from './task.js';

/** Estimates are read back from the files beyond this, so memory does not grow with their number. */
const MOST_HELD_BYTES = 32_000_000;

/** Where a platform keeps the encoded results of tasks, so that they outlast the run. */
export interface TaskFiles {
  /** For messages. */
  readonly folder: string;
  read(key: string): Uint8Array | undefined;
  /** Some bytes of a result that was written or read before. Fewer where it has been cut since. */
  readPart?(key: string, start: number, length: number): Uint8Array | undefined;
  write(key: string, bytes: Uint8Array): void;
  /** For results that ended together, where that is quicker than one at a time. */
  writeTogether?(results: ReadonlyMap<string, Uint8Array>): void;
}

const SEAL_BYTES = 8;
const ENCODER = new TextEncoder();

/** It covers the key too, so that one task's result cannot pass for another's. */
const sealOf = (key: string, bytes: Uint8Array): number => checksum(bytes, checksum(ENCODER.encode(key)));

function sealed(key: string, bytes: Uint8Array): Uint8Array {
  const all = new Uint8Array(bytes.length + SEAL_BYTES);
  all.set(bytes);
  new DataView(all.buffer).setFloat64(bytes.length, sealOf(key, bytes));
  return all;
}

function isIntact(key: string, all: Uint8Array): boolean {
  const end = all.length - SEAL_BYTES;
  return end >= 0 && new DataView(all.buffer, all.byteOffset).getFloat64(end) === sealOf(key, all.subarray(0, end));
}

/** Finished tasks by key. Without files, their estimates last only as long as the store. */
export class TaskStore {
  private readonly held = new Map<string, Float64Array>();
  private heldBytes = 0;
  /** Where the estimates of each result lie in its bytes. */
  private readonly places = new Map<string, { readonly start: number; readonly count: number }>();

  constructor(private readonly files?: TaskFiles) {}

  /** Undefined where the task has not been done, or its file is damaged. */
  read(key: string): Required<TaskResult> | undefined {
    const bytes = this.files?.read(key);
    const result = bytes && isIntact(key, bytes) ? decodeResult(bytes.subarray(0, -SEAL_BYTES)) : undefined;
    if (bytes && result) this.hold(key, result.estimates, bytes.length - SEAL_BYTES);
    return result;
  }

  write(
    results: readonly { readonly key: string; readonly bytes: Uint8Array; readonly estimates: Float64Array }[],
  ): void {
    for (const { key, estimates, bytes } of results) this.hold(key, estimates, bytes.length);
    if (!this.files) return;
    const all = new Map(results.map(({ key, bytes }) => [key, sealed(key, bytes)]));
    if (all.size > 1 && this.files.writeTogether) this.files.writeTogether(all);
    else for (const [key, bytes] of all) this.files.write(key, bytes);
  }

  /** The estimates of a finished task, or some of them. */
  estimates(key: string, from: number = 0, until?: number): Float64Array {
    const held = this.held.get(key);
    if (held) return held.subarray(from, until);
    const { start = 0, count = 0 } = this.places.get(key) ?? {};
    const estimates = new Float64Array((until ?? count) - from);
    const bytes = this.files?.readPart?.(key, start + 8 * from, estimates.byteLength);
    if (bytes?.length !== estimates.byteLength)
      throw new RunError(
        fault('damaged-task', `a stored task in ${this.files?.folder} was damaged during the run. Run again.`),
      );
    new Uint8Array(estimates.buffer).set(bytes);
    return estimates;
  }

  /** The estimates end an encoded result of so many bytes. */
  private hold(key: string, estimates: Float64Array, length: number): void {
    this.held.delete(key);
    if (this.files?.readPart && this.heldBytes + estimates.byteLength > MOST_HELD_BYTES) {
      this.places.set(key, { start: length - estimates.byteLength, count: estimates.length });
      return;
    }
    this.held.set(key, estimates);
    this.heldBytes += estimates.byteLength;
  }
}
