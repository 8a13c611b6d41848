import { MAX_ITEMS } from '#dto';
import { List, OneOf, Text } from '#input';
import { isFinal, ORDER_STATES } from '#model';

export const RESOLUTIONS = ['link', 'unlink', 'resend', 'abandon', 'setState'] as const;
const ENDINGS = [...ORDER_STATES.filter(isFinal), 'done', 'terminatedWithError'] as const;

class DeliveredProduct {
  @Text('The item’s id in the order, or in its expansion.', { required: true }) itemId!: string;
  @Text('The provider’s id for the product.', { required: true }) productId!: string;
}

export class Resolution {
  @OneOf(
    RESOLUTIONS,
    '`link`: the provider has it, under this id; it also corrects a link, and revives an order that was ended here. ' +
      '`unlink`: the id is wrong and the right one is not known, so the outcome is unknown again. ' +
      '`resend`: the provider has not got it; if that is wrong, it is ordered twice. `abandon`: give it up as failed. ' +
      '`setState`: the provider gave its final state in some other way.',
    { required: true },
  )
  resolution!: (typeof RESOLUTIONS)[number];

  @Text('For `link` on an order: the provider’s id for it.') providerOrderId?: string;
  @Text('Resolves this task of the order, not the order itself.') taskId?: string;
  @Text('For `link` on a task: the provider’s id for it, if known.') providerTaskId?: string;
  @OneOf(ENDINGS, 'For `setState`. The last two are for a task.') state?: (typeof ENDINGS)[number];

  @List(() => DeliveredProduct, 'For `setState` with `completed`: the ids that put a new line in the inventory.', {
    max: MAX_ITEMS,
  })
  products?: DeliveredProduct[];

  @Text('What the provider said, for the timeline. Required for `setState`.', { max: 2000 }) note?: string;
}
