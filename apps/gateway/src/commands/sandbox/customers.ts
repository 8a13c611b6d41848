import { wordsOf, type JsonObject, type Party, type Place } from '#model';

// Invented people at invented addresses. The phone numbers are of the ranges kept for fiction, where a country has them.

interface Country {
  people: string[];
  streets: string[];
  towns: [postcode: string, city: string, key: string][];
  phone(number: string): string;
  /** What the address needs beyond a street and a town. */
  keys(town: string, index: number, house: string): Partial<Place>;
}

const COUNTRIES: Partial<Record<string, Country>> = {
  PL: {
    people: [
      ...['Agnieszka Wróbel', 'Tomasz Zieliński', 'Małgorzata Dąbrowska', 'Paweł Jabłoński', 'Zofia Król'],
      ...['Michał Woźniak', 'Joanna Sikora', 'Rafał Głowacki', 'Ewa Pawłowska', 'Łukasz Baran', 'Hanna Kubiak'],
      ...['Marek Żurek', 'Iwona Michalak', 'Bartosz Sadowski', 'Alicja Wilk', 'Jakub Ostrowski', 'Renata Bąk'],
      ...['Damian Cieślak', 'Beata Mróz', 'Wojciech Lis', 'Natalia Urbańska', 'Grzegorz Kołodziej'],
    ],
    streets: ['Brzozowa', 'Słoneczna', 'Kwiatowa', 'Ogrodowa', 'Łąkowa', 'Polna', 'Klonowa'],
    towns: [
      ['02-495', 'Warszawa', '0918123'],
      ['30-698', 'Kraków', '0950463'],
      ['80-180', 'Gdańsk', '0933016'],
    ],
    phone: (number) => `+482255501${number}`,
    keys: (town, index, house) => ({ id: `${town}#${String(2100 + 37 * index).padStart(5, '0')}#${house}#1` }),
  },
  FR: {
    people: [
      ...['Élodie Marchand', 'Julien Lefèvre', 'Inès Benali', 'François Gauthier', 'Chloé Roussel', 'Mathieu Perrin'],
      ...['Amélie Fontaine', 'Karim Haddad', 'Léa Chevalier', 'Benoît Masson', 'Margaux Renaud', 'Thibault Noël'],
      ...['Sophie Carré', 'Antoine Brunet', 'Noémie Lacroix', 'Yanis Mercier'],
    ],
    streets: ['rue des Tilleuls', 'avenue des Acacias', 'rue du Moulin', 'allée des Cèdres', 'impasse des Vignes'],
    towns: [
      ['33000', 'Bordeaux', '33063'],
      ['44000', 'Nantes', '44109'],
      ['06000', 'Nice', '06088'],
    ],
    phone: (number) => `+336399812${number}`,
    keys: (town, index) => ({
      id: `IMB/${town}/X/${(0x1a20 + 53 * index).toString(16).toUpperCase()}`,
      building: 'A',
      staircase: '_NA_',
      floor: String(index % 4),
    }),
  },
  DE: {
    people: [
      ...['Jürgen Hoffmann', 'Sabine Krüger', 'Mehmet Aydın', 'Katrin Böhm', 'Lukas Weiß', 'Anja Schröder'],
      ...['Stefan Lindner', 'Miriam Vogt', 'Tobias Günther', 'Petra Albrecht', 'Jonas Seidel', 'Birgit Köhler'],
      ...['Florian Brandt', 'Leonie Haas', 'Uwe Jäger', 'Nina Pohl', 'Ralf Engel', 'Sonja Möller', 'Dirk Sauer'],
      ...['Helga Voß', 'Emre Kaya', 'Carola Winter'],
    ],
    streets: ['Lindenweg', 'Am Mühlbach', 'Birkenstraße', 'Amselweg', 'Schulgasse', 'Rosenstraße', 'Ahornallee'],
    towns: [
      ['04229', 'Leipzig', ''],
      ['24105', 'Kiel', ''],
      ['50937', 'Köln', ''],
    ],
    phone: (number) => `+4930231251${number}`,
    keys: () => ({}),
  },
};

/** The body of an order for a new line, for a country's nth customer. Nothing for a country that has none. */
export function orderOfCustomer(country: string, index: number, offerId: string): JsonObject | undefined {
  const known = COUNTRIES[country];
  const [givenName, familyName = ''] = known?.people[index]?.split(' ') ?? [];
  if (!known || !givenName) return undefined;
  const [postcode, city, town = ''] = known.towns[index % known.towns.length] ?? [];
  const streetNr = String(3 + ((index * 7) % 58));
  const customer: Party = {
    ...{ role: 'customer', givenName, familyName },
    phone: known.phone(String(index + 10)),
    email: `${wordsOf(`${givenName} ${familyName}`).join('.').replace('ı', 'i')}@example.org`,
  };
  const place: Place = {
    ...{ role: 'installationAddress', country, postcode, city, streetNr },
    streetName: known.streets[index % known.streets.length],
    ...known.keys(town, index, streetNr),
  };
  return {
    relatedParty: [customer],
    productOrderItem: [{ id: '1', action: 'add', productOffering: { id: offerId }, product: { place: [place] } }],
  };
}
