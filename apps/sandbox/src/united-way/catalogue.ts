export const CONTRACT = 'GOC40140084001';
export const ACCESS = 'O40140084001';
export const ONT = 'O40140084004';

const GTR = 'O40140084002';
const PLAY = 'OC40140084001';
const SPEED = 'FONC40140084004';
const GTR_TYPE = 'FONC40140084009';

/** Regional, national and overseas: an access relies on a product of one of them, bought beforehand. */
export const COLLECT_OFFERINGS = ['O40160084003', 'O40160085001', 'O40160086001'];

interface Offering {
  name: string;
  bundledBy?: string;
  /** Only atomic offers have them. */
  characteristics?: readonly string[];
  mandatory?: string;
  commitment?: { name: string; months: number };
}

export const OFFERINGS = new Map<string, Offering>([
  [CONTRACT, { name: 'FTTH Access' }],
  [PLAY, { name: 'FTTH Access', bundledBy: CONTRACT }],
  ['GO40140084001', { name: 'Caractéristiques principales', bundledBy: PLAY }],
  ['GO40140084002', { name: 'Point de livraison sur site client final', bundledBy: PLAY }],
  ['GO40140084003', { name: 'Interface de livraison sur site client final', bundledBy: PLAY }],
  ['GO40140084004', { name: 'Intervention', bundledBy: PLAY }],
  [
    ACCESS,
    { name: 'Accès', bundledBy: 'GO40140084001', characteristics: [SPEED, 'FONC40140084005'], mandatory: SPEED },
  ],
  [
    GTR,
    {
      name: 'GTR',
      bundledBy: 'GO40140084001',
      characteristics: [GTR_TYPE],
      mandatory: GTR_TYPE,
      commitment: { name: 'Garantie de Temps de Rétablissement', months: 12 },
    },
  ],
  [
    'O40140084008',
    {
      name: 'Raccordement',
      bundledBy: 'GO40140084002',
      characteristics: ['FONC40140084010', 'FONC40140084008', 'FONC40140084003', 'FONC40140084011'],
    },
  ],
  [ONT, { name: 'ONT', bundledBy: 'GO40140084003', characteristics: ['FONC40140084015', 'FONC40140084014'] }],
  [
    'O40140084005',
    { name: 'Intervention', bundledBy: 'GO40140084004', characteristics: ['FONC40140084007', 'FONC40990080002'] },
  ],
]);

/** The PTO reference. Every other characteristic is a choice. */
export const FREE_TEXT = 'FONC40140084011';

const SPEEDS = new Map([
  ['VF0000140140084004', '300M/300M'],
  ['VF0000240140084004', '400M/1000M'],
  ['VF0000440140084004', '800M/1000M'],
]);

/** Only the speeds are listed. Any other choice is known by its id: VF, five digits, its characteristic's number. */
export function isChoiceOf(characteristicId: string, choice: { id: string; name?: string }): boolean {
  if (characteristicId === SPEED) {
    return SPEEDS.has(choice.id) && (choice.name === undefined || choice.name === SPEEDS.get(choice.id));
  }
  return choice.id.replace(/^VF\d{5}/, 'FONC') === characteristicId && choice.id !== characteristicId;
}

/** The catalogue's modifications: the offering that each acts on, and how. */
export const MODIFICATIONS = new Map([
  ['speedCosModification', { offering: ACCESS, actions: ['modify'] }],
  ['gtrModification', { offering: GTR, actions: ['add', 'modify', 'delete'] }],
]);

export const SPECIFICATIONS = ['Acquisition', 'Termination', ...MODIFICATIONS.keys()];

export const PRODUCT_ROLES = ['operatorInterlocutor', 'operatorDeliveryDriver', 'deliveryWorkOrder'];
