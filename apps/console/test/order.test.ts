import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { API } from '../../gateway/test/support/harness.js';
import { ASKED, describeConsole, inDays } from './support/browser.js';

describeConsole('one order', ({ gateway, open, order }) => {
  const tasksOf = ({ id }: any) => gateway.get(`${API}/changeProductOrder?productOrder.id=${id}`);

  it.each([
    ['opl', 'Na anulowanie jest za późno'],
    ['united-way', '(gave no reason|went back to work)'],
    ['fit', 'Der Techniker ist bereits beauftragt'],
  ])('shows a cancellation that %s refuses as refused, in plain words', async (provider, reason) => {
    const placed = await order(provider, 'Refused', 'cancel-refused', 'inProgress');
    const clerk = await open(`/orders/${placed.id}`, { role: 'crm' });
    await clerk.sees(
      /Who\s+\S+ Refused\s+\+\d\d [^]*Where[^]*What\s+New line: Fibre 300[^]*When[^]*is to install the line/,
    );
    await clerk.press('Cancel order');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({ Reason: 'Moving house' });
    await clerk.confirm('Cancel order');

    await clerk.sees(
      new RegExp(`Cancellation refused[^]*${reason}[^]*The order goes on`),
      clerk.page.getByRole('alert').filter({ hasText: 'Cancellation refused' }),
    );
    await clerk.sees(/Moving house\s+Refused/, clerk.page.getByRole('table', { name: 'Requests' }));
    await clerk.sees(/The cancellation did not go through[^]*Cancellation entered by crm[^]*has the order/);
    expect(await clerk.page.getByRole('main').innerText()).not.toMatch(/\b[a-z]+[A-Z][a-z]|Changed:|[{}]/);

    await clerk.page.getByRole('tab', { name: 'Raw exchanges' }).click();
    await clerk.press(/^POST \/productOrder/);
    await clerk.sees(`"${placed.id}"`);
  });

  it('reschedules with a slot in the provider’s time, and refuses a date that is none', async () => {
    const placed = await order('fit', 'Termin', 'failed-visit', ASKED);
    const clerk = await open(`/orders/${placed.id}`);
    await clerk.press('Reschedule');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({
      'New date': '31.02.2031',
      'Technician’s visit from': '08:00',
      'Technician’s visit to': '12:00',
    });
    await clerk.press('Reschedule', clerk.dialog.locator('form'));
    await expect.poll(() => clerk.noteAt('New date')).toContain('This is no date');
    await clerk.fill({ 'New date': inDays(-2) });
    await expect.poll(() => clerk.noteAt('New date')).toContain('This day has passed');
    await clerk.fill({ 'New date': '8.7.2031' });
    await clerk.confirm('Reschedule');
    await gateway.until(placed, 'completed');
    const requestedTimeSlot = { startDateTime: '2031-07-08T06:00:00.000Z', endDateTime: '2031-07-08T10:00:00.000Z' };
    expect(await tasksOf(placed)).toMatchObject([{ requestedTimeSlot, requiredActionId: placed.requiredAction[0].id }]);
    await clerk.sees(/8 Jul 2031, 08:00–12:00\s+Granted/);
  });

  it('shows what a new date replaces, and no visit on a day that the order has left', async () => {
    const placed = await order('fit', 'Verschoben', 'slow', 'inProgress');
    const requestedTimeSlot = { startDateTime: '2031-03-26T13:00:00Z', endDateTime: '2031-03-26T15:00:00Z' };
    await gateway.until(await gateway.change(placed.id, 'reschedule', { requestedTimeSlot }), 'done');
    const clerk = await open(`/orders/${placed.id}`);
    const facts = clerk.page.getByRole('region', { name: 'From the provider' });
    await clerk.sees(/Confirmed visit\s+26 Mar 2031, 14:00–16:00/, facts);
    await clerk.press('Reschedule');
    await clerk.sees('This replaces the visit of 26 Mar 2031, 14:00–16:00', clerk.dialog);
    await clerk.fill({ 'New date': '7.4.2031' });
    await clerk.confirm('Reschedule');
    await clerk.sees('Expected 7 Apr 2031');
    await expect.poll(() => facts.innerText()).not.toContain('Confirmed visit');
  });

  it('sends documents to one provider and a contact to another', async () => {
    const polish = await order('opl', 'Dokument', 'missing-information', ASKED);
    const clerk = await open(`/orders/${polish.id}`);
    await clerk.press('Send information');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({ 'Document numbers': '8800456' });
    await clerk.confirm('Send information');
    await gateway.until(polish, 'completed');
    expect(await tasksOf(polish)).toMatchObject([{ providerOptions: { documents: ['8800456'] } }]);
    await clerk.sees(/Document numbers: 8800456\s+Taken/);

    const german = await order('fit', 'Kontakt', 'missing-information', ASKED);
    await clerk.go(`/orders/${german.id}`);
    await clerk.press('Send information');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({ 'Family name': 'Hausmeister', Phone: '12' });
    await clerk.press('Send information', clerk.dialog.locator('form'));
    await expect.poll(() => clerk.noteAt('Phone')).toContain('not a phone number');
    await clerk.fill({ Phone: '0341 9876543' });
    await clerk.confirm('Send information');
    await gateway.until(german, 'completed');
    await clerk.sees(/Contact on site\s+Hausmeister\s+\+49 341 9876543/);
  });

  it('amends an order in flight, and takes the option out again', async () => {
    const placed = await order('fit', 'Zusatz', 'slow', 'inProgress');
    const clerk = await open(`/orders/${placed.id}?tab=items`);
    const amend = async (values: Record<string, string>) => {
      await clerk.press('Amend');
      await clerk.dialog.locator('form').waitFor();
      await clerk.fill(values);
      await clerk.confirm('Amend');
    };
    await amend({ 'Add an option': 'A guaranteed repair time', 'Change the offer to': 'Fibre 1000' });
    await clerk.sees(
      /Add\s+In progress/,
      clerk.page.getByRole('table', { name: 'Items' }).getByRole('row').filter({ hasText: 'Expressentstörung' }),
    );
    await clerk.sees(/New line: Fibre 1000[^]*Change to FTTH 1000000\s+Add Expressentstörung\s+Granted/);
    await amend({ 'Take out': 'A guaranteed repair time' });
    await clerk.sees(/Expressentstörung[^]*Cancelled/, clerk.page.getByRole('table', { name: 'Items' }));

    // Ordered again, it is on the offer that the form shows, whatever the amendment did.
    await gateway.until(await gateway.cancel(placed.id), 'done');
    await clerk.press('Order again');
    await clerk.sees(/passes the rules|Check this first/);
    expect(await (await clerk.field('Offer')).inputValue()).toBe('fibre-300');
    await clerk.fill({ Offer: 'fibre-1000' });
    await expect.poll(() => clerk.page.getByLabel('The request').textContent()).toContain('FTTH 1000000');
  });

  it('orders again with the alternative and the date that a rejection gives', async () => {
    const rejected = await order('fit', 'Abgelehnt', 'reject', 'rejected');
    const clerk = await open(`/orders/${rejected.id}`);
    await clerk.sees(/FIT rejected the order[^]*It can deliver instead\s+FTTH 250000\s+Worth ordering again from/);
    await clerk.press('Order again');
    await clerk.sees(/passes the rules|Check this first/);
    expect(await (await clerk.field('Family name')).first().inputValue()).toBe('Abgelehnt');
    await clerk.press(/^Place order/);
    const again = await gateway.until(await clerk.shownOrder(rejected.id), 'completed');
    expect(again.requestedCompletionDate).toBe(rejected.providerDetails.earliestOrderRetry);
    expect(gateway.copies(again)[0].body.productOrderItem).toMatchObject([
      { productOffering: { name: 'FTTH 250000' } },
    ]);
    await clerk.go(`/orders/${rejected.id}`);
    await clerk.sees(/Ordered again on .*\s+That order is completed/);
    expect(await clerk.page.getByRole('link', { name: 'Order again' }).count()).toBe(0);
  });

  it('orders again at the address that the provider corrected', async () => {
    const placed = await order('fit', 'Umgezogen', 'slow', 'inProgress');
    const relatedPlace = [{ role: 'AlternateAddress', place: { streetNr: '8', streetNrSuffix: 'c' } }];
    await gateway.notify('fit', {
      eventId: randomUUID(),
      eventTime: new Date().toISOString(),
      eventType: 'ProductOrderStateChangeEvent',
      event: {
        productOrder: {
          id: placed.providerOrder.id,
          state: 'rejected',
          productOrderItem: [{ id: '1', product: { relatedPlace } }],
        },
      },
    });
    const clerk = await open(`/orders/${placed.id}`);
    await clerk.sees(/It knows the address as\s+Gartenstraße 8 c, 04109 Beispielstadt/);
    await clerk.press('Order again');
    await clerk.sees('with the address that the provider suggested');
    await expect.poll(async () => (await clerk.field('Letter or suffix')).inputValue()).toBe('c');
  });

  it('places the follow-up order that activates a line', async () => {
    const built = await order('fit', 'Folge', 'ready-for-activation', ASKED);
    const clerk = await open(`/orders/${built.id}`);
    await clerk.press('Place the follow-up');
    await clerk.sees(/passes the rules|Check this first/);
    await clerk.press(/^Place order/);
    const followUp = await gateway.until(await clerk.shownOrder(built.id), 'completed');
    expect(gateway.copies(followUp)[0].body.productOrderRelationship).toMatchObject([
      { productOrder: [{ id: built.providerOrder.id }] },
    ]);
    await gateway.until(built, { awaitsAnswer: false });
    await clerk.go(`/orders/${built.id}`);
    await clerk.sees('Followed up on');
  });

  it('corrects a link, records a final state with the line’s id, and erases the order', async () => {
    const placed = await order('opl', 'Ręczna', 'slow', 'inProgress');
    const clerk = await open(`/orders/${placed.id}`);
    await clerk.choose('Correct the link');
    await clerk.fill({ 'Provider’s order number': '777000111' });
    await clerk.confirm('Link');
    await gateway.until(placed, { providerOrder: { id: '777000111' } });

    await clerk.choose('Record a final state');
    await clerk.fill({ 'Final state': 'completed', 'Line (ACCESS)': '555000111' });
    await clerk.press('Record a final state', clerk.dialog.locator('form'));
    await expect.poll(() => clerk.noteAt('What the provider said')).toContain('Fill this in');
    await clerk.fill({ 'What the provider said': 'Done on Monday' });
    await clerk.confirm('Record a final state');
    await clerk.sees(/the line is installed[^]*Done on Monday[^]*Open the line/);

    await clerk.choose('Erase the order');
    await clerk.fill({ 'I know that this cannot be undone': true });
    await clerk.confirm('Erase for good');
    expect((await gateway.call('GET', `${API}/productOrder/${placed.id}`)).status).toBe(404);
  });

  it('corrects what the provider never got, and shows markup as text', async () => {
    const text = '<img src=x onerror=alert(1)>';
    const placed = await order('united-way', 'Fautte', 'slow', 'inProgress', { note: [{ text }] });
    const clerk = await open(`/orders/${placed.id}`, { role: 'crm' });
    await clerk.sees(text);
    expect(await clerk.page.locator('img').count()).toBe(0);
    await clerk.choose('Correct details');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({ 'Family name': 'Faute', 'CRM reference': 'CRM-77' });
    await gateway.call('PATCH', `${API}/productOrder/${placed.id}`, [
      { op: 'replace', path: '/relatedParty/0/phone', value: '+33145678999' },
    ]);
    await clerk.press('Save');
    await clerk.sees('The order has changed since you opened this', clerk.dialog);
    await clerk.press('Back');
    await clerk.choose('Correct details');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({ 'Family name': 'Faute', 'CRM reference': 'CRM-77' });
    await clerk.confirm('Save');
    await clerk.sees(/Camille Faute\s+\+33 1 45 67 89 99[^]*CRM-77/);
  });

  it('corrects the whole of an order that has not left', async () => {
    await gateway.call('POST', '/gateway/v1/providers/fit/pause');
    const placed = await order('fit', 'Frühe', '', 'acknowledged');
    const clerk = await open(`/orders/${placed.id}`, { role: 'crm' });
    await clerk.choose('Correct details');
    await clerk.dialog.locator('form').waitFor();
    await clerk.fill({
      'House number': '18',
      'A guaranteed repair time': true,
      'Wanted on': '8.7.2031',
      'Note for the provider': 'Hinterhof',
    });
    await clerk.confirm('Save');
    await gateway.call('POST', '/gateway/v1/providers/fit/resume');
    await gateway.until(placed, 'completed');
    expect(JSON.stringify(gateway.copies(placed)[0].body)).toMatch(
      /^(?=.*"18")(?=.*Expressentstörung)(?=.*2031-07-08)(?=.*Hinterhof)/,
    );
  });

  it('shows an order of 500 items a page at a time', async () => {
    const body = gateway.example('opl');
    const [, data] = body.productOrderItem;
    body.productOrderItem.push(...Array.from({ length: 498 }, (_, index) => ({ ...data, id: `more-${index}` })));
    const { body: large } = await gateway.call('POST', '/gateway/v1/orders/adopt', {
      ...body,
      requestedCompletionDate: inDays(9),
      providerOrderId: '5005',
    });
    const clerk = await open(`/orders/${large.id}?tab=items`);
    await clerk.sees('1–25 of 500');
    await clerk.press('Next');
    await clerk.sees('26–50 of 500');
    expect(await clerk.page.getByRole('row').count()).toBe(26);
  });
});
