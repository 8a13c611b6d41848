import { unsentAttributeWarnings } from '#adapter';
import { InvalidInput, unlessBlank, unlessEmpty, type Fault, type OrderContent, type Plan, type Warning } from '#model';
import { Provider, type Providers } from '#providers';
import { chooseProvider } from './choose-provider.js';
import type { Draft } from './draft-order.js';
import type { Expansion, ExpansionProposal } from './expansion/expansion.js';
import { oneWarningEach, refuseIfFaulty } from './findings.js';
import { flatten, itemFaults } from './items.js';
import {
  existingLineFaults,
  orderTypeFaults,
  otherAddressFaults,
  refuseEndedProducts,
  secondPartWarnings,
  severalLinesWarnings,
  wrongNameFaults,
} from './line-checks.js';
import { lineTerms, NamedLines } from './named-lines.js';
import { withDueDate } from './order-dates.js';
import { inferOrderType } from './order-type.js';
import { sortUnsent, unsentFaults } from './unsent-values.js';

interface Circumstances {
  /** Without it, the items must use the provider's own offerings. */
  proposal?: ExpansionProposal;
  linesAt?: (provider: Provider) => NamedLines;
  /** Faults in the items that would be sent, beyond those that the provider's rules find. */
  checkItems?: (sent: OrderContent) => Fault[];
  /** The provider already has the order, so the inventory may already show its effect. */
  isAdopted?: boolean;
  /** The time from which an offer's lead time counts. */
  readyAt?: number;
}

/** Picks the provider, and checks the order against that provider's rules and against the lines that it names. */
export function planOrder(
  id: string,
  { reading, warnings }: Draft,
  providers: Providers,
  { proposal, linesAt, checkItems, isAdopted = false, readyAt = Date.now() }: Circumstances = {},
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
  const leadDays = expansion?.leadDays;
  const expanded = withDueDate(expansion?.content ?? content, { content, leadDays }, readyAt, dialect);
  const lines = linesAt?.(provider) ?? new NamedLines(content, [], { rules: dialect.lines, offerings: [] });
  const orderType = expanded.orderType ?? inferOrderType(expanded, lines);
  if (!dialect.orderTypes.includes(orderType)) {
    const message = `${provider.id} has no ${orderType} orders. It has: ${dialect.orderTypes.join(', ')}.`;
    const params = { provider: provider.id, value: orderType, allowed: dialect.orderTypes };
    refuseIfFaulty(faults, [{ path: '/orderType', code: 'unsupported', params, message }]);
  }
  const inOriginal = (path: string): string | undefined => (expansion ? expansion.pointer(path) : path);
  const located = (found: readonly Fault[]): Fault[] =>
    found.map((fault) => ({ ...fault, path: inOriginal(fault.path) ?? '/productOrderItem' }));

  const [given, items] = [content.productOrderItem, expanded.productOrderItem];
  const isOnLine = orderType !== 'new' && orderType !== 'switch';
  if (!isAdopted) {
    if (isOnLine) refuseEndedProducts(content, lines);
    const misfits = [
      ...(orderType === 'new' || given.some(({ action }) => action === 'delete')
        ? existingLineFaults(given, lines)
        : []),
      ...(isOnLine && orderType !== 'terminate' ? otherAddressFaults(given, lines) : []),
      ...located([
        ...(isOnLine ? [...wrongNameFaults(items, lines), ...orderTypeFaults(items, orderType, lines)] : []),
        ...(checkItems?.(expanded) ?? []),
      ]),
    ];
    if (misfits.length > 0) refuseIfFaulty(faults, misfits);
  }

  const actedOn = isOnLine ? lines.live : [];
  const terms = actedOn[0] && unlessBlank(lineTerms(expanded, actedOn[0].root, dialect));
  const sent = terms ? { ...expanded, ...terms } : expanded;
  const keptOfferings = lines.keptOfferings(items);
  const isChecked = isOnLine && !isAdopted;
  const installed = isChecked ? lines.installed : undefined;
  const found = adapter.validate({ id, orderType, content: sent, keptOfferings, installed });
  refuseIfFaulty(faults, located(found.faults));

  const remarks = [
    ...found.warnings,
    ...(isChecked ? secondPartWarnings(items, lines) : []),
    ...unsentAttributeWarnings(dialect, 'order', sent),
  ].flatMap((warning) => {
    const path = inOriginal(warning.path);
    return path === undefined ? [] : [{ ...warning, path }];
  });
  const request = { content, orderType, dialect };
  const newLines = expansion?.lines?.filter(({ rootId }) => rootId === undefined).length ?? 0;
  const all = [
    ...warnings,
    ...severalLinesWarnings(given, newLines, lines),
    ...(expansion?.warnings ?? []),
    ...remarks,
  ];
  const warning = sortUnsent(oneWarningEach(all), request);
  if (!isAdopted) refuseIfFaulty(unsentFaults(warning, request, readyAt));
  const links = items.map((item, index) => ({
    wireId: adapter.wireItemId?.(item, index) ?? item.id,
    itemId: expansion?.itemIds[index] ?? item.id,
    productId: item.product?.id === undefined ? lines.of(item)?.product.id : undefined,
    ...expansion?.parts?.[index],
  }));
  return {
    provider,
    plan: {
      orderType,
      content,
      expanded: sent === content ? undefined : sent,
      links,
      lines: expansion?.lines,
      leadDays,
      follows: unlessEmpty(adapter.earlierOrders?.({ id, orderType, content: sent })),
      keptOfferings,
      otherProducts: lines.otherNamesOf(items, actedOn),
      onLine: isOnLine ? lines.whoAndWhere : undefined,
      linesSeen: lines.fingerprint,
      tenancies: isOnLine ? lines.tenancies : undefined,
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
