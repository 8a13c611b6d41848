import type { Dialect } from '#adapter';
import type { JsonObject } from '#model';

export const newLine = {
  externalId: 'CRM-1002',
  description: 'Fibre 300',
  relatedParty: [{ role: 'orderContact', '@referredType': 'Individual', id: 'b41d6c0e-88f2-4a57-b0c3-2f9e7a1d5c66' }],
  productOrderItem: [
    {
      id: 'contract',
      action: 'add',
      productOffering: { id: 'GOC40140084001' },
      productOrderItemRelationship: [{ id: 'play', relationshipType: 'bundles' }],
      product: {
        place: [
          { role: 'installationAddress', id: 'IMB/33063/X/04AB', building: 'BAT B', staircase: '_NA_', floor: '2' },
        ],
      },
    },
    {
      id: 'play',
      action: 'add',
      productOffering: { id: 'OC40140084001' },
      productOrderItemRelationship: [
        { id: 'main', relationshipType: 'bundles' },
        { id: 'outlet', relationshipType: 'bundles' },
      ],
    },
    {
      id: 'main',
      action: 'add',
      productOffering: { id: 'GO40140084001' },
      productOrderItemRelationship: [{ id: 'access', relationshipType: 'bundles' }],
    },
    {
      id: 'access',
      action: 'add',
      productOffering: { id: 'O40140084001' },
      product: {
        productCharacteristic: [
          {
            id: 'FONC40140084004',
            name: "Débit d'accès Montant/Descendant",
            value: { id: 'VF0000140140084004', name: '300M/300M' },
          },
        ],
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: 'collect-0042' } }],
      },
    },
    {
      id: 'outlet',
      action: 'add',
      productOffering: { id: 'GO40140084002' },
      productOrderItemRelationship: [{ id: 'connection', relationshipType: 'bundles' }],
    },
    {
      id: 'connection',
      action: 'add',
      productOffering: { id: 'O40140084008' },
      product: { productCharacteristic: [{ id: 'FONC40140084011', name: 'Référence PTO', value: 'FI-1234-5678' }] },
    },
  ],
};

const { relatedParty } = newLine;

/** A change names every level of the line, from the contract down to the item that it acts on. */
export function change(specification: string, leaf: object, ids = ['PRODUCT_ID', 'PLAY_ID', 'SET_ID']): JsonObject {
  const path = ['GOC40140084001', 'OC40140084001', 'GO40140084001'].map((offering, index) => ({
    id: String(index + 1),
    action: 'noChange',
    productOffering: { id: offering },
    product: { id: ids[index] },
    productOrderItemRelationship: [{ id: String(index + 2), relationshipType: 'bundles' }],
  }));
  return { relatedParty, providerOptions: { specification }, productOrderItem: [...path, { id: '4', ...leaf }] };
}

export const speed = {
  id: 'FONC40140084004',
  name: "Débit d'accès Montant/Descendant",
  value: { id: 'VF0000440140084004', name: '800M/1000M' },
};
export const repairTime = {
  id: 'FONC40140084009',
  name: 'Type de GTR',
  value: { id: 'VF0000240140084009', name: '10 heures HO (heures ouvrables)' },
};

export const examples: Dialect['examples'] = {
  order: [
    { summary: 'a new line', body: newLine },

    {
      summary: 'a change of speed',
      body: change('speedCosModification', {
        action: 'modify',
        productOffering: { id: 'O40140084001' },
        product: { id: 'ACCESS_ID', productCharacteristic: [speed] },
      }),
    },
    {
      summary: 'add an option',
      body: change('gtrModification', {
        action: 'add',
        productOffering: { id: 'O40140084002' },
        product: { productCharacteristic: [repairTime] },
      }),
    },
    {
      summary: 'remove an option',
      body: change('gtrModification', {
        action: 'delete',
        productOffering: { id: 'O40140084002' },
        product: { id: 'OPTION_ID' },
      }),
    },
    {
      summary: 'a termination',
      body: {
        relatedParty,
        productOrderItem: [
          { id: '1', action: 'delete', productOffering: { id: 'GOC40140084001' }, product: { id: 'PRODUCT_ID' } },
        ],
      },
    },
  ],
  cancel: [
    {
      summary: 'cancel an order',
      body: { productOrder: { id: 'ORDER_ID' }, cancellationReason: 'The customer withdrew' },
    },
  ],
  change: [],
};

export const exampleNotification: JsonObject = {
  eventId: '5d0e7c1a-64b2-4f39-8a70-c3e1b9f2d846',
  eventTime: '2027-01-12T14:05:00+01:00',
  eventType: 'ProductOrderStateChangeEvent',
  event: {
    productOrder: {
      id: '9b2f41d7-0c58-4e6a-b3d9-71a5e8c04f62',
      state: 'inProgress',
      externalIdentifier: [
        { id: '01JF3Q8M5T7W9X2B4C6D8E0G1H', externalIdentifierType: 'customerIdentifier', owner: 'EXAMPLE-ISP' },
      ],
      expectedCompletionDate: '2027-01-26T18:00:00+01:00',
      productOrderItem: [
        {
          id: 'access',
          action: 'add',
          state: 'pending',
          product: { productOffering: { id: 'O40140084001' } },
          milestone: [
            {
              name: 'FTTH',
              message: 'Étude terminée',
              status: 'completed',
              milestoneDate: '2027-01-08T09:30:00+01:00',
            },
          ],
          errorMessage: [
            {
              reason: 'ORT',
              message: 'Client absent, fixer un autre rendez-vous',
              status: 'opened',
              timestamp: '2027-01-12T14:04:00+01:00',
            },
          ],
        },
      ],
    },
  },
};
