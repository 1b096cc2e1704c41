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

  constructor(private readonly files?: TaskFiles) {}

  /** Undefined where the task has not been done, or its file is damaged. */
  read(key: string): Required<TaskResult> | undefined {
    const bytes = this.files?.read(key);
    const result = bytes && isIntact(key, bytes) ? decodeResult(bytes.subarray(0, -SEAL_BYTES)) : undefined;
    if (result) this.hold(key, result.estimates);
    return result;
  }

  write(
    results: readonly { readonly key: string; readonly bytes: Uint8Array; readonly estimates: Float64Array }[],
  ): void {
    for (const { key, estimates } of results) {
      this.held.delete(key);
      this.hold(key, estimates);
    }
    if (!this.files) return;
    const all = new Map(results.map(({ key, bytes }) => [key, sealed(key, bytes)]));
    if (all.size > 1 && this.files.writeTogether) this.files.writeTogether(all);
    else for (const [key, bytes] of all) this.files.write(key, bytes);
  }

  estimates(key: string): Float64Array {
    const estimates = this.held.get(key) ?? this.read(key)?.estimates;
    if (!estimates)
      throw new RunError(
        fault('damaged-task', `a stored task in ${this.files?.folder} was damaged during the run. Run again.`),
      );
    return estimates;
  }

  private hold(key: string, estimates: Float64Array): void {
    if (estimates.length === 0 || this.held.has(key)) return;
    if (this.files && this.heldBytes > MOST_HELD_BYTES) return;
    this.held.set(key, estimates);
    this.heldBytes += estimates.byteLength;
  }
}
