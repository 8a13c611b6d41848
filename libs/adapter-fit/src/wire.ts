// What we send to a seller: AG-FIT 622 v2, on TMF622 v5. What a seller sends us is `unknown` until it is read.

export const CATEGORIES = [
  'new',
  'productChange',
  'groupChange',
  'productModification',
  'termination',
  'groupMigration',
] as const;
export type Category = (typeof CATEGORIES)[number];

export type ChangeCategory = 'reschedule' | 'amend' | 'add' | 'respondProviderChange' | 'close';

/** The product's own attributes, which the CRM writes as characteristics. */
export const LINE_ATTRIBUTES = ['accessLineId', 'homeId', 'networkTerminationUnitLocation'] as const;
export type LineAttributes = Partial<Record<(typeof LINE_ATTRIBUTES)[number], string>>;

/** The line's technical data, which the seller sets. The CRM reads them as characteristics. */
export const TECHNICAL_ATTRIBUTES = [
  ...['cvlan', 'enni', 'enniPort', 'transportInterconnectionPoint', 'trafficHandover', 'trafficAggregation'],
  ...['accessTechnology', 'accessProtocol', 'networkTerminationUnitType', 'uniConnectorType', 'reversePowering'],
  ...['upstreamNominalBandwidth', 'downstreamNominalBandwidth'],
];

interface Typed {
  '@type': string;
}

interface WireRef extends Typed {
  id?: string;
  href?: string;
  name?: string;
}

export interface WireMessage {
  code?: string;
  text?: string;
}

export interface WireExternalId extends Typed {
  id: string;
  externalIdentifierType: string;
  owner: string;
}

export interface WireAgreement extends WireRef {
  agreementType?: string;
  businessId?: string;
  engagedParty?: (Typed & { businessId?: string })[];
}

export interface WireNote extends Typed {
  text: string;
  author?: string;
  date?: string;
}

export interface WireParty extends Typed {
  role: string;
  partyOrPartyRole: Typed & {
    salutation?: string;
    title?: string;
    givenName?: string;
    familyName?: string;
    name?: string;
    contactMedium?: (Typed & { contactType: string; phoneNumber?: string; emailAddress?: string })[];
  };
}

export interface WirePlace extends Typed {
  role: 'locationA';
  place: Typed & {
    id?: string;
    country: string;
    city?: string;
    locality?: string;
    postcode?: string;
    streetName?: string;
    streetNr?: string;
    streetNrSuffix?: string;
    geographicSubAddress?: (Typed & { buildingName: string })[];
  };
}

export interface WireProduct extends Typed, LineAttributes {
  id?: string;
  relatedPlace?: WirePlace[];
  productCharacteristic?: (WireRef & { value: unknown })[];
}

export interface WireItem extends Typed {
  id: string;
  action: string;
  productOffering?: WireRef;
  product?: WireProduct;
  requestedTimeSlot?: Typed & { validFor: { startDateTime: string; endDateTime: string } };
  appointment?: WireRef;
  productOfferingQualificationItem?: Typed & { itemId: string; productOfferingQualificationId?: string };
  productOrderItemRelationship?: (Typed & { id: string; relationshipType: 'dependsOn' })[];
}

/** Its fields are listed in `options.ts`. */
type AdditionalOrderInformation = Record<string, string | string[] | number | undefined>;

interface ProviderChangeInfo extends Typed {
  approval?: boolean;
  responseMessage?: WireMessage;
}

export interface WireOrder extends Typed {
  category: Category;
  orderPostedDate: string;
  requestedCompletionDate?: string;
  description?: string;
  priority?: string;
  agreement: WireAgreement[];
  externalId: WireExternalId[];
  billingAccount?: WireRef;
  note?: WireNote[];
  productOfferingQualification?: WireRef[];
  productOrderItem: WireItem[];
  relatedParty?: WireParty[];
  attachment?: WireRef[];
  productOrderRelationship?: (Typed & { relationshipType?: string; productOrder: WireRef[] })[];
  providerChangeInfo?: ProviderChangeInfo;
  additionalOrderInformation?: AdditionalOrderInformation;
}

export interface WireTask extends Typed {
  requestPostedDate: string;
  entity: WireRef;
  externalId: WireExternalId[];
}

/** What an `InflightChangeProductOrder` has beyond any task. */
export interface WireChange {
  category: ChangeCategory[];
  requestedCompletionDate?: string;
  productOrderItem?: WireItem[];
  note?: WireNote[];
  relatedParty?: WireParty[];
  agreement?: WireAgreement[];
  additionalOrderInformation?: AdditionalOrderInformation;
  providerChangeInfo?: ProviderChangeInfo;
  closeMessage?: WireMessage;
}

export function wireRef(type: string, { id, href, name }: Omit<WireRef, '@type'>): WireRef {
  return { '@type': type, id, href, name };
}

export function hasValues(fields: object): boolean {
  return Object.values(fields).some((value) => value !== undefined);
}
