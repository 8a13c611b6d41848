export type Kind = 'access' | 'broadband' | 'terminal' | 'injector' | 'cpe' | 'stb' | 'task';

interface Specification {
  /** Every id the documents use for it, misspellings included. The first is the one OPL reports. */
  ids: [string, ...string[]];
  offerings: [string, ...string[]];
  type: 'PRODUCT' | 'VLAN_BROADBAND' | 'DEVICE' | 'EQUIPMENT' | 'TASK';
  /** The characteristic without which it cannot be added. */
  needs?: string;
}

export const CATALOGUE: Record<Kind, Specification> = {
  access: { ids: ['ACCESS'], offerings: ['ACCESS'], type: 'PRODUCT', needs: 'technology' },
  broadband: {
    ids: ['BITSTREAML2', 'BISTREAML2', 'DATA', 'DATA2'],
    offerings: ['BITSTREAML2_KOM_2016_K1', 'BITSTREAML2', 'BISTREAML2', 'DATA', 'DATA2'],
    type: 'VLAN_BROADBAND',
    needs: 'serviceOption',
  },
  terminal: { ids: ['ACCESS_TERMINAL'], offerings: ['ACCESS_TERMINAL'], type: 'DEVICE' },
  injector: { ids: ['POE_INJECTOR'], offerings: ['POE_INJECTOR'], type: 'DEVICE' },
  cpe: { ids: ['CPE'], offerings: ['CPE'], type: 'EQUIPMENT', needs: 'modelCode' },
  stb: { ids: ['STB'], offerings: ['STB'], type: 'EQUIPMENT', needs: 'modelCode' },
  task: { ids: ['ADDITIONALTASK'], offerings: ['ADDITIONALTASK'], type: 'TASK', needs: 'taskTypeId' },
};

export const SPEEDS = ['300M/50M', '600M/100M', '1G/300M'];

/** The CPE with a built-in ONT. */
export const COMBO_MODEL = 'HMOTMPLPREMIUM2.0';

/** Operators go by their number in the regulator's (UKE) register. */
export const BUYER = '4';
export const RIVAL = '77';

const KINDS = Object.keys(CATALOGUE) as Kind[];

export const OFFERINGS = KINDS.flatMap((kind) => CATALOGUE[kind].offerings);

export function kindOfOffering(id: string): Kind | undefined {
  return KINDS.find((kind) => CATALOGUE[kind].offerings.includes(id));
}

export function kindOfSpecification(id: string): Kind | undefined {
  return KINDS.find((kind) => CATALOGUE[kind].ids.includes(id));
}

export function isService(kind: Kind | undefined): boolean {
  return kind === 'access' || kind === 'broadband';
}

export function isHardware(kind: Kind | undefined): boolean {
  return kind !== undefined && ['DEVICE', 'EQUIPMENT'].includes(CATALOGUE[kind].type);
}
