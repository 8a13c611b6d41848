import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { parse } from 'yaml';

/** OPL wants a document with every order that installs a router or a set-top box. */
export const WITH_DOCUMENT = { providerOptions: { documents: ['7002'] } };

const part = (id: string, kind: string, reliesOn?: string, values: object = {}, more: object = {}) => ({
  ...{ id, offering: kind, specification: kind, reliesOn },
  characteristics: Object.entries(values).map(([name, value]) => ({ name, value })),
  ...more,
});

const withRouter = (serviceOption: string, modelCode: string) => ({
  name: `Home ${serviceOption}`,
  options: { tv: { description: 'A set-top box' }, secondTv: { description: 'A second box' } },
  providers: {
    opl: {
      providerOptions: { documents: ['7001'] },
      items: [
        part('line', 'ACCESS', undefined, { technology: 'FTTH' }),
        part(
          'data',
          'BITSTREAML2',
          'line',
          { serviceOption, classOfService: 'C3' },
          { offering: 'BITSTREAML2_KOM_2016_K1' },
        ),
        part('terminal', 'ACCESS_TERMINAL', 'line'),
        part('router', 'CPE', 'data', { modelCode }),
        part('box', 'STB', 'data', { modelCode: 'TV-1' }, { when: 'tv' }),
        part('secondBox', 'STB', 'data', { modelCode: 'TV-1' }, { when: 'secondTv' }),
      ],
    },
  },
});

/**
 * The path of the sandbox's catalogue with two more Polish offers, `home-basic` and `home-plus`, which have a router and
 * optional set-top boxes. `edit` may change its offers further. Call it outside a test: the file goes with the suite.
 */
export function catalogWithDevices(edit: (offers: any) => unknown = () => undefined): string {
  const catalog = parse(readFileSync(join(import.meta.dirname, '../../../sandbox/catalog.yaml'), 'utf8'));
  catalog.offers['home-basic'] = withRouter('300M/50M', 'R-300');
  catalog.offers['home-plus'] = withRouter('600M/100M', 'R-600');
  edit(catalog.offers);
  const file = join(tmpdir(), `order-gateway-test-${randomUUID()}.yaml`);
  writeFileSync(file, JSON.stringify(catalog));
  afterAll(() => rmSync(file));
  return file;
}
