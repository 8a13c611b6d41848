import type { Chance } from './faults.js';
import type { Reply } from './http.js';
import type { Story } from './stories.js';

// What a provider, or something in front of it, may answer in place of the documented reply.

export const FRONT_DOOR_PAGE = page(400, 'Request rejected');

/** A reply to a write that the provider has taken. An order asks for it by its story, and any write may get it as a fault. */
export interface OddReply {
  story: Story;
  fault: Chance;
  /** `location` is the address of the new order, if the write made one. */
  reply(location: string | undefined): Reply;
}

export const ODD_REPLIES: OddReply[] = [
  {
    story: { tag: 'no-body', description: 'The provider takes the order, and answers 202 with no body.' },
    fault: 'takeThen202',
    reply: () => ({ status: 202 }),
  },
  {
    story: { tag: 'see-other', description: 'The provider takes the order, and answers 303 with its address.' },
    fault: 'takeThen303',
    reply: (location) => ({ status: 303, headers: location === undefined ? undefined : { location } }),
  },
  {
    story: { tag: 'error-in-200', description: 'The provider takes the order, and answers 200 with an error.' },
    fault: 'takeThenErrorIn200',
    reply: () => ({ status: 200, body: { '@type': 'Error', id: 'trace-1', code: '1', reason: 'Back end timed out' } }),
  },
  {
    story: {
      tag: 'sent-twice',
      description:
        'A proxy passes the order on twice. The provider takes the first, and answers that the reference exists.',
    },
    fault: 'takeThenDuplicate',
    reply: () => ({ status: 409, body: { code: '69', reason: 'An order with this externalId already exists' } }),
  },
];

export function page(status: number, title: string): Reply {
  return { status, headers: { 'content-type': 'text/html' }, body: `<html><body><h1>${title}</h1></body></html>` };
}
