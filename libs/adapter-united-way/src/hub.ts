import { createdIn, object, text, type HubOperations } from '#adapter';

// A paused provider's notifications are still taken, so it must still be told where to send them.
const REGISTRATION = { effect: 'repeatableWrite', ignoresPause: true } as const;

export const hub: HubOperations = {
  register: (callback) => ({
    ...REGISTRATION,
    // With no `query`, Orange sends every event type.
    request: { method: 'POST', path: '/hub', body: { callback } },
    read: (reply) => ({ id: text(object(createdIn(reply)).id) }),
  }),
  unregister: (id) => ({
    ...REGISTRATION,
    request: { method: 'DELETE', path: `/hub/${encodeURIComponent(id)}` },
    read: () => true,
  }),
};
