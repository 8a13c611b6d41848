import { Injectable } from '@nestjs/common';
import type { FormField } from '#adapter';
import { Catalog } from '#catalog';
import { distinct, viewOrder, type Order, type TaskKind } from '#model';
import { OrderStore } from '#orders';
import { whyNot } from '#planning';
import { Providers, type Provider } from '#providers';
import { partName } from '../describe.js';
import type { TaskForm } from './form.dto.js';

/** Makes a field a choice. If the catalogue has no choices, it stays a text field for the provider's offering. */
function choiceOf(choices: NonNullable<FormField['choices']>): Pick<FormField, 'type' | 'choices'> {
  return choices.length > 0 ? { type: 'choice', choices: distinct(choices, ({ value }) => value) } : {};
}

/** Lists the tasks that an order allows now, with the form fields of each. */
@Injectable()
export class TaskFormService {
  constructor(
    private readonly store: OrderStore,
    private readonly providers: Providers,
    private readonly catalog: Catalog,
  ) {}

  async list(orderId: string): Promise<TaskForm[]> {
    const order = await this.store.get(orderId);
    const provider = this.providers.find(order.provider);
    if (!provider) return [];
    return provider.dialect.taskKinds.map((kind) => {
      const why = whyNot(provider, order, kind);
      return {
        kind,
        allowed: !why,
        reason: why?.message,
        whyNot: why,
        body: { productOrder: { id: order.id }, kind: kind === 'cancel' ? undefined : kind },
        fields: this.fieldsOf(kind, order, provider),
      };
    });
  }

  private fieldsOf(kind: TaskKind, order: Order, provider: Provider): readonly FormField[] {
    const own = provider.dialect.forms.tasks[kind] ?? [];
    return kind === 'amend' ? this.amendment(order, provider, own) : own;
  }

  /**
   * The fields of an amendment: change the item that the provider asks about (or else the first), add an option, or
   * remove an item.
   */
  private amendment(order: Order, provider: Provider, ofItem: readonly FormField[]): FormField[] {
    const { productOrderItem: items, requiredAction } = viewOrder(order);
    const live = items.filter(({ state }) => state !== 'cancelled');
    const asked = requiredAction.flatMap((action) => [action, ...(action.fields ?? [])]).map(({ itemId }) => itemId);
    const main = live.find(({ id }) => asked.includes(id)) ?? live[0];
    if (!main) return [];
    const offerings = this.catalog.offeringsAt(provider);
    const lines = offerings.map(({ offer, build }) => ({ value: build.items[0]?.offering ?? '', label: offer.name }));
    const options = offerings.flatMap(({ offer, build }) =>
      build.items.flatMap(({ when = '', offering }) => {
        const label = offer.options[when]?.description;
        return label === undefined ? [] : { value: offering, label };
      }),
    );
    const changed = ['productOrderItem', { id: main.id, action: 'modify' }];
    const added = {
      id: `added-${order.progress.tasks.length + 1}`,
      action: 'add',
      productOrderItemRelationship: [{ id: main.id, relationshipType: 'reliesOn' }],
    };
    const removable = live.filter((item) => item !== live[0]);
    const removal: FormField = {
      path: ['productOrderItem', { action: 'delete' }, 'id'],
      label: 'Take out',
      type: 'choice',
      choices: removable.map(({ id, productOffering }) => ({
        value: id,
        label: partName(productOffering?.id, offerings) ?? productOffering?.id ?? id,
      })),
    };
    return [
      {
        path: [...changed, 'productOffering', 'id'],
        label: 'Change the offer to',
        ...choiceOf(lines),
      },
      {
        path: ['productOrderItem', added, 'productOffering', 'id'],
        label: 'Add an option',
        ...choiceOf(options),
      },
      ...(removable.length > 0 ? [removal] : []),
      ...ofItem.map((field) => ({ ...field, path: [...changed, ...field.path] })),
    ];
  }
}
