import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, expect, it } from 'vitest';
import { readTable } from '#spreadsheet';
import { ASKED, describeConsole } from './support/browser.js';

describeConsole('finding orders', ({ open, order }) => {
  let polish: any, french: any, german: any;
  beforeAll(async () => {
    polish = await order('opl', 'Żółć', 'cost-estimate', ASKED, {
      externalId: '007',
      requestedCompletionDate: '2031-03-05T23:30:00+01:00',
    });
    german = await order('fit', 'Müller', 'slow', 'inProgress', {
      externalId: '=1+1_x000D_',
      requestedCompletionDate: '2031-02-04',
    });
    french = await order('united-way', 'Lefèvre', '', 'completed');
  });

  it('finds an order or a line from any page, by keyboard alone', async () => {
    const clerk = await open('/providers');
    const { keyboard } = clerk.page;
    const search = async (key: string, text: string) => {
      await clerk.dialog.waitFor({ state: 'detached' });
      await keyboard.press(key);
      await expect.poll(() => clerk.page.locator(':focus').getAttribute('aria-label')).toBe('Search orders and lines');
      await keyboard.type(text);
    };
    await clerk.sees('The wholesalers');
    let last = '';
    for (const [key, text, { id }] of [
      ['/', 'zolc', polish],
      ['Control+k', '0341 1234567', german],
      ['/', french.providerOrder.id, french],
      ['/', 'gartenstr 8', german],
    ]) {
      await search(key, text);
      await keyboard.press('Enter');
      expect((last = (await clerk.shownOrder(last)).id)).toBe(id);
    }

    await search('/', 'lefevre');
    await clerk.sees(/Completed[^]*In service/, clerk.dialog);
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await keyboard.press(key);
    await clerk.page.waitForURL(/lines\/united-way/);
    await search('/', 'nobody');
    await clerk.sees('No order or line matches', clerk.dialog);
  });

  it('keeps filters and sorting in the URL', async () => {
    const clerk = await open('/orders');
    const customers = () => clerk.page.locator('tbody tr a').allInnerTexts();
    await clerk.sees(
      /Łucja Żółć\s+007\s+0918123#04434#7#12\s+OPL\s+Fibre 300\s+New line\s+Waiting\s+5 Mar 2031\s+Us: cost estimate/,
    );
    await clerk.press('Open');
    await clerk.press('Due');
    await expect.poll(customers).toEqual(['Erika Müller', 'Łucja Żółć']);
    await clerk.press('Due');
    await clerk.page.reload();
    await expect.poll(customers).toEqual(['Łucja Żółć', 'Erika Müller']);
    await clerk.fill({ Provider: 'fit' });
    await expect.poll(customers).toEqual(['Erika Müller']);
    expect(new URL(clerk.page.url()).search).toBe('?view=open&sort=-dueDate&provider=fit');
    await clerk.press('Erika Müller');
    await clerk.press('← Orders');
    await expect.poll(customers).toEqual(['Erika Müller']);
    await clerk.page.evaluate('history.go(-3)');
    await expect.poll(customers).toHaveLength(2);
    await clerk.fill({ Find: 'nobody' });
    await clerk.press('Clear the filters');
    await expect.poll(customers).toHaveLength(3);
  });

  it('exports what is listed as a workbook in which text stays text', async () => {
    const clerk = await open('/orders?view=open&sort=dueDate', { role: 'viewer' });
    await clerk.sees('2 orders');
    const [download] = await Promise.all([clerk.page.waitForEvent('download'), clerk.press('Export to Excel')]);
    const bytes = readFileSync(await download.path());
    const { header, rows } = await readTable({ bytes, contentType: undefined, country: 'PL' }, ['Customer']);
    expect(
      rows.map(({ cells }) => Object.fromEntries(header.cells.map((title, index) => [title, cells[index]]))),
    ).toMatchObject([
      {
        Customer: 'Erika Müller',
        Address: 'Gartenstraße 8, 04109 Beispielstadt',
        Offer: 'Fibre 300',
        State: 'In progress',
        'CRM reference': '=1+1_x000D_',
      },
      { Customer: 'Łucja Żółć', Phone: '+48221234567', 'Waits for': 'Us: cost estimate', 'CRM reference': '007' },
    ]);
    const sheet = strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']!);
    expect(sheet).not.toContain('<f>');
    // 5 March 2031 is Excel's day 47912.
    expect(sheet).toMatch(/<c r="H3"[^>]*><v>47912<\/v>/);
  });
});
