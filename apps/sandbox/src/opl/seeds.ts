import { BUYER, CATALOGUE, type Kind, RIVAL } from './catalogue.js';
import { findLine, install, type Line, newLine } from './lines.js';
import type { OplKit } from './order.js';

/**
 * Lines that predate every order. The id is that of the ACCESS product and also its linkId. The broadband service
 * has the next id, which is also its remoteId; then come the ONT and the CPE.
 */
const SEEDS: { id: number; owner: string; technology?: string; quirk?: Line['quirk'] }[] = [
  { id: 300100000010, owner: BUYER },
  { id: 300100000020, owner: RIVAL },
  { id: 300100000030, owner: RIVAL, quirk: 'listed' },
  { id: 300100000070, owner: RIVAL, technology: 'VDSL' },
  { id: 300100000080, owner: RIVAL, quirk: 'busy' },
];

export function seed(kit: OplKit): void {
  for (const { id, owner, technology = 'FTTH', quirk } of SEEDS) {
    if (findLine(kit, 'id', String(id))) continue;
    const line = Object.assign(newLine(kit, owner, `0918123#04434#${id % 100}#1`, String(id)), { quirk });
    const products: [Kind, Record<string, string>][] = [
      ['access', { technology }],
      ['broadband', { serviceOption: '300M/50M', classOfService: 'C3' }],
      ['terminal', {}],
      ['cpe', { modelCode: 'MODTMPLSTANDARD' }],
    ];
    for (const [offset, [kind, values]] of products.entries()) {
      install(kit, line, {
        id: String(id + offset),
        kind,
        offering: CATALOGUE[kind].offerings[0],
        specification: CATALOGUE[kind].ids[0],
        startDate: '2021-06-14T10:30:00.000Z',
        characteristic: Object.entries(values).map(([name, value]) => ({
          '@type': 'ProductCharacteristic',
          name,
          value,
        })),
      });
    }
  }
}
