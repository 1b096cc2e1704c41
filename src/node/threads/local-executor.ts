import type { Notify } from '../../common/diagnostics/diagnostic.js';
import { executeTask } from '../../engine/execute-task.js';
import type { Executor } from '../../engine/task.js';
import type { Toolbox } from '../../engine/toolbox.js';
import type { ExecutorRequest } from '../../workflows/platform.js';
import { LocalPrograms } from '../programs/source-files.js';

/** Work that is shorter than this gains less from threads than their start costs, and does not keep Ctrl-C waiting. */
const SECONDS_FOR_THREADS = { oneTask: 1, several: 0.5 } as const;

export function executorInThisThread({ registry }: Toolbox): Executor {
  return { slots: 1, execute: ({ task, records }) => executeTask(task, records(), registry), close: async () => {} };
}

/** This thread for a small run of built-in models, and a pool of threads for any other. */
export async function localExecutor(toolbox: Toolbox, options: ExecutorRequest, notify: Notify): Promise<Executor> {
  const { programs } = toolbox.registry;
  const hasCommands = programs instanceof LocalPrograms && programs.isUsed;
  const isSmall = options.seconds < SECONDS_FOR_THREADS[options.isOneTask ? 'oneTask' : 'several'];
  if (isSmall && !options.hasTimeouts && !hasCommands && toolbox.files.length === 0)
    return executorInThisThread(toolbox);
  const { ThreadPool } = await import('./thread-pool.js');
  const threads = new ThreadPool(options.workers, toolbox.files);
  if (!hasCommands) return threads;
  const { withPrograms } = await import('../programs/executor.js');
  return withPrograms(threads, programs.folder, notify);
}
