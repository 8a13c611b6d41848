/**
 * Aborts on Ctrl-C or SIGTERM, from before the start so that no moment is uncovered. Later signals are ignored: npm and
 * the terminal may each send one, and the first is already being obeyed.
 */
export function stopSignal(): { signal: AbortSignal; stopped: Promise<void> } {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  const stopped = new Promise<void>((resolve) => controller.signal.addEventListener('abort', () => resolve()));
  return { signal: controller.signal, stopped };
}
