export const newLineWire = {
  productOrderSpecification: 'Acquisition',
  description: 'Fibre 300',
  externalIdentifier: [
    {
      '@type': 'ExternalIdentifier',
      id: '01JF3Q8M5T7W9X2B4C6D8E0G1H',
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
