import type { WorkerOptions } from './worker.js';

/** Does tasks for runs on other machines. The packages for Redis are loaded only now. */
export async function serve(options: WorkerOptions): Promise<void> {
  const { serveTasks } = await import('./worker.js');
  await serveTasks(options);
}
