import type { OutgoingOrder } from '#adapter';
import type { OrderContent, OrderState, OrderType } from '#model';
import { examples } from '../src/examples.js';

export const settings = {
  BUYER_ID: '7c1f0a52-3b7e-4d0c-9a11-5e2d8f6b4c30',
  BUYER_NAME: 'EXAMPLE-ISP',
  CONTRACT_ID: 'AGR-2027-01',
};

function example(summary: string, orderType: OrderType): OutgoingOrder {
  const { body } = examples.order.find((each) => each.summary === summary)!;
  return { id: '01JF3Q8M5T7W9X2B4C6D8E0G1H', orderType, content: structuredClone(body) as unknown as OrderContent };
}

export const newLine = example('a new line', 'new');
export const speedChange = example('a change of speed', 'change');
export const optionAdded = example('add an option', 'change');
export const optionRemoved = example('remove an option', 'change');
export const termination = example('a termination', 'terminate');

export const fullLine: OutgoingOrder = {
  id: '01JF3Q8M5T7W9X2B4C6D8E0G4M',
  orderType: 'new',
  content: {
    description: 'Fibre for a bakery',
    note: [{ text: 'Closed on Mondays', author: 'Sales desk', date: '2027-01-04T09:00:00.000Z' }],
    agreement: [{ id: 'AGR-2027-02' }],
    relatedParty: [
      { role: 'orderContact', id: 'contact-7', givenName: 'Camille', familyName: 'Exemple' },
      { role: 'operatorDeliveryDriver', id: 'team-2', name: 'Field team', '@referredType': 'Organization' },
    ],
    providerOptions: {
      instantSyncProductOrder: false,
      address: { cityCode: '33063', streetCode: '1270', geoCodeX: '-0.5792', geoCodeY: '44.8378' },
    },
    productOrderItem: [
      {
        id: 'contract',
        action: 'add',
        quantity: 1,
        productOffering: { id: 'GOC40140084001', name: 'Fibre access', href: 'https://catalog.example/GOC40140084001' },
        productOrderItemRelationship: [{ id: 'ont', relationshipType: 'bundles' }],
        product: {
          place: [
            {
              role: 'installationAddress',
              id: 'IMB/33063/X/04AB',
              country: 'FR',
              city: 'Bordeaux',
              postcode: '33000',
              streetType: 'rue',
              streetName: 'des Tilleuls',
              streetNr: '12',
              streetNrSuffix: 'bis',
              building: 'BAT B',
              staircase: 'A',
              floor: '0',
              tradingName: 'Le Fournil',
            },
          ],
        },
      },
      {
        id: 'ont',
        action: 'add',
        productOffering: { id: 'O40140084004' },
        appointment: { id: 'IOC-BOA-501_7-000042-ERDV', href: 'https://appointments.example/42' },
        product: {
          agreement: [{ id: 'AGR-ONT' }],
          productSpecification: { id: 'PS40140084004', name: 'ONT', href: 'https://catalog.example/PS40140084004' },
          productCharacteristic: [
            { id: 'FONC40140084014', name: 'Pose', value: { id: 'VF0000140140084014', name: 'Oui' } },
            { id: 'FONC40140084011', name: 'Référence PTO', value: 'FI-1234-5678' },
          ],
          productRelationship: [{ relationshipType: 'reliesOn', product: { id: 'collect-0042' } }],
          relatedParty: [
            { role: 'deliveryWorkOrder', id: 'person-3', givenName: 'Alix', familyName: 'Modèle' },
            { role: 'operatorDeliveryDriver', id: 'person-4', name: 'Lou Essai' },
          ],
          place: [{ role: 'shippingAddress', city: 'Pessac', postcode: '33600', streetName: 'du Stade' }],
        },
      },
    ],
  },
};

export const orders: OutgoingOrder[] = [newLine, fullLine, speedChange, optionAdded, optionRemoved, termination];

export function stateNotification(providerOrderId: string, reference: string, state: OrderState, time: string) {
  return {
    eventId: `${providerOrderId}-${state}-${time}`,
    eventTime: time,
    eventType: 'ProductOrderStateChangeEvent',
    event: {
      productOrder: {
        id: providerOrderId,
        state: state === 'acknowledged' ? 'acknowledged.accepted' : state,
        externalIdentifier: [{ id: reference, externalIdentifierType: 'customerIdentifier', owner: 'EXAMPLE-ISP' }],
      },
    },
  };
}
