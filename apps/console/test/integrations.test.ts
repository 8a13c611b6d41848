import { expect, it } from 'vitest';
import { API } from '../../gateway/test/support/harness.js';
import { listen } from '../../gateway/test/support/listener.js';
import { describeConsole } from './support/browser.js';

describeConsole('providers and integrations', ({ gateway, open, order }) => {
  it('pauses a provider, says so on the order that waits, and resumes it', async () => {
    const clerk = await open('/providers');
    const card = clerk.page.getByRole('region', { name: 'FIT' });
    await clerk.press('Pause', card);
    await clerk.confirm('Pause sending');
    const waiting = await order('fit', 'Pause', 'extra-attributes', { providerOrder: { submission: 'queued' } });
    await clerk.sees(/Paused[^]*1, the oldest[^]*operator/, card);
    await clerk.go(`/orders/${waiting.id}`);
    await clerk.sees('The order leaves as soon as sending to FIT is resumed.');
    expect(gateway.copies(waiting)).toEqual([]);

    await clerk.go('/providers?provider=fit');
    await clerk.press('Resume', card);
    await clerk.confirm('Resume sending');
    await gateway.until(waiting, 'completed');
    await clerk.sees('constructionSection');
  });

  it('shows a contradicted assumption with its remedy and order, and records an answer', async () => {
    gateway.simulator('opl').deviate(['phone-attribute']);
    const refused = await gateway.play('opl', '', 'rejected');
    gateway.simulator('opl').deviate([]);
    const clerk = await open('/providers?provider=opl');
    await clerk.sees('1 contradicted', clerk.page.getByRole('region', { name: 'OPL' }));
    const row = (id: string) => clerk.page.getByRole('row').filter({ hasText: id });
    await clerk.sees(/phoneNumber[^]*Contradicted/, row('phone-attribute'));

    await clerk.press('Record the answer', row('name-length'));
    await clerk.dialog.getByLabel('The provider says').selectOption('true');
    await clerk.dialog.getByLabel('What was said').fill('By phone');
    await clerk.confirm('Record');
    await clerk.sees(/Confirmed[^]*By phone/, row('name-length'));
    expect(await row('phone-attribute').getByRole('link').getAttribute('href')).toContain(refused.id);
  });

  it('shows a notification that cannot be read, and replays it', async () => {
    await gateway.notify('opl', { eventId: 'odd-1', eventType: 'TeleportNotification' });
    const clerk = await open('/');
    await clerk.press('List them');
    await clerk.sees(/Teleport[^]*Not understood/);
    await clerk.press('Content');
    await clerk.sees('"odd-1"', clerk.dialog);
    await clerk.press('Close');
    await clerk.press('Replay all 1');
    await clerk.confirm('Replay');
    await expect
      .poll(() => gateway.sql("SELECT tries FROM notification WHERE status = 'unreadable'"))
      .toEqual([{ tries: 2 }]);
  });

  it('adds a subscriber, filters its deliveries and replays them in bulk', async () => {
    const crm = await listen();
    const clerk = await open('/subscribers');
    await clerk.press('Add a subscriber');
    await clerk.fill({ 'Address to post events to': crm.url, 'Only these events': 'state=inProgres' });
    await clerk.press('Add');
    await expect.poll(() => clerk.noteAt('Only these events')).toContain('Did you mean "inProgress"?');
    await clerk.fill({ 'Only these events': 'eventType=ProductOrderCreateEvent' });
    await clerk.press('Add');
    await clerk.sees('whsec_', clerk.dialog);
    await clerk.press('Close');
    const [lost] = [await order('opl', 'Zgubiona', '', 'completed'), await order('opl', 'Druga', '', 'completed')];
    await expect.poll(() => gateway.sql("SELECT FROM delivery WHERE status = 'delivered'")).toHaveLength(2);
    await gateway.sql("UPDATE delivery SET status = 'failed' WHERE order_id = $1", [lost.id]);

    await clerk.press(crm.url);
    await clerk.fill({ Status: 'failed' });
    await expect.poll(() => clerk.page.locator('tbody tr a').allInnerTexts()).toEqual(['Łucja Zgubiona']);
    await clerk.press('Replay all 1 given up');
    await clerk.confirm('Replay');
    await clerk.sees('No delivery matches');
    await expect.poll(() => crm.taken.map(({ event }) => event.productOrder.id).at(2)).toBe(lost.id);

    await clerk.fill({ Status: 'delivered' });
    await expect.poll(() => clerk.row('Delivered').count()).toBe(2);
    await clerk.fill({ 'Select all on this page': true });
    await clerk.press('Replay 2 selected');
    await clerk.confirm('Replay');
    await expect.poll(() => crm.taken).toHaveLength(5);

    await clerk.press('Remove');
    await clerk.confirm('Remove the subscriber');
    expect(await gateway.get(`${API}/hub`)).toEqual([]);
  });
});
