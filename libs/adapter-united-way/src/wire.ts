import type { ItemAction, Ref } from '#model';

// What we send. What Orange sends is `unknown` until it has been read.

export interface WireOrder {
  productOrderSpecification: string;
  description?: string;
  instantSyncProductOrder?: boolean;
  externalIdentifier: {
    '@type': 'ExternalIdentifier';
    id: string;
    externalIdentifierType: 'customerIdentifier';
    owner: string;
  }[];
  relatedParty: WireParty[];
  note?: { '@type': 'OrderTakingNote'; author: string; date: string; text: string }[];
  productOrderItem: WireItem[];
}

export interface WireItem {
  id: string;
  action: ItemAction;
  quantity?: number;
  appointment?: { '@type': 'AppointmentRef'; id: string; href?: string };
  productOrderItemRelationship?: { id: string; relationshipType: 'bundles' }[];
  product: WireProduct;
}

export interface WireProduct {
  id?: string;
  isBundle: boolean;
  productOffering?: Ref;
  productSpecification?: Ref;
  productCharacteristic?: WireCharacteristic[];
  productRelationship?: { relationshipType: string; product: { id?: string } }[];
  agreement?: { '@type': 'AgreementItemRef'; id: string }[];
  relatedParty?: WireParty[];
  place?: WirePlace[];
}

export type WireCharacteristic = { id?: string; name: string } & (
  | { valueType: 'string'; value?: string }
  | { valueType: 'object'; value: { '@type': 'CharacteristicChoiceValue'; id?: string; name?: string } }
);

export interface WireParty {
  id?: string;
  role: string;
  name?: string;
  '@baseType'?: 'RelatedParty';
  '@referredType'?: string;
}

export type WirePlace =
  | {
      '@type': 'GeographicSiteBuilding';
      '@baseType'?: 'GeographicSiteBuilding';
      role: 'deliveryAddress';
      buildingCode?: string;
      geographicAddress: WireAddress[];
    }
  | (WireAddress & { role: 'shippingAddress' });

export interface WireAddress {
  '@type': 'GeographicAddress' | 'GeographicAddressRivoli';
  '@baseType'?: WireAddress['@type'];
  city?: string;
  postcode?: string;
  streetName?: string;
  streetNr?: string;
  streetType?: string;
  cityCode?: string;
  streetCode?: string;
  geographicLocation?: {
    '@type': 'GeographicLocation';
    '@baseType': 'GeographicLocation';
    geoCodeX: string;
    geoCodeY: string;
  };
  geographicSubAddress: WireSubAddress[];
}

export type WireSubAddress = { '@type': 'GeographicSubAddress' } & (
  | { buildingName: string }
  | { levelType: 'staircase' | 'floor'; levelNumber: string }
  | { subUnitType: 'tradingName'; subUnitNumber: string }
);

export interface WireCancellation {
  '@type': 'cancelProductOrder';
  cancellationReason?: string;
  effectiveCancellationDate: string;
  productOrder: { '@type': 'ProductOrder'; id?: string; href?: string; name?: string };
}
