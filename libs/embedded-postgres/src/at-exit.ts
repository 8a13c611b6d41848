const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const duties = new Set<() => void>();

function runDuties(): void {
  for (const duty of [...duties]) {
    dismiss(duty);
    duty();
  }
}

/** A signal that the application handles is left to it. One that nobody handles ends the process without 'exit'. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  runDuties();
  process.kill(process.pid, signal);
}

function dismiss(duty: () => void): void {
  duties.delete(duty);
  if (duties.size > 0) return;
  process.off('exit', runDuties);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/** Runs `duty` as the process ends, unless the returned function was called first. */
export function atExit(duty: () => void): () => void {
  if (duties.size === 0) {
    process.on('exit', runDuties);
    // First in line, to count the application's `once` listeners before they remove themselves.
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  duties.add(duty);
  return () => dismiss(duty);
}
