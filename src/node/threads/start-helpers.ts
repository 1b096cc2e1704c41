import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Helper } from '../../numeric/threads/helpers.js';
import { BUILT } from '../code-hash.js';

/** Threads for one fit or prediction. */
export function startHelpers(count: number): Helper[] {
  return Array.from({ length: count }, () => {
    const { port1: replies, port2 } = new MessageChannel();
    const options = { execArgv: [], workerData: port2, transferList: [port2] };
    const worker = new Worker(new URL('node/threads/helper.js', BUILT), options);
    // The leader goes on without a helper that dies.
    worker.on('error', () => {});
    return {
      send: (errand) => worker.postMessage(errand),
      receive: () => receiveMessageOnPort(replies)?.message,
      dismiss(): void {
        replies.close();
        void worker.terminate();
      },
    };
  });
}
