# yaml-language-server: $schema=../../docs/catalog.schema.json
# The sandbox's catalogue. Copy it, and put in the offerings, contacts and collection link of your own contracts.

offers:
  fibre-300:
    name: Fibre 300
    description: Up to 300 Mbit/s
    parameters:
      outletId:
        description: The reference on the fibre outlet, if the home has one
    options:
      fastRepair:
        description: A guaranteed repair time
      homeSetup:
        description: The technician sets up the home network
    providers:
      opl:
        items:
          - id: line
            offering: ACCESS
            specification: ACCESS
            takes: [place, appointment]
            characteristics:
              - { name: technology, value: FTTH }
          - id: data
            offering: BITSTREAML2_KOM_2016_K1
            specification: BITSTREAML2
            reliesOn: line
            takes: [appointment]
            characteristics:
              - { name: serviceOption, value: 300M/50M }
              - { name: classOfService, value: C3 }
          - id: terminal
            offering: ACCESS_TERMINAL
            specification: ACCESS_TERMINAL
            reliesOn: line
            takes: [appointment]
          - id: setup
            when: homeSetup
            offering: ADDITIONALTASK
            specification: ADDITIONALTASK
            reliesOn: data
            takes: [appointment]
            characteristics:
              - { name: taskTypeId, value: MODSIECDOMFTTH }

      united-way:
        parties:
          - { role: orderContact, id: b41d6c0e-88f2-4a57-b0c3-2f9e7a1d5c66 }
        items:
          - { id: contract, offering: GOC40140084001 }
          - { id: play, offering: OC40140084001, bundledBy: contract }
          - { id: main, offering: GO40140084001, bundledBy: play }
          - id: access
            offering: O40140084001
            bundledBy: main
            reliesOnProduct: collect-0042
            onChange: { specification: speedCosModification }
            characteristics:
              - id: FONC40140084004
                name: Débit d'accès Montant/Descendant
                value: { id: VF0000140140084004, name: 300M/300M }
          - id: repair
            when: fastRepair
            offering: O40140084002
            bundledBy: main
            onChange: { specification: gtrModification }
            characteristics:
              - id: FONC40140084009
                name: Type de GTR
                value: { id: VF0000240140084009, name: 10 heures HO (heures ouvrables) }
          - { id: outlet, offering: GO40140084002, bundledBy: play }
          - id: connection
            offering: O40140084008
            bundledBy: outlet
            characteristics:
              - id: FONC40140084010
                name: Type de point de livraison
                value: { id: VF0000140140084010, name: DTIO/PTO }
              - id: FONC40140084011
                name: Référence PTO
                parameter: outletId

      fit:
        leadDays: 21
        parties:
          - role: orderContact
            givenName: Max
            familyName: Mustermann
            phone: '+493417654321'
            email: orders@example.org
        items:
          - id: line
            offering: FTTH 300000
            characteristics:
              - { name: homeId, parameter: outletId }
          - { id: repair, when: fastRepair, offering: Expressentstörung, reliesOn: line }
          - { id: setup, when: homeSetup, offering: Bereitstellung Komfort, reliesOn: line }

  # The same, but for the speed: serviceOption at OPL, the access item at United Way, the line's offering at FIT.
  fibre-1000:
    name: Fibre 1000
    description: Up to 1 Gbit/s
    parameters:
      outletId:
        description: The reference on the fibre outlet, if the home has one
    options:
      fastRepair:
        description: A guaranteed repair time
      homeSetup:
        description: The technician sets up the home network
    providers:
      opl:
        items:
          - id: line
            offering: ACCESS
            specification: ACCESS
            takes: [place, appointment]
            characteristics:
              - { name: technology, value: FTTH }
          - id: data
            offering: BITSTREAML2_KOM_2016_K1
            specification: BITSTREAML2
            reliesOn: line
            takes: [appointment]
            characteristics:
              - { name: serviceOption, value: 1G/300M }
              - { name: classOfService, value: C3 }
          - id: terminal
            offering: ACCESS_TERMINAL
            specification: ACCESS_TERMINAL
            reliesOn: line
            takes: [appointment]
          - id: setup
            when: homeSetup
            offering: ADDITIONALTASK
            specification: ADDITIONALTASK
            reliesOn: data
            takes: [appointment]
            characteristics:
              - { name: taskTypeId, value: MODSIECDOMFTTH }

      united-way:
        parties:
          - { role: orderContact, id: b41d6c0e-88f2-4a57-b0c3-2f9e7a1d5c66 }
        items:
          - { id: contract, offering: GOC40140084001 }
          - { id: play, offering: OC40140084001, bundledBy: contract }
          - { id: main, offering: GO40140084001, bundledBy: play }
          - id: access
            offering: O40140084001
            bundledBy: main
            reliesOnProduct: collect-0042
            onChange: { specification: speedCosModification }
            characteristics:
              - id: FONC40140084004
                name: Débit d'accès Montant/Descendant
                value: { id: VF0000440140084004, name: 800M/1000M }
          - id: repair
            when: fastRepair
            offering: O40140084002
            bundledBy: main
            onChange: { specification: gtrModification }
            characteristics:
              - id: FONC40140084009
                name: Type de GTR
                value: { id: VF0000240140084009, name: 10 heures HO (heures ouvrables) }
          - { id: outlet, offering: GO40140084002, bundledBy: play }
          - id: connection
            offering: O40140084008
            bundledBy: outlet
            characteristics:
              - id: FONC40140084010
                name: Type de point de livraison
                value: { id: VF0000140140084010, name: DTIO/PTO }
              - id: FONC40140084011
                name: Référence PTO
                parameter: outletId

      fit:
        leadDays: 21
        parties:
          - role: orderContact
            givenName: Max
            familyName: Mustermann
            phone: '+493417654321'
            email: orders@example.org
        items:
          - id: line
            offering: FTTH 1000000
            characteristics:
              - { name: homeId, parameter: outletId }
          - { id: repair, when: fastRepair, offering: Expressentstörung, reliesOn: line }
          - { id: setup, when: homeSetup, offering: Bereitstellung Komfort, reliesOn: line }

