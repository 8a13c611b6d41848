import axe from 'axe-core';
import { beforeAll, expect, it } from 'vitest';
import { fillDesk } from '../../gateway/src/commands/sandbox/fill-desk.js';
import { SandboxClient } from '../../gateway/src/commands/sandbox/sandbox-client.js';
import { API, eventually } from '../../gateway/test/support/harness.js';
import { describeConsole, type Clerk } from './support/browser.js';

describeConsole('the sandbox’s desk', ({ gateway, open }) => {
  const orderOf = async (query: string) => `/orders/${(await gateway.get(`/gateway/v1/orders?${query}`))[0].id}`;

  beforeAll(async () => {
    expect(
      await fillDesk(gateway.gateway.app, gateway.sandbox, new SandboxClient(gateway.url, 'operator-key')),
    ).toEqual([]);
    const settled = { question: 10, leaving: 3, refused: 4, late: 4, attention: 3 };
    await eventually(async () => expect(await gateway.get('/gateway/v1/inbox/counts')).toEqual(settled));
  });

  it('has reports in days', async () => {
    const clerk = await open('/reports?provider=opl');
    await clerk.sees(/Late now\s+2[^]*Mean time to complete\s+21\.8 days/);
    await clerk.sees(/The speed is not available at this address \(code 1011\)\.\s+OPL\s+2/);
    await expect.poll(() => clerk.page.locator('.recharts-bar-rectangle path').count()).toBeGreaterThan(3);
    await clerk.press('See the late orders');
    await clerk.sees(/2 orders[^]*days late/);
  });

  it('is worked by keyboard: a dialog takes the focus, and gives it back', async () => {
    const clerk = await open(await orderOf('provider=fit&state=inProgress'));
    const { keyboard } = clerk.page;
    const focused = () => clerk.page.evaluate<string>('document.activeElement.innerText');
    await clerk.sees('Send information');
    for (let presses = 0; (await focused()) !== 'Send information' && presses < 30; presses++)
      await keyboard.press('Tab');
    await keyboard.press('Enter');
    await clerk.dialog.locator('form').waitFor();
    await expect
      .poll(() => clerk.dialog.evaluate((dialog) => dialog.contains(dialog.ownerDocument.activeElement)))
      .toBe(true);
    await keyboard.press('Escape');
    await expect.poll(focused).toBe('Send information');
  });

  it('doubts a link to a number that the provider has for another customer', async () => {
    const [stray] = await gateway.get('/gateway/v1/notifications?status=unmatched');
    const { providerOrderId } = await gateway.get(`/gateway/v1/notifications/${stray.id}/order`);
    const clerk = await open('/?kind=attention');
    await clerk.press('The provider has it', clerk.row('Mróz'));
    await clerk.fill({ 'Provider’s order number': providerOrderId });
    await clerk.press('Link');
    await expect
      .poll(() => clerk.noteAt('Provider’s order number'))
      .toContain('OPL has this number for Natalia Urbańska');
    expect(await gateway.get(`/gateway/v1/orders?providerOrder.id=${providerOrderId}`)).toEqual([]);
  });

  it('adopts the order that a stray notification is about, with nothing to retype', async () => {
    const clerk = await open('/?kind=attention');
    await clerk.press('See whose it is');
    await clerk.sees(/Customer\s+Natalia Urbańska/, clerk.dialog);
    await clerk.press('Adopt this order');
    await clerk.sees('The order passes the rules');
    await clerk.press('Adopt order');
    await gateway.until(await clerk.shownOrder(), { state: 'inProgress', relatedParty: [{ familyName: 'Urbańska' }] });
  });

  it.each([
    ['light', 1280],
    ['dark', 390],
  ] as const)(
    'has no serious accessibility fault and no sideways scrolling, %s at %i px',
    { timeout: 240_000 },
    async (colorScheme, width) => {
      const [line] = await gateway.get('/gateway/v1/lines?provider=opl&q=wrobel');
      const [subscriber] = await gateway.get(`${API}/hub`);
      const rejected = await orderOf('provider=fit&state=rejected');
      const pages: [path: string, shows: string, then?: (clerk: Clerk) => Promise<unknown>][] = [
        ['/', 'Cost estimate'],
        [
          '/',
          'Cost estimate',
          (clerk) =>
            clerk
              .press(/^Search by/)
              .then(() => clerk.dialog.getByRole('textbox').fill('ma'))
              .then(() => clerk.sees('In service', clerk.dialog)),
        ],
        ['/orders', 'Waits for'],
        [await orderOf('q=haas'), 'did not go through'],
        [
          await orderOf('q=seidel'),
          'New visit',
          (clerk) => clerk.press('Reschedule').then(() => clerk.sees('New date', clerk.dialog)),
        ],
        [`${rejected}?tab=exchanges`, 'The provider sent'],
        [`${rejected}/again`, 'passes the rules'],
        ['/new', 'TERYT', (clerk) => clerk.press('Place order')],
        ['/lines', 'In service'],
        [`/lines/opl?id=${line.id}`, 'New line'],
        ['/lines/import', 'Spreadsheet'],
        ['/providers', 'Times seen'],
        ['/notifications', 'Applied'],
        ['/subscribers', 'Working'],
        [`/subscribers/${subscriber.id}`, 'Tries'],
        ['/reports', 'code 1011'],
      ];
      const clerk = await open('/', { colorScheme, viewport: { width, height: 800 } });
      const faults: string[] = [];
      for (const [path, shows, then] of pages) {
        await clerk.go(path);
        await clerk.sees(shows, clerk.page.getByRole('main'));
        await then?.(clerk);
        await clerk.page.evaluate(axe.source);
        // Every rule still runs. The option only spares axe from describing each element that passes.
        const { violations } = await clerk.page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ['violations'] })`);
        for (const rule of violations.filter(({ impact }) => impact === 'serious' || impact === 'critical'))
          faults.push(`${path} ${rule.id} ${rule.nodes[0]!.html}`);
        if ((await clerk.page.evaluate<number>('document.documentElement.scrollWidth')) > width)
          faults.push(`${path} is too wide`);
      }
      expect(faults).toEqual([]);
    },
  );
});
