import { Injectable } from '@nestjs/common';
import { unsentAttributeWarnings } from '#adapter';
import { ProductOrder, ProductOrderCreate } from '#dto';
import type { Reading } from '#input';
import { isLive, namesOf, ProductRepository, type InstalledProduct } from '#inventory';
import {
  allItems,
  InvalidInput,
  unlessEmpty,
  type Fault,
  type OrderContent,
  type OrderItem,
  type OrderType,
  type Plan,
  type Warning,
} from '#model';
import { fingerprint } from '#platform';
import { Provider, Providers } from '#providers';
import { chooseProvider } from './choose-provider.js';
import type { Expansion, ExpansionProposal } from './expansion/expansion.js';
import { ExpansionService } from './expansion/expansion.service.js';
import { oneWarningEach, refuseIfFaulty } from './findings.js';
import { flatten, itemFaults } from './items.js';
import { readContent } from './read-content.js';

/** A body that has been read but not yet checked. */
export interface Draft {
  reading: Reading<ProductOrderCreate>;
  warnings: Warning[];
  /** The same for two bodies that say the same. */
  fingerprint: string;
}

export function draftOrder(body: unknown): Draft {
  const { reading, warnings } = readContent(ProductOrderCreate, ProductOrder, body);
  return { reading, warnings, fingerprint: fingerprint(reading.value) };
}

/** What the inventory has of the products that an order names, by provider and name with a space between them. */
type Installed = Map<string, InstalledProduct>;

/** Takes what the CRM wrote to what a provider will accept, or to every reason why not. It stores nothing. */
@Injectable()
export class PlanningService {
  constructor(
    private readonly providers: Providers,
    private readonly products: ProductRepository,
    private readonly expansion: ExpansionService,
  ) {}

  async plan(id: string, draft: Draft): Promise<{ provider: Provider; plan: Plan }> {
    return planOrder(
      id,
      draft,
      this.providers,
      await this.propose(draft.reading),
      await this.installed(draft.reading.value),
    );
  }

  /** Each product on the lines that the order names. */
  private async installed({ productOrderItem }: OrderContent): Promise<Installed> {
    const installed: Installed = new Map();
    const ids = allItems(productOrderItem).flatMap(({ product }) => product?.id ?? []);
    for (const { provider, record, name } of await this.products.findByNames(ids)) {
      if (installed.has(`${provider} ${name}`)) continue;
      for (const product of (await this.products.findLine(provider, record.id)).filter(isLive))
        for (const each of namesOf(product)) installed.set(`${provider} ${each}`, product);
    }
    return installed;
  }

  private async propose({ value, faults }: Draft['reading']): Promise<ExpansionProposal | undefined> {
    try {
      return await this.expansion.propose(value);
    } catch (error) {
      if (error instanceof InvalidInput) refuseIfFaulty(faults, error.faults);
      throw error;
    }
  }
}

