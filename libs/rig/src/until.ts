import { setTimeout as sleep } from 'node:timers/promises';

/** Whether the condition came true in time. One that throws is not true yet. */
export async function until(ms: number, condition: () => Promise<boolean>, everyMs = 200): Promise<boolean> {
  const deadline = Date.now() + ms;
  while (Date.now() < deadline) {
    if (await condition().catch(() => false)) return true;
    await sleep(everyMs);
  }
  return false;
}
