import { flag, isGiven, object, text, wordTable, type OutgoingOrder } from '#adapter';
import { isObject, pointerTo, type JsonObject } from '#model';
import type { Checks } from './checks.js';
import { TITLE } from './buyer.js';

const OPTIONS = ['specification', 'instantSyncProductOrder', 'address'];
const SPECIFICATION = '/providerOptions/specification';
const ADDRESS = '/providerOptions/address';
const MAX_SPECIFICATION = 255;

/** The operations that the document describes. Orange's catalogue may hold more, and those pass through. */
const documented = wordTable({
  Acquisition: { name: 'Acquisition', orderType: 'new' },
  Termination: { name: 'Termination', orderType: 'terminate' },
  speedCosModification: { name: 'speedCosModification', orderType: 'change' },
  gtrModification: { name: 'gtrModification', orderType: 'change' },
});

const DEGREES = { pattern: /^-?\d{1,3}(\.\d{1,20})?$/, what: 'decimal degrees' };
const ADDRESS_FORMATS = {
  cityCode: { pattern: /^[\dA-Z]{5}$/i, what: 'an INSEE code of five characters' },
  streetCode: { pattern: /^[\dA-Z]{4,5}$/i, what: 'a RIVOLI code of four or five characters' },
  geoCodeX: DEGREES,
  geoCodeY: DEGREES,
};

const ADDRESS_KEYS = Object.keys(ADDRESS_FORMATS);

export type AddressCodes = Partial<Record<keyof typeof ADDRESS_FORMATS, string>>;

export interface Options {
  specification: string | undefined;
  /** True if the operation needs no technician: United Way documents it without an address or an appointment. */
  remote: boolean;
  instantSync: boolean | undefined;
  address: AddressCodes;
}

export function optionsOf({ orderType, content }: OutgoingOrder): Options {
  const given = object(content.providerOptions);
  const usual = orderType === 'new' ? 'Acquisition' : orderType === 'terminate' ? 'Termination' : undefined;
  const specification = usual ?? documented(given.specification)?.name ?? text(given.specification);
  const { cityCode, streetCode, geoCodeX, geoCodeY } = object(given.address);
  return {
    specification,
    remote: orderType !== 'new' && documented(specification) !== undefined,
    instantSync: flag(given.instantSyncProductOrder),
    address: {
      cityCode: text(cityCode),
      streetCode: text(streetCode),
      geoCodeX: text(geoCodeX),
      geoCodeY: text(geoCodeY),
    },
  };
}

export function checkOptions(order: OutgoingOrder, hasSite: boolean, checks: Checks): void {
  const given = object(order.content.providerOptions);
  checks.knownOptions(given, OPTIONS);
  checkSpecification(order, given.specification, checks);
  if (isGiven(given.instantSyncProductOrder) && flag(given.instantSyncProductOrder) === undefined) {
    checks.fault('/providerOptions/instantSyncProductOrder', 'invalid', 'Give true or false.');
  }
  if (!isGiven(given.address)) return;
  if (!isObject(given.address))
    checks.fault(ADDRESS, 'invalid', `Give an object with any of: ${ADDRESS_KEYS.join(', ')}.`, {
      allowed: ADDRESS_KEYS,
    });
  else if (hasSite) checkAddress(given.address, checks);
  else
    checks.notSent(ADDRESS, `These codes belong to an installation address, and ${TITLE} gets none with this order.`);
}

function checkSpecification({ orderType }: OutgoingOrder, value: unknown, checks: Checks): void {
  if (isGiven(value) && !isText(value)) {
    checks.fault(SPECIFICATION, 'PRO_0004_A', 'Give the name of an operation, as text.');
    return;
  }
  const name = text(value);
  checks.maxLength(SPECIFICATION, name, MAX_SPECIFICATION, 'PRO_0004_A');
  if (orderType === 'change') {
    const what = 'the operation that this change is, such as speedCosModification or gtrModification';
    checks.need(SPECIFICATION, name, what, { code: 'PRO_0001_A' });
  }
  if (name !== undefined && (documented(name)?.orderType ?? 'change') !== orderType) {
    const remedy = orderType === 'change' ? 'Name a modification' : 'Leave it out';
    const message = `This operation does not fit an order of type ${orderType}. ${remedy}.`;
    checks.fault(SPECIFICATION, 'PRO_0004_A', message, { orderType });
  }
}

function checkAddress(address: JsonObject, checks: Checks): void {
  checks.knownOptions(address, ADDRESS_KEYS, ADDRESS);
  for (const [name, { pattern, what }] of Object.entries(ADDRESS_FORMATS)) {
    if (isGiven(address[name]) && !(isText(address[name]) && pattern.test(text(address[name]) ?? ''))) {
      checks.fault(pointerTo(ADDRESS, name), 'invalid', `Give ${what}.`);
    }
  }
  if (isGiven(address.geoCodeX) !== isGiven(address.geoCodeY)) {
    const missing = isGiven(address.geoCodeX) ? 'geoCodeY' : 'geoCodeX';
    checks.fault(pointerTo(ADDRESS, missing), 'required', 'Give both geoCodeX and geoCodeY, or neither.');
  }
}

function isText(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number';
}
