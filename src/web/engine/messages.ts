import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import type { Progress } from '../../engine/runner.js';
import type { CALLS } from './calls.js';

export type CallName = keyof typeof CALLS;
export type InputOf<Name extends CallName> = Parameters<(typeof CALLS)[Name]>[1];
export type ResultOf<Name extends CallName> = Awaited<ReturnType<(typeof CALLS)[Name]>>;

/** A call brings all that it needs, so that any worker can answer it or be stopped. */
export interface Call<Name extends CallName = CallName> {
  readonly name: Name;
  readonly input: InputOf<Name>;
  readonly files: readonly File[];
}

/** A result or a fault, with the call that made it. */
export interface Outcome<Name extends CallName> {
  readonly call: Call<Name>;
  readonly notes: readonly Diagnostic[];
  readonly result?: ResultOf<Name>;
  readonly fault?: Diagnostic;
}

/** From the page to a worker. */
export interface CallMessage {
  readonly kind: 'call';
  readonly call: Call;
  /** The worker's own script, from which it starts the workers that do its tasks. */
  readonly script: Blob;
}

/** From a worker to the page. */
export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  /** Only a page can draw SVG. It answers on the message's port, with the bytes or the reason for a failure. */
  | { readonly kind: 'png'; readonly svg: string; readonly width: number }
  | { readonly kind: 'end'; readonly outcome: Omit<Outcome<CallName>, 'call'> };
