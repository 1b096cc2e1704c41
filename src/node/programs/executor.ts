import type { Notify } from '../../common/diagnostics/diagnostic.js';
import { executeTask } from '../../engine/execute-task.js';
import type { Executor, QueuedTask } from '../../engine/task.js';
import { isCommand } from '../../models/outside/spec.js';
import { Registry } from '../../models/registry.js';
import { ProgramPool } from './program-pool.js';
import { programFiles } from './source-files.js';

const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Does the tasks of commands, and passes the others on. Programs are started from this thread: one that is ended for
 * its time limit could not stop its programs.
 */
export function withPrograms(others: Executor, folder: string, notify: Notify): Executor {
  const pool = new ProgramPool(folder, others.slots, notify);
  const execute = async (queued: QueuedTask): Promise<Uint8Array> => {
    const { task, records, timeout } = queued;
    if (!isCommand(task.model.outside)) return others.execute(queued);
    const limit = new AbortController();
    const expire = (): void => limit.abort(`passed its timeout of ${timeout} s`);
    const timer = timeout ? setTimeout(expire, Math.min(1000 * timeout, LONGEST_TIMER)) : undefined;
    const registry = new Registry({
      filesOf: (command) => programFiles(command, folder),
      run: (spec, input, read) => pool.run(spec, input, read, limit.signal),
    });
    return executeTask(task, records(), registry).finally(() => clearTimeout(timer));
  };
  const close = (): Promise<void> => {
    pool.close();
    return others.close();
  };
  return { slots: others.slots, execute, close };
}
