import type { LineRules } from '#adapter';
import {
  distinct,
  objectOf,
  sentContent,
  unlessEmpty,
  type Order,
  type OrderAttributes,
  type OrderView,
  type Price,
  type ProviderItem,
  type Ref,
} from '#model';
import type { InstalledProduct } from '../lines/installed-product.js';

/**
 * A product's agreement, account, price and term. Where it has none of its own, those of its item count, and for a new
 * line those of `ofOrder`.
 */
export function commercialTerms(
  { plan }: Order,
  ofOrder: OrderView | undefined,
  { current }: ProviderItem,
  rules: Pick<LineRules, 'lastingAgreements'>,
): InstalledProduct['attributes'] {
  const { action, product = {}, itemPrice = [], itemTerm, billingAccount } = current;
  const named = ofOrder && unlessEmpty(rules.lastingAgreements?.(sentContent(plan)));
  // An adopted order was not placed under our settings.
  const configured = plan.adopted ? undefined : plan.configuredAgreement;
  const lasting = ofOrder ? (named ?? [configured ?? []].flat()) : [];
  const isUnstated = ({ name }: Ref): boolean =>
    name === undefined || !ofOrder?.agreement?.some((stated) => stated.name === name);
  const prices = itemPrice.filter(({ priceType, price }) => priceType && price);
  // The fee for a change is not the line's new price.
  const isNewPrice = action === 'add' || (action === 'modify' && prices.some(recurs));
  return {
    agreement:
      product.agreement ??
      unlessEmpty(distinct([...(ofOrder?.agreement ?? []), ...lasting.filter(isUnstated)], ({ id }) => id)),
    billingAccount: product.billingAccount ?? billingAccount ?? ofOrder?.billingAccount,
    productPrice: product.productPrice ?? (isNewPrice ? unlessEmpty(prices) : undefined),
    productTerm: product.productTerm ?? itemTerm,
  };
}

/** The contract numbers that the provider has given on an order. On a change, they are those that the line has from then on. */
export function reportedContracts(
  { progress }: Order,
  { referencedBy = [] }: Pick<LineRules, 'referencedBy'>,
): Ref[] | undefined {
  const { agreement = [] } = (objectOf(progress.attributes) ?? {}) as OrderAttributes;
  return unlessEmpty(agreement.filter(({ name = '' }) => referencedBy.includes(name)));
}

function recurs({ priceType = '', recurringChargePeriod }: Price): boolean {
  return recurringChargePeriod !== undefined || /^recurring/i.test(priceType);
}
