import type { OutgoingOrder } from '../../src/contract/index.js';

export const newLine: OutgoingOrder = {
  id: '01JF3Q8M5T7W9X2B4C6D8E0G1H',
  orderType: 'new',
  content: {
    provider: 'united-way',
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
  },
};

export const newLineWire = {
  productOrderSpecification: 'Acquisition',
  description: 'Fibre 300',
  externalIdentifier: [
    {
      '@type': 'ExternalIdentifier',
      id: newLine.id,
      externalIdentifierType: 'customerIdentifier',
      owner: 'EXAMPLE-ISP',
    },
  ],
  relatedParty: [{ id: '7c1f0a52-3b7e-4d0c-9a11-5e2d8f6b4c30', role: 'buyer', '@referredType': 'organization' }],
  productOrderItem: [
    {
      id: 'contract',
      action: 'add',
      productOrderItemRelationship: [{ id: 'play', relationshipType: 'bundles' }],
      product: {
        productOffering: { id: 'GOC40140084001' },
        isBundle: true,
        agreement: [{ id: 'AGR-2027-01', '@type': 'AgreementItemRef' }],
        relatedParty: [
          {
            id: 'b41d6c0e-88f2-4a57-b0c3-2f9e7a1d5c66',
            role: 'operatorInterlocutor',
            '@baseType': 'RelatedParty',
            '@referredType': 'Individual',
          },
        ],
        place: [
          {
            '@type': 'GeographicSiteBuilding',
            role: 'deliveryAddress',
            buildingCode: 'IMB/33063/X/04AB',
            geographicAddress: [
              {
                '@type': 'GeographicAddress',
                geographicSubAddress: [
                  { '@type': 'GeographicSubAddress', buildingName: 'BAT B' },
                  { '@type': 'GeographicSubAddress', levelType: 'staircase', levelNumber: '_NA_' },
                  { '@type': 'GeographicSubAddress', levelType: 'floor', levelNumber: '2' },
                ],
              },
            ],
          },
        ],
      },
    },
    {
      id: 'play',
      action: 'add',
      productOrderItemRelationship: [
        { id: 'main', relationshipType: 'bundles' },
        { id: 'outlet', relationshipType: 'bundles' },
      ],
      product: { productOffering: { id: 'OC40140084001' }, isBundle: true },
    },
    {
      id: 'main',
      action: 'add',
      productOrderItemRelationship: [{ id: 'access', relationshipType: 'bundles' }],
      product: { productOffering: { id: 'GO40140084001' }, isBundle: true },
    },
    {
      id: 'access',
      action: 'add',
      product: {
        productOffering: { id: 'O40140084001' },
        isBundle: false,
        productCharacteristic: [
          {
            id: 'FONC40140084004',
            name: "Débit d'accès Montant/Descendant",
            valueType: 'object',
            value: { '@type': 'CharacteristicChoiceValue', id: 'VF0000140140084004', name: '300M/300M' },
          },
        ],
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: 'collect-0042' } }],
      },
    },
    {
      id: 'outlet',
      action: 'add',
      productOrderItemRelationship: [{ id: 'connection', relationshipType: 'bundles' }],
      product: { productOffering: { id: 'GO40140084002' }, isBundle: true },
    },
    {
      id: 'connection',
      action: 'add',
      product: {
        productOffering: { id: 'O40140084008' },
        isBundle: false,
        productCharacteristic: [
          { id: 'FONC40140084011', name: 'Référence PTO', valueType: 'string', value: 'FI-1234-5678' },
        ],
      },
    },
  ],
};
