import type { Command } from '#model';
import type { Lane } from '#providers';

/** Which of a provider's two breakers a command must pass. The other kinds send nothing. */
export const LANES: Partial<Record<Command['kind'], Lane>> = { send: 'write', reconcile: 'read', poll: 'read' };

/** The kinds that a lane's breaker can expect a request from, counting those that are on their way back to it. */
export const KINDS_BOUND_FOR: Record<Lane, Command['kind'][]> = {
  write: ['send', 'expire', 'reconcile'],
  read: ['reconcile', 'poll'],
};