# Orders that Swagger and the console offer as a start.
examples:
  fibre-300 in France:
    externalId: CRM-2001
    relatedParty:
      - { role: customer, givenName: Camille, familyName: Exemple, phone: '+33145678901', email: c@example.org }
    productOrderItem:
      - id: '1'
        action: add
        productOffering: { id: fibre-300 }
        product:
          place:
            - role: installationAddress
              country: FR
              id: IMB/33063/X/04AB
              building: A
              staircase: _NA_
              floor: '0'

  fibre-300 in Poland:
    externalId: CRM-2002
    relatedParty:
      - { role: customer, givenName: Łucja, familyName: Przykładowa, phone: '+48221234567' }
    productOrderItem:
      - id: '1'
        action: add
        productOffering: { id: fibre-300 }
        product:
          place:
            - role: installationAddress
              country: PL
              id: '0918123#04434#7#12'

  fibre-300 in Germany:
    externalId: CRM-2003
    relatedParty:
      - { role: customer, givenName: Erika, familyName: Mustermann, phone: '+493411234567' }
    productOrderItem:
      - id: '1'
        action: add
        productOffering: { id: fibre-300 }
        product:
          place:
            - role: installationAddress
              country: DE
              postcode: '04109'
              city: Beispielstadt
              streetName: Gartenstraße
              streetNr: '8'

  move a line to fibre-1000:
    productOrderItem:
      - { id: '1', action: modify, productOffering: { id: fibre-1000 }, product: { id: PRODUCT_ID } }

  terminate a line:
    productOrderItem:
      - { id: '1', action: delete, product: { id: PRODUCT_ID } }
