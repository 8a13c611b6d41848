import { expect, it } from 'vitest';
import { API } from '../../gateway/test/support/harness.js';
import { describeConsole, inDays } from './support/browser.js';

const GERMAN = {
  'Family name': 'Neumann',
  Phone: '0341 1234567',
  Street: 'Ringweg',
  'House number': '4',
  Postcode: '04109',
  Town: 'Leipzig',
};

describeConsole('ordering', ({ gateway, open, order }) => {
  it('marks what each country needs, and places a French order', async () => {
    const clerk = await open('/new', { role: 'crm' });
    const required = () => clerk.page.locator('label:has(span[aria-hidden])').allInnerTexts();
    await expect.poll(required).toEqual(['Family name *', 'Phone *', 'TERYT key *']);
    await clerk.fill({ 'Family name': 'Nouveau', 'Country and provider': 'united-way' });
    await expect.poll(required).toEqual(['Family name *', 'Building code *', 'Building *', 'Staircase *', 'Floor *']);

    await clerk.press('Place order');
    await expect.poll(() => clerk.noteAt('Floor')).toContain('Fill this in');
    await clerk.fill({
      'Building code': 'IMB/33063/X/04AB',
      Building: 'A',
      Staircase: '_NA_',
      Floor: '0',
      Postcode: '330',
    });
    await expect.poll(() => clerk.noteAt('Postcode')).toContain('five digits');
    await clerk.fill({ Postcode: '33000', 'A guaranteed repair time': true });
    await clerk.sees('The order passes the rules of United Way');
    await clerk.press('Place order');
    const placed = await gateway.until(await clerk.shownOrder(), 'completed');
    expect(placed.relatedParty[0].familyName).toBe('Nouveau');
    await clerk.press('New order');
    await clerk.sees('TERYT');
    expect(await clerk.page.getByText('Begun, and not placed yet').count()).toBe(0);
    expect(gateway.copies(placed).map(({ body }) => JSON.stringify(body))).toEqual([
      expect.stringContaining('O40140084002'),
    ]);
  });

  it('places a switch, but not past a warning that has not been shown', async () => {
    const clerk = await open('/new?provider=fit&type=switch');
    await clerk.sees('Provider change agreement');
    await clerk.fill({ ...GERMAN, 'Wanted on': inDays(-3) });
    // No pause for the preview comes between the last letter and the button.
    await (await clerk.field('Provider change agreement')).fill('DEU.EXISP.V000000042');
    await clerk.page.locator('form').evaluate((form: any) => form.requestSubmit());
    await clerk.sees(/Check this first\s+Wanted on: .*past[^]*Place order anyway/);
    expect(await gateway.get(`${API}/productOrder?orderType=switch`)).toEqual([]);

    await clerk.fill({ 'Wanted on': inDays(30) });
    await clerk.sees('The order passes the rules');
    await clerk.press('Place order');
    const placed = await gateway.until(await clerk.shownOrder(), { orderType: 'switch', state: 'completed' });
    expect(gateway.copies(placed)[0].body.agreement).toContainEqual(
      expect.objectContaining({ businessId: 'DEU.EXISP.V000000042' }),
    );
  });

  it('orders once when the answer is lost and the button is pressed again', async () => {
    const clerk = await open('/new?provider=fit');
    await clerk.sees('House number');
    await clerk.fill({ ...GERMAN, 'Family name': 'Einmal', 'House number': '71', 'Sandbox story': '[sandbox:slow]' });
    await clerk.sees('The order passes the rules');
    await clerk.page.route('**/v4/productOrder', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await clerk.press('Place order');
    await clerk.sees('cannot be reached');
    await clerk.press(/^Place order/);
    const { id } = await clerk.shownOrder();
    expect(await gateway.get(`${API}/productOrder?q=Einmal&fields=none`)).toMatchObject([{ id }]);

    await clerk.go('/new?provider=fit');
    await clerk.sees('House number');
    await clerk.fill({ ...GERMAN, 'Family name': 'Zweimal', 'House number': '71' });
    await clerk.sees(`Order …${id.slice(-6)} is for a new line at the same address, and is still open.`);
    expect(await clerk.page.getByRole('link', { name: id.slice(-6) }).getAttribute('href')).toContain(`/orders/${id}`);
  });

  it('keeps a half-typed order through another call, apart from that caller’s', async () => {
    const clerk = await open('/new?provider=fit');
    const typed = async () => (await clerk.field('Family name')).inputValue();
    await clerk.sees('House number');
    await (await clerk.field('Family name')).pressSequentially('Erster');
    await clerk.press('New order');
    await clerk.sees(/Go on with Erster[^]*TERYT/);
    expect(await typed()).toBe('');
    await clerk.fill({ 'Family name': 'Druga' });
    await clerk.press('Inbox');
    await clerk.page.goBack();
    await expect.poll(typed).toBe('Druga');
    await clerk.press('Go on with Erster');
    await clerk.sees('Letter or suffix');
    await clerk.page.reload();
    await expect.poll(typed).toBe('Erster');
    await clerk.press('Discard Druga');
    await clerk.page.getByText('Begun, and not placed yet').waitFor({ state: 'detached' });
  });

  it('draws and sends a field that it has never heard of', async () => {
    const clerk = await open('/');
    const field = {
      path: ['providerOptions', 'characteristics', 'nmoOption'],
      label: 'Fallback speed',
      section: 'Of its own',
      required: true,
      type: 'choice',
      choices: [{ value: '300M/50M', label: 'Slow' }],
    };
    await clerk.page.route('**/order-form?*', async (route) => {
      const form = await (await route.fetch()).json();
      await route.fulfill({ json: { ...form, fields: [...form.fields, field] } });
    });
    await clerk.press('New order');
    await clerk.sees('Of its own');
    await clerk.fill({
      'Family name': 'Czwarta',
      Phone: '221234567',
      'TERYT key': '0918123#04434#9#1',
      'Fallback speed': 'Slow',
    });
    await clerk.press('Place order');
    const placed = await gateway.until(await clerk.shownOrder(), 'completed');
    expect(gateway.copies(placed)[0].body.productOrderCharacteristic).toMatchObject([
      { name: 'nmoOption', value: '300M/50M' },
    ]);
  });

  it('adopts an order, which is never sent', async () => {
    const clerk = await open('/orders');
    await clerk.press('Adopt an order');
    await clerk.sees('TERYT key');
    const known = { 'Provider’s order number': '900100200', 'Placed on': inDays(-12) };
    await clerk.fill({ 'Family name': 'Starsza', Phone: '221234567', 'TERYT key': '0918123#04434#9#2', ...known });
    await clerk.press('Adopt order');
    const adopted = await gateway.order((await clerk.shownOrder()).id);
    expect(adopted).toMatchObject({
      providerOrder: { id: '900100200' },
      orderDate: expect.stringContaining(known['Placed on']),
    });
    expect(gateway.copies(adopted)).toEqual([]);
  });

  it.each(['opl', 'united-way', 'fit'])('finds a line at %s, upgrades it and terminates it', async (provider) => {
    const name = `Line${provider.replace('-', '')}`;
    const ended = { providerOrder: provider === 'fit' ? { state: 'closed' } : {}, state: 'completed' };
    await order(provider, name, '', ended);
    const clerk = await open(`/lines?q=${name}`, { role: 'crm' });
    await clerk.sees(/1 line[^]*Fibre 300\s+In service/);
    await clerk.row(name).getByRole('link').click();
    await clerk.sees(/Orders[^]*New line[^]*Completed[^]*Parts[^]*Technical data/);
    const linePage = clerk.page.url();

    await clerk.press('Upgrade or change');
    await clerk.sees('Choose another offer');
    await clerk.fill({ Offer: 'fibre-1000' });
    await clerk.sees('The order passes the rules');
    await clerk.press('Place order');
    await gateway.until(await clerk.shownOrder(), { ...ended, orderType: 'change' });
    await clerk.sees(new RegExp(`${name}[^]*Change: Fibre 1000`));

    await clerk.page.goto(linePage);
    await clerk.sees(/What\s+Fibre 1000/);
    await clerk.press('Terminate');
    await clerk.sees('The order passes the rules');
    await clerk.press('Terminate the line');
    await gateway.until(await clerk.shownOrder(), { orderType: 'terminate', state: 'completed' });
    await clerk.press('Open the line');
    await clerk.sees(/Ended[^]*Termination[^]*Change[^]*New line/);
  });

  it('imports a spreadsheet: faults by row, then a dry run, then the lines', async () => {
    const clerk = await open('/lines');
    await clerk.press('Import a spreadsheet');
    await clerk.fill({ 'Whose lines these are': 'fit' });
    const pick = (...rows: string[]) =>
      clerk.page.locator('input[type=file]').setInputFiles({
        name: 'lines.csv',
        mimeType: 'text/csv',
        buffer: Buffer.from(['productId;offer;name', ...rows].join('\r\n')),
      });
    const imported = () => gateway.get('/gateway/v1/lines?q=Altkunde');

    await pick('a/1;fibre-300;Anna Altkunde', 'a/2;fibre-30;Bernd Altkunde');
    await clerk.sees(/3\s+offer\s+This provider delivers no offer/, clerk.page.getByRole('table', { name: 'Faults' }));
    await pick('a/1;fibre-300;Anna Altkunde', 'a/2;Fibre 1000;Bernd Altkunde');
    await clerk.sees(/Nothing is stored yet\.\s+2 new/);
    expect(await imported()).toEqual([]);
    await clerk.press('Import 2 lines');
    await clerk.sees('2 lines imported');
    await clerk.press('See the lines');
    await clerk.press('Bernd Altkunde');
    await clerk.press('Forget');
    await clerk.confirm('Forget the line');
    expect(await imported()).toMatchObject([{ id: 'a/1' }]);
  });

  it('asks a provider about a line, and imports it', async () => {
    const clerk = await open('/lines');
    await clerk.press('Ask a provider');
    await clerk.fill({ 'Product id': '300100000010' });
    await clerk.press('Ask');
    await clerk.sees(/What the provider shows[^]*Ours/, clerk.dialog);
    await clerk.confirm('Import this line');
    await clerk.sees(/Parts[^]*300100000011/);
  });
});
