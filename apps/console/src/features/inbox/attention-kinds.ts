import type { Api } from '../../api/client.js';
import type { Resolution } from '../actions/resolve-dialog.js';

import type { Item } from './queries.js';

interface Kind {
  title: string;
  advice: string;
  /** What settles it, the likeliest first. */
  resolutions?: Resolution[];
  /** The gateway's own message has particulars that the advice lacks. */
  quotes?: boolean;
  /** Dismissing it unread could lose an order or hide a second line. */
  isGrave?: boolean;
}

const CALL_IT = 'Tell whoever runs the gateway.';

const ATTENTION_KINDS: Record<Api['Attention']['kind'], Kind> = {
  unknownOutcome: {
    title: 'We do not know if it arrived',
    advice: 'Ask the provider whether it has this, under our reference. Nothing is sent twice without you.',
    resolutions: ['link', 'resend', 'abandon'],
    isGrave: true,
  },
  duplicateOrder: {
    title: 'The provider may have it twice',
    advice: 'Ask the provider which of its orders are live, and have a second one cancelled.',
    resolutions: ['link'],
    quotes: true,
    isGrave: true,
  },
  stateConflict: {
    title: 'The provider contradicts itself',
    advice: 'Ask the provider how the order really ended, and record that.',
    resolutions: ['setState', 'link'],
    quotes: true,
    isGrave: true,
  },
  wrongLink: {
    title: 'Linked to the wrong order',
    advice: 'Ask the provider for this order’s number, and correct the link.',
    resolutions: ['link'],
    quotes: true,
    isGrave: true,
  },
  orderMissing: {
    title: 'The provider cannot find the order',
    advice: 'Ask the provider whether it still has it, and under which number.',
    resolutions: ['link', 'abandon'],
    isGrave: true,
  },
  requestFailing: {
    title: 'It does not get through',
    advice: 'The gateway keeps trying. Ask the provider why it turns this away.',
    resolutions: ['resend', 'abandon'],
    quotes: true,
    isGrave: true,
  },
  adjustmentFailed: {
    title: 'It could not be sent',
    advice: CALL_IT,
    resolutions: ['resend'],
    quotes: true,
    isGrave: true,
  },
  processingFailed: { title: 'The gateway fails on this order', advice: CALL_IT, quotes: true, isGrave: true },
  orderSilent: {
    title: 'No news for too long',
    advice: 'Ask the provider where the order stands.',
    resolutions: ['setState'],
  },
  orderOverdue: { title: 'Past its date', advice: 'Ask the provider for a new date, and tell the customer.' },
  taskSilent: {
    title: 'Our request has had no answer',
    advice: 'Ask the provider what it decided, and record that.',
    resolutions: ['setState', 'abandon'],
  },
  orderHeld: {
    title: 'The order cannot leave',
    advice: 'Check with the customer what should happen. Then correct the order, or cancel it.',
    resolutions: ['resend'],
    quotes: true,
  },
  taskHeld: {
    title: 'Our request cannot be sent yet',
    advice: 'Ask the provider to move on.',
    resolutions: ['abandon'],
    quotes: true,
  },
  questionUnanswered: {
    title: 'Our answer has not arrived',
    advice: 'The provider is still waiting. Check that our answer gets through.',
  },
  providerRemark: {
    title: 'A remark from the provider',
    advice: 'Read it, and see whether it changes anything.',
    quotes: true,
  },
  providerUnavailable: {
    title: 'The provider cannot be reached',
    advice: 'Orders wait, and leave when it is back.',
    quotes: true,
    isGrave: true,
  },
  providerMisconfigured: { title: 'The provider turns us away', advice: CALL_IT, quotes: true, isGrave: true },
  providerRemoved: { title: 'A provider with open orders was removed', advice: CALL_IT, quotes: true, isGrave: true },
  providerDiffers: {
    title: 'The provider differs from its document',
    advice: 'Tell whoever runs the gateway. The Providers page has the remedy.',
    isGrave: true,
  },
  providerClock: {
    title: 'The provider’s clock is wrong',
    advice: 'Ask the provider to check its clock and time zone.',
  },
  hubRegistration: { title: 'The provider may not notify us', advice: CALL_IT, quotes: true },
  workStuck: { title: 'Work is not moving', advice: 'See whether a provider is paused.', quotes: true, isGrave: true },
  databaseRestored: {
    title: 'The gateway’s database was restored or failed over',
    advice: 'The latest orders may be missing here. Do not place them anew: whoever runs the gateway brings them back.',
    quotes: true,
    isGrave: true,
  },
  notificationUnreadable: {
    title: 'Notifications that cannot be read',
    advice: 'Look at them, and replay them once the cause is mended.',
    quotes: true,
  },
  notificationUnmatched: {
    title: 'Notifications about no order of ours',
    advice: 'If the order is ours, link or adopt it.',
    quotes: true,
  },
  subscriberFailing: {
    title: 'The CRM is not taking our events',
    advice: 'Tell whoever runs the CRM.',
    quotes: true,
    isGrave: true,
  },
  lineInDoubt: {
    title: 'The line may not be as we thought',
    advice: 'Check it with the provider, so that the customer is billed for what they have.',
    quotes: true,
  },
};

/** The provider has this order, so it must be neither sent again nor given up. */
const UNREADABLE_ORDER: Kind = {
  title: 'The order cannot be read at the provider',
  advice: 'It is still under way there. Ask the provider where it stands, and why we cannot read it.',
  quotes: true,
};

export function attentionKindOf({ attention, order, task }: Item): Kind | undefined {
  if (attention?.kind === 'requestFailing' && !task && order?.providerOrderId !== undefined) return UNREADABLE_ORDER;
  return attention && ATTENTION_KINDS[attention.kind];
}