/** Without a proposal, the order must be in the provider's own terms. */
export function planOrder(
  id: string,
  { reading, warnings }: Draft,
  providers: Providers,
  proposal?: ExpansionProposal,
  installed?: Installed,
): { provider: Provider; plan: Plan } {
  const content: OrderContent = reading.value;
  const provider = chooseProvider(content, providers, proposal?.providers);
  if (!(provider instanceof Provider)) {
    throw new InvalidInput([...reading.faults, ...itemFaults(content.productOrderItem), provider]);
  }
  const { dialect, adapter } = provider;
  reading.localise(dialect);
  const structural = itemFaults(content.productOrderItem);
  const faults = [...reading.faults, ...structural];
  if (content.productOrderItem.length === 0 || structural.some(({ code }) => code === 'tooMany'))
    refuseIfFaulty(faults);

  const expansion = expand(content, provider, proposal);
  if (expansion?.faults.length) refuseIfFaulty(faults, expansion.faults);
  const sent = expansion?.content ?? content;
  const orderType = sent.orderType ?? inferOrderType(sent);
  if (!dialect.orderTypes.includes(orderType)) {
    const message = `${provider.id} has no ${orderType} orders. It has: ${dialect.orderTypes.join(', ')}.`;
    refuseIfFaulty(faults, [{ path: '/orderType', code: 'unsupported', message }]);
  }
  const held = (name = ''): InstalledProduct | undefined => installed?.get(`${provider.id} ${name}`);
  const keptOfferings = unlessEmpty(
    sent.productOrderItem.flatMap(({ id: itemId, action, product, productOffering }) =>
      action === 'modify' && productOffering && held(product?.id)?.productOffering?.id === productOffering.id
        ? itemId
        : [],
    ),
  );
  const named = [
    ...sent.productOrderItem.map(({ product }) => product?.id),
    ...(expansion?.lines ?? []).map(({ rootId }) => rootId),
  ];
  const otherProducts = named
    .flatMap((name) => held(name) ?? [])
    .flatMap(namesOf)
    .filter((name) => !named.includes(name));
  const found = adapter.validate({ id, orderType, content: sent, keptOfferings });
  const inOriginal = (path: string): string | undefined => (expansion ? expansion.pointer(path) : path);
  refuseIfFaulty(
    faults,
    found.faults.map((fault) => ({ ...fault, path: inOriginal(fault.path) ?? '/productOrderItem' })),
  );

  const dropped = [...found.warnings, ...unsentAttributeWarnings(dialect, 'order', sent)].flatMap(
    ({ path, message }) => {
      const original = inOriginal(path);
      return original === undefined ? [] : [{ path: original, message }];
    },
  );
  const links = sent.productOrderItem.map((item, index) => ({
    wireId: adapter.wireItemId?.(item, index) ?? item.id,
    itemId: expansion?.itemIds[index] ?? item.id,
  }));
  const warning = oneWarningEach([...warnings, ...(expansion?.warnings ?? []), ...dropped]);
  const follows = unlessEmpty(adapter.earlierOrders?.({ id, orderType, content: sent }));
  return {
    provider,
    plan: {
      orderType,
      content,
      expanded: expansion?.content,
      links,
      lines: expansion?.lines,
      follows,
      keptOfferings,
      otherProducts: unlessEmpty(otherProducts),
      warning,
    },
  };
}

function expand(
  content: OrderContent,
  provider: Provider,
  proposal: ExpansionProposal | undefined,
): Expansion | undefined {
  const flat = flatten(content);
  const expansion = proposal?.expand(flat?.content ?? content, provider);
  if (!flat || !expansion) return expansion ?? flat;
  const relocate = <T extends Fault | Warning>(entry: T): T => ({
    ...entry,
    path: flat.pointer(entry.path) ?? entry.path,
  });
  return {
    ...expansion,
    faults: expansion.faults.map(relocate),
    warnings: expansion.warnings.map(relocate),
    pointer: (path) => {
      const inFlat = expansion.pointer(path);
      return inFlat === undefined ? undefined : flat.pointer(inFlat);
    },
  };
}

function inferOrderType({ relatedParty, productOrderItem }: OrderContent): OrderType {
  if (relatedParty?.some(({ role }) => role === 'donor')) return 'switch';
  // An action that was not understood is blank, and must not make a change of a new line.
  const actions = new Set<string>(productOrderItem.map(({ action }) => action).filter(Boolean));
  if (actions.size > 1) return 'change';
  if (actions.has('add')) return buildsOnLiveLine(productOrderItem) ? 'change' : 'new';
  return actions.has('delete') ? 'terminate' : actions.size === 0 ? 'new' : 'change';
}

/** Whether the items are devices or options for an installed product. A new line has an address. */
function buildsOnLiveLine(items: readonly OrderItem[]): boolean {
  const ties = items.flatMap(({ id, productOrderItemRelationship: others = [] }) =>
    others.map((other) => (other.relationshipType === 'bundles' ? other.id : id)),
  );
  const tops = items.filter(({ id }) => !ties.includes(id));
  return (
    tops.length > 0 &&
    tops.every(({ product }) => product?.productRelationship?.some((link) => link.relationshipType === 'reliesOn')) &&
    !items.some(({ product }) => product?.place?.some(({ role }) => role === 'installationAddress'))
  );
}
