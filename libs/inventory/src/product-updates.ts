import { isCustomer, unlessEmpty, type Product, type ProductReport } from '#model';
import { ATTRIBUTES, type InstalledProduct, type ProductUpdate } from './installed-product.js';

/** What orders, providers' inventories and imports all say of a product in the same form. */
export function described(product: Product = {}): Omit<InstalledProduct, 'id'> {
  const reliedOn = product.productRelationship?.find(({ relationshipType }) => relationshipType === 'reliesOn')?.product
    .id;
  return {
    name: product.name,
    description: product.description,
    startDate: product.startDate,
    terminationDate: product.terminationDate,
    attributes: Object.fromEntries(ATTRIBUTES.map((name) => [name, product[name]])),
    productOffering: product.productOffering,
    productSpecification: product.productSpecification,
    characteristics: product.productCharacteristic,
    place: product.place,
    parent: reliedOn === undefined ? undefined : { id: reliedOn, link: 'reliesOn' },
  };
}

/** `at` is the provider's event time, if this is a notification and it has one. `now` is ours. */
export function fromReport(report: Omit<ProductReport, 'ours'>, at?: number, now?: number): ProductUpdate {
  const { id, status, startDate, isCreated, relatedParty = [] } = report;
  // A customer is erased through an order, and this product may never have one.
  const reportedParties = unlessEmpty(relatedParty.filter((party) => !isCustomer(party)));
  const update = {
    ...described(report),
    id,
    status,
    reportedParties,
    dependants: report.dependants,
    at,
    reportedAt: at,
  };
  const time = at ?? now;
  if (status === 'terminated') {
    const terminationDate = time === undefined ? undefined : new Date(time).toISOString();
    return { ...update, assumed: { terminationDate }, ended: { at: time, noticedAt: now } };
  }
  // If the word of its creation is lost, its start date still shows that it is a new product.
  const began = isCreated ? time : status && startDate ? Math.min(Date.parse(startDate), time ?? Infinity) : undefined;
  return { ...update, began: began === undefined ? undefined : { at: began, noticedAt: now } };
}
