import { WireObject } from '#adapter';

// The types of the messages that we send to OPL. Messages from OPL have the type `unknown` until they are parsed.

/** The zone assumed for a time without an offset. OPL states that all its times are UTC. */
export const WIRE_ZONE = 'UTC';

/** Opens one of OPL's messages for reading. */
export function wireObject(value: unknown): WireObject {
  return new WireObject(value, WIRE_ZONE);
}

interface WireRef<Type extends string> {
  id: string;
  name?: string;
  '@referredType': Type;
}

interface WireCharacteristic<Type extends string> {
  '@type': Type;
  name: string;
  value: string;
}

export interface WireNote {
  '@type': 'Note';
  text: string;
  author: string;
  date: string;
}

export interface WireProduct {
  '@type': 'Product';
  id?: string;
  name?: string;
  productSpecification?: WireRef<'ProductSpecification'> & { version?: string };
  characteristic?: WireCharacteristic<'ProductCharacteristic'>[];
  place?: WireRef<'OPLAddress'> & { role: 'installationAddress' };
  productRelationship?: { '@type': 'ProductRelationship'; type: 'RELIES_ON'; product: WireRef<'Product'> }[];
}

export interface WireItem {
  '@type': 'OrderItem';
  id: string;
  action: string;
  quantity: '1';
  productOffering?: WireRef<'ProductOffering'>;
  appointment?: WireRef<'Appointment'>;
  orderItemRelationship?: { '@type': 'OrderItemRelationship'; id: string; type: string }[];
  product: WireProduct;
}

export type WireParty =
  | { '@type': 'Person'; '@baseType': 'Party'; role: 'customer'; name?: string; number?: string; emailAddress?: string }
  | (WireRef<'Organization'> & { role: 'owner' | 'donor' });

export interface WireOrder {
  '@type': 'WHProductOrder';
  '@baseType': 'ProductOrder';
  category: 'WHOLESALE';
  externalId: string;
  description?: string;
  requestedCompletionDate?: string;
  productOrderSpecification: WireRef<'ProductOrderSpecification'>;
  productOrderCharacteristic?: WireCharacteristic<'ProductOrderCharacteristic'>[];
  note?: WireNote[];
  orderItem: WireItem[];
  relatedParty: WireParty[];
  documents?: WireRef<'Document'>[];
}

/** A JSON merge patch. Its lists repeat OPL's own entries unchanged, so they are typed as plain objects. */
export interface WirePatch extends Pick<WireOrder, '@type' | '@baseType' | 'externalId' | 'description'> {
  id?: string;
  state?: 'inprogress' | 'cancelled';
  orderItem?: object[];
  documents?: object[];
  note?: object[];
}

export interface WireCancellation {
  '@type': 'CancelProductOrderTask';
  cancelReasonCode: string;
  description: string;
  productOrder: WireRef<'WHProductOrder'>;
}

export const JSON_CONTENT = { 'Content-Type': 'application/json; charset=UTF-8' };

export const ITEM_RELATIONSHIPS = { reliesOn: 'RELIES_ON', replaces: 'IS_TARGETED' } as const;

export function reference<Type extends string>(type: Type, id: string, name?: string): WireRef<Type> {
  return { id, name, '@referredType': type };
}
