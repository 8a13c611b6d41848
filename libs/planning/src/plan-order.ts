import { unsentAttributeWarnings } from '#adapter';
import { InvalidInput, unlessBlank, unlessEmpty, type Fault, type OrderContent, type Plan, type Warning } from '#model';
import { Provider, type Providers } from '#providers';
import { chooseProvider } from './choose-provider.js';
import type { Draft } from './draft-order.js';
import type { Expansion, ExpansionProposal } from './expansion/expansion.js';
import { oneWarningEach, refuseIfFaulty } from './findings.js';
import { flatten, itemFaults } from './items.js';
import { lineTerms, NamedLines } from './named-lines.js';
import { inferOrderType } from './order-type.js';

/**
 * Picks the provider and checks the order against its rules. Without a `proposal` to expand offers, the items must use
 * the provider's own offerings.
 */
export function planOrder(
  id: string,
  { reading, warnings }: Draft,
  providers: Providers,
  proposal?: ExpansionProposal,
  installed?: ReadonlyMap<string, NamedLines>,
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
  const expanded = expansion?.content ?? content;
  const orderType = expanded.orderType ?? inferOrderType(expanded);
  if (!dialect.orderTypes.includes(orderType)) {
    const message = `${provider.id} has no ${orderType} orders. It has: ${dialect.orderTypes.join(', ')}.`;
    const params = { provider: provider.id, value: orderType, allowed: dialect.orderTypes };
    refuseIfFaulty(faults, [{ path: '/orderType', code: 'unsupported', params, message }]);
  }
  const lines = installed?.get(provider.id) ?? new NamedLines();
  const root = orderType === 'new' || orderType === 'switch' ? undefined : lines.rootOf(expanded.productOrderItem);
  const terms = root && unlessBlank(lineTerms(expanded, root, dialect));
  const sent = terms ? { ...expanded, ...terms } : expanded;
  const keptOfferings = lines.keptOfferings(sent.productOrderItem);
  const otherProducts = lines.otherNamesOf([
    ...sent.productOrderItem.map(({ product }) => product?.id),
    ...(expansion?.lines ?? []).map(({ rootId }) => rootId),
  ]);
  const found = adapter.validate({ id, orderType, content: sent, keptOfferings });
  const inOriginal = (path: string): string | undefined => (expansion ? expansion.pointer(path) : path);
  refuseIfFaulty(
    faults,
    found.faults.map((fault) => ({ ...fault, path: inOriginal(fault.path) ?? '/productOrderItem' })),
  );

  const dropped = [...found.warnings, ...unsentAttributeWarnings(dialect, 'order', sent)].flatMap((warning) => {
    const path = inOriginal(warning.path);
    return path === undefined ? [] : [{ ...warning, path }];
  });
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
      expanded: sent === content ? undefined : sent,
      links,
      lines: expansion?.lines,
      follows,
      keptOfferings,
      otherProducts,
      onLine: root && lines.whoAndWhere(sent.productOrderItem),
      configuredAgreement: adapter.configuredAgreement,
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
