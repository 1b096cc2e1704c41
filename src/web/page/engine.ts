import { fault } from '../../common/diagnostics/diagnostic.js';
import { messageOf } from '../../common/errors.js';
import type { Progress } from '../../engine/runner.js';
import type { Call, CallMessage, CallName, Outcome, Reply } from '../engine/messages.js';
import { drawPng } from '../platform/draw-png.js';

/** The build puts the workers' script into the page as text, since a page opened from a disk may load no other file. */
const script = new Blob([document.getElementById('engine')?.textContent ?? ''], { type: 'text/javascript' });
const scriptUrl = URL.createObjectURL(script);
/** One worker is kept between calls, so that the next starts at once. */
let spare: Worker | undefined;

/**
 * Has a worker answer the call, so that the page stays responsive. The function that is returned stops the worker and
 * those that it started, and `onEnd` is then never called.
 */
export function callEngine<Name extends CallName>(
  call: Call<Name>,
  onEnd: (outcome: Outcome<Name>) => void,
  onProgress?: (progress: Progress) => void,
): () => void {
  let worker: Worker | undefined = spare ?? new Worker(scriptUrl);
  spare = undefined;
  const stop = (): void => {
    worker?.terminate();
    worker = undefined;
  };
  worker.onerror = ({ message = 'it could not start' }): void => {
    stop();
    const text = `The engine stopped (${message}). Use a recent Chrome, Edge, Firefox or Safari.`;
    onEnd({ call, notes: [], fault: fault('engine-stopped', text) });
  };
  worker.onmessage = ({ data: reply, ports: [port] }: MessageEvent<Reply>): void => {
    if (!worker) return;
    if (reply.kind === 'progress') onProgress?.(reply.progress);
    else if (reply.kind === 'png') {
      drawPng(reply.svg, reply.width)
        .catch(messageOf)
        .then((answer) => port.postMessage(answer));
    } else {
      spare?.terminate();
      [spare, worker] = [worker, undefined];
      onEnd({ ...reply.outcome, call } as Outcome<Name>);
    }
  };
  worker.postMessage({ kind: 'call', call, script } satisfies CallMessage);
  return stop;
}
