// What must not outlive this process, however it ends: programs, and their files.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const duties = new Set<() => void>();

function clearAll(): void {
  // Last in, first out: a program is stopped before its files are removed.
  for (const duty of [...duties].reverse()) duty();
}

/** A listener takes away a signal's usual effect. Where no one else listens, it is given back. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  clearAll();
  process.kill(process.pid, signal);
}

/** Has `clear` done once: when the function that is returned is called, or else when the process ends. */
export function atLatestOnExit(clear: () => void): () => void {
  if (duties.size === 0) {
    process.on('exit', clearAll);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  const duty = (): void => {
    if (!duties.delete(duty)) return;
    clear();
    if (duties.size > 0) return;
    process.off('exit', clearAll);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  duties.add(duty);
  return duty;
}
