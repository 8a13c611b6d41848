import type { Command } from '#model';
import type { Lane } from '#providers';

/** Which of a provider's two breakers a command must pass. The other kinds send nothing. */
export const LANES: Partial<Record<Command['kind'], Lane>> = { send: 'write', reconcile: 'read', poll: 'read' };

/**
 * For each breaker, the commands that may lead to a request through it. A `reconcile`, for example, can lead to a
 * `send`.
 */
export const KINDS_BOUND_FOR: Record<Lane, Command['kind'][]> = {
  write: ['send', 'expire', 'reconcile'],
  read: ['reconcile', 'poll'],
};
