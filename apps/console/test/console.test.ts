import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useHarness } from '../../gateway/test/support/harness.js';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
const skipped = !executablePath && process.env.REQUIRE_BROWSER !== '1';
if (skipped) process.stderr.write('Skipping the console’s browser tests: no Chromium on PATH or in CHROMIUM_PATH.\n');

describe.skipIf(skipped)('the console', () => {
  const gateway = useHarness();
  let browser: Browser;
  beforeAll(async () => {
    if (!executablePath) throw new Error('REQUIRE_BROWSER=1, but there is no Chromium on PATH or in CHROMIUM_PATH.');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  /** Signs in at a deep link. A script error or a breach of the Content-Security-Policy fails the test. */
  async function open(path: string, role = 'operator', colorScheme: 'light' | 'dark' = 'light') {
    const page = await browser.newPage({ colorScheme });
    const faults: string[] = [];
    page.setDefaultTimeout(15_000);
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${gateway.url}/console${path}`);
    await page.getByLabel('API key').fill(`${role}-key`);
    await page.keyboard.press('Enter');
    await page.getByRole('navigation').waitFor();
    return { page, press: (name: string) => page.getByRole('button', { name, exact: true }).click() };
  }

  it('places an order from the catalogue', async () => {
    const { page, press } = await open('/new');
    await page.getByLabel('Provider', { exact: true }).selectOption('united-way');
    const form = {
      'Given name': 'Camille',
      'Family name': 'Exemple',
      Phone: '+33145678901',
      Email: 'c@example.org',
      'Address key': 'IMB/33063/X/04AB',
      Building: 'A',
      Staircase: '_NA_',
      Floor: '0',
    };
    for (const [label, value] of Object.entries(form)) await page.getByLabel(label).fill(value);
    await press('Place order');
    await page.waitForURL(/orders\/\w+/);
    expect(gateway.copies(await gateway.until({ id: page.url().split('/').at(-1)! }, 'completed'))).toHaveLength(1);
  });

  it('answers a cost estimate, which a viewer cannot', async () => {
    const order = await gateway.play('opl', 'cost-estimate', { requiredAction: [{ kind: 'costEstimate' }] });
    const viewer = await open(`/orders/${order.id}`, 'viewer');
    await viewer.page.getByText('Cost estimate', { exact: true }).waitFor();
    await viewer.page.waitForLoadState('networkidle');
    expect(await viewer.page.locator('main button').count()).toBe(0);
    const { press } = await open(`/orders/${order.id}`);
    await press('Accept');
    await press('Confirm');
    await gateway.until(order, 'completed');
  });

  it('resolves an unknown outcome', async () => {
    const order = await gateway.play('opl', 'lost-reply', { providerOrder: { submission: 'unknown' } });
    const { page, press } = await open(`/orders/${order.id}`);
    const { id } = gateway.copies(order)[0];
    await press('Link to the provider’s order');
    await page.getByLabel('Provider’s order id').fill(id);
    await press('Confirm');
    await expect
      .poll(async () => (await gateway.order(order.id)).providerOrder)
      .toMatchObject({ id, submission: 'confirmed' });
  });

  it('finds an order by name, exports it, reschedules it and cancels another', async () => {
    const body = gateway.example('opl', 'failed-visit');
    body.relatedParty[0].familyName = 'Szukana';
    const order = await gateway.until(await gateway.place(body), { requiredAction: [{ kind: 'appointment' }] });
    const { page, press } = await open('/orders');
    await page.getByLabel('Search').fill('szukana');
    await page.waitForURL(/q=szukana/);
    const [download] = await Promise.all([page.waitForEvent('download'), press('Export CSV')]);
    expect(readFileSync(await download.path(), 'utf8').match(/CRM-[\w-]+/g)).toEqual([order.externalId]);

    await page.getByRole('link', { name: order.externalId }).click();
    await press('Reschedule');
    await page.getByLabel('Appointment id').fill('55507777');
    await press('Confirm');
    await gateway.until(order, 'completed');

    const slow = await gateway.play('united-way', 'slow', 'inProgress');
    await page.goto(`${gateway.url}/console/orders/${slow.id}`);
    await press('Cancel order');
    await press('Confirm');
    await gateway.until(slow, 'cancelled');
  });

  it('shows markup in a note as text', async () => {
    const text = '<img src=x onerror=alert(1)>';
    const { id } = await gateway.place({ ...gateway.example('opl'), note: [{ text }] });
    const { page } = await open(`/orders/${id}`);
    await page.getByText(text, { exact: true }).waitFor();
    expect(await page.locator('img').count()).toBe(0);
  });

  it.each(['light', 'dark'] as const)('has no serious accessibility fault in %s', async (scheme) => {
    const { id } = await gateway.play('opl', 'cost-estimate', 'pending');
    const { page } = await open('', 'operator', scheme);
    const faults: string[] = [];
    for (const path of ['', '/orders', `/orders/${id}`, '/new', '/products', '/subscribers']) {
      await page.goto(`${gateway.url}/console${path}`, { waitUntil: 'networkidle' });
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
      for (const rule of violations.filter(({ impact }) => impact === 'serious' || impact === 'critical'))
        faults.push(`${path} ${rule.id} ${rule.nodes[0]!.html}`);
    }
    expect(faults).toEqual([]);
  });
});
