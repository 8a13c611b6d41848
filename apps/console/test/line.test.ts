import { expect, it } from 'vitest';
import { describeConsole, inDays } from './support/browser.js';

describeConsole('a line’s page', ({ open, order }) => {
  async function openLineOf(familyName: string, role?: string) {
    const { productOrderItem } = await order('united-way', familyName, '', 'completed');
    return open(`/lines/united-way?id=${productOrderItem[0].product.id}`, { role });
  }

  it('records that the line ended elsewhere, and shows that in its history', async () => {
    const clerk = await openLineOf('Lefèvre');
    const history = clerk.page.getByRole('table', { name: 'History of this line' });
    await clerk.sees(/Order\s+By operator\s+The line was added, on fibre-300/, history);

    await clerk.press('It ended elsewhere');
    await clerk.fill({ 'Ended on': inDays(30), 'How we know': 'The provider’s invoice stops.' });
    await clerk.press('Record its end');
    await expect.poll(() => clerk.noteAt('Ended on')).toMatch(/still to come/);

    await clerk.fill({ 'Ended on': new Date().toLocaleDateString('en-CA', { timeZone: 'Europe/Paris' }) });
    await clerk.confirm('Record its end');
    await clerk.sees(/Correction[^]*The provider’s invoice stops\.\s+The line has ended\./, history);
    expect(await clerk.page.getByRole('button', { name: /It ended elsewhere|Terminate/ }).count()).toBe(0);
  });

  it('takes a French termination for a later day, and other orders while that waits', async () => {
    const clerk = await openLineOf('Marchand');
    await clerk.press('Terminate');
    await clerk.fill({ 'Wanted on': inDays(90) });
    await clerk.sees('The order passes the rules');
    await clerk.press('Terminate the line');
    await clerk.sees(/The order goes to United Way on .+ Until then it can be corrected or cancelled/);
    await clerk.press('Open the line');
    await clerk.sees(/Upgrade or change[^]*An order waits to leave: termination/);
  });

  it('shows a viewer the history, and no way to correct it', async () => {
    const clerk = await openLineOf('Girard', 'viewer');
    await clerk.sees('The line was added');
    expect(await clerk.page.getByRole('button', { name: 'It ended elsewhere' }).count()).toBe(0);
  });
});
