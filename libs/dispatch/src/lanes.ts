import type { Command } from '#model';
import type { Lane } from '#providers';

/** The lane whose breaker a command must pass. The other kinds send nothing. */
export const LANES: Partial<Record<Command['kind'], Lane>> = { send: 'write', reconcile: 'read', poll: 'read' };

/** Whether the lane is a base URL other than `BASE_URL`, such as the one for OPL's PATCH. */
export function isFurtherUrl(lane: Lane): boolean {
  return lane !== 'read' && lane !== 'write';
}

/** The commands that may lead to a request through a lane. A `reconcile`, for example, can lead to a `send`. */
export function kindsBoundFor(lane: Lane): Command['kind'][] {
  return lane === 'read' ? ['reconcile', 'poll'] : ['release', 'send', 'expire', 'reconcile'];
}
