import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Progress } from '../../engine/runner.js';
import type { Call, CallName, Outcome } from '../engine/messages.js';
import { hasSameFiles, isSameCall } from '../state/state.js';
import { callEngine } from './engine.js';

/** The first of a row of calls that are alike, so that an effect can depend on it. */
function useSteady(call: Call | undefined, areAlike: (one: Call, other: Call) => boolean): Call | undefined {
  const steady = useRef(call);
  if (!call || !steady.current || !areAlike(steady.current, call)) steady.current = call;
  return steady.current;
}

export interface Running {
  readonly status: 'idle' | 'busy' | 'cancelled';
  readonly progress?: Progress;
}

/** A call that the user starts, follows and may cancel. It is stopped when its files change. */
export function useCall<Name extends CallName>(
  call: Call<Name>,
  onEnd: (outcome: Outcome<Name>) => void,
): Running & { start(): void; cancel(): void } {
  const [running, setRunning] = useState<Running>({ status: 'idle' });
  const stop = useRef<() => void>();
  const end = (status: Running['status']): void => {
    stop.current?.();
    setRunning({ status });
  };
  useLayoutEffect(() => () => end('idle'), [useSteady(call, hasSameFiles)]);
  const start = (): void => {
    end('busy');
    const finish = (outcome: Outcome<Name>): void => {
      end('idle');
      onEnd(outcome);
    };
    stop.current = callEngine(call, finish, (progress) => setRunning({ status: 'busy', progress }));
  };
  return { ...running, start, cancel: () => end('cancelled') };
}

/** Long enough to let the user finish a word. */
const TYPING_MILLISECONDS = 300;

/** A call that is made anew whenever it changes, such as while the user types. */
export function useLiveCall<Name extends CallName>(
  call: Call<Name> | undefined,
  onEnd: (outcome: Outcome<Name>) => void,
): void {
  const last = useRef<Call>();
  useEffect(() => {
    const isEdit = call && last.current && hasSameFiles(call, last.current);
    last.current = call;
    let stop: (() => void) | undefined;
    const ask = (): void => {
      stop = call && callEngine(call, onEnd);
    };
    const timer = setTimeout(ask, isEdit ? TYPING_MILLISECONDS : 0);
    return () => {
      clearTimeout(timer);
      stop?.();
    };
  }, [useSteady(call, isSameCall)]);
}
