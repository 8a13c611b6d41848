import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { API } from '../../gateway/test/support/harness.js';
import { newLine } from '../../gateway/test/support/lines.js';
import { ASKED, describeConsole, inDays } from './support/browser.js';

describeConsole('the inbox', ({ gateway, open, order }) => {
  const tasksOf = ({ id }: any) => gateway.get(`${API}/changeProductOrder?productOrder.id=${id}`);

  it('says that nothing waits, and that the gateway cannot be reached when it cannot', async () => {
    const clerk = await open('/');
    await clerk.sees('Nothing waits for us');
    await clerk.page.route('**/gateway/v1/**', (route) => route.abort());
    await clerk.sees(/This may be out of date\s+The gateway cannot be reached/);
    await clerk.press('Lines');
    await clerk.sees('This could not be loaded');
    await clerk.page.unrouteAll();
    await clerk.press('Try again');
    await clerk.sees('No lines yet');
  });

  it('shows an estimate with its customer and time left, and accepts it by its id', async () => {
    const placed = await order('opl', 'Kosztowna', 'cost-estimate', ASKED);
    const viewer = await open('/', { role: 'viewer' });
    await viewer.sees(
      /Łucja Kosztowna[^]*\+48 22 123 45 67[^]*Estimated cost 1450.00[^]*2 days left/,
      viewer.row('Kosztowna'),
    );
    expect(await viewer.row('Kosztowna').getByRole('button').count()).toBe(0);

    const clerk = await open('/', { role: 'crm' });
    await clerk.press('Accept', clerk.row('Kosztowna'));
    await clerk.confirm('Accept estimate');
    await gateway.until(placed, 'completed');
    expect(await tasksOf(placed)).toMatchObject([{ kind: 'accept', requiredActionId: placed.requiredAction[0].id }]);
    await clerk.row('Kosztowna').waitFor({ state: 'detached' });
  });

  it('does not accept a figure that changes under an open dialog', async () => {
    const placed = await order('opl', 'Zmienna', 'cost-estimate', ASKED);
    const clerk = await open('/');
    await clerk.press('Accept', clerk.row('Zmienna'));
    await clerk.sees('This accepts exactly', clerk.dialog);
    // The page does not hear of the change, so it is the gateway that must refuse.

    await clerk.page.route(`**/orders/${placed.id}`, (route) => route.abort());
    const productOrderCharacteristic = [{ name: 'costEstimation', value: '2999.00' }];
    await gateway.notify('opl', {
      eventId: randomUUID(),
      eventTime: new Date(Date.now() + 60_000).toISOString(),
      eventType: 'ProductOrderInformationRequiredNotification',
      fieldPath: 'accept=name/costEstimation',
      event: { whProductOrder: { id: placed.providerOrder.id, state: 'pending', productOrderCharacteristic } },
    });
    await gateway.until(placed, { requiredAction: [{ value: '2999.00' }] });

    const refusal = clerk.page.waitForResponse('**/changeProductOrder');
    await clerk.press('Accept estimate', clerk.dialog.locator('form'));
    expect((await refusal).status()).toBe(409);
    await clerk.page.unrouteAll({ behavior: 'ignoreErrors' });
    await clerk.sees(/has changed its question[^]*2999.00/, clerk.dialog);
    expect(await clerk.dialog.getByRole('button', { name: 'Accept estimate' }).isDisabled()).toBe(true);
    expect(await tasksOf(placed)).toEqual([]);
  });

  it('objects to a customer’s leaving, with the provider’s deadline in view and the fault at its field', async () => {
    const line = await order('fit', 'Wechsler', '', { providerOrder: { state: 'closed' } });
    const leaving = await gateway.until(await gateway.leave('fit', line.productOrderItem[0].product.id), {
      ...ASKED,
      state: 'pending',
    });
    const clerk = await open('/?kind=leaving');
    await clerk.sees(/Customer is leaving[^]*Leaves on[^]*left\s+By /, clerk.row('Wechsler'));
    await clerk.press('Object', clerk.row('Wechsler'));
    await clerk.press('Object to the move', clerk.dialog.locator('form'));
    await expect.poll(() => clerk.noteAt('Reason code')).toContain('Fill in this or another');
    await clerk.fill({ 'Reason code': 'KVE' });
    await clerk.confirm('Object to the move');
    await gateway.until(leaving, 'rejected');
    expect(await tasksOf(leaving)).toMatchObject([{ kind: 'decline', reason: { code: 'KVE' } }]);
    await clerk.go(`/orders/${leaving.id}`);
    await clerk.sees(/Customer stays[^]*keeps the line/);
    expect(await gateway.get('/gateway/v1/statistics/rejections')).toEqual([]);
  });

  it('says how to answer a provider whose API takes no answer', async () => {
    const placed = await order('united-way', 'Absente', 'failed-visit', ASKED);
    const clerk = await open('/');
    await clerk.press('How to answer', clerk.row('Absente'));
    await clerk.sees('Orange’s appointment service', clerk.dialog);
    await clerk.sees(placed.providerOrder.id, clerk.dialog);
    await clerk.press('Close');
    await clerk.press('Add a note', clerk.row('Absente'));
    await expect.poll(() => clerk.page.evaluate('document.activeElement.tagName')).toBe('TEXTAREA');
    await clerk.page.keyboard.type('Rang them today');
    await clerk.confirm('Save note');
    await clerk.sees(/operator, .*: Rang them today/, clerk.row('Absente'));
  });

  it('marks late orders as handled in bulk, and offers that for no question or unknown outcome', async () => {
    const adopt = async (familyName: string) => {
      const body = { ...newLine(gateway, 'Poland'), requestedCompletionDate: inDays(-6) };
      body.relatedParty[0].familyName = familyName;
      const known = { providerOrderId: randomUUID(), orderDate: inDays(-20) };
      return (await gateway.call('POST', '/gateway/v1/orders/adopt', { ...body, ...known })).body;
    };
    const [first] = [await adopt('Późna'), await adopt('Spóźniona')];
    await order('opl', 'Pytana', 'cost-estimate', ASKED);
    await order('opl', 'Zaginiona', 'lost-reply', { providerOrder: { submission: 'unknown' } });
    const clerk = await open('/');
    await clerk.sees(/Past its date[^]*[56] days late/, clerk.row('Spóźniona'));
    await clerk.sees('We do not know if it arrived', clerk.row('Zaginiona'));
    expect(
      await clerk
        .row(/Pytana|Zaginiona/)
        .getByRole('checkbox')
        .count(),
    ).toBe(0);

    await clerk.press('Late (2)');
    await clerk.row('Pytana').waitFor({ state: 'detached' });
    await clerk.fill({ 'Select all on this page': true });
    await clerk.press('Mark 2 as handled');
    await clerk.fill({ 'What you did': 'OPL promises Friday' });
    await clerk.confirm('Mark as handled');
    await clerk.sees('No item matches');
    await clerk.go(`/orders/${first.id}`);
    await clerk.sees(/operator took the delay out of the inbox\.\s+OPL promises Friday/);
  });

  it('has one item for an estimate that was raised as we answered, and shows the old figure', async () => {
    const placed = await order('opl', 'Droższa', 'cost-estimate-revised', ASKED);
    await gateway.until(await gateway.change(placed.id, 'accept'), 'terminatedWithError');
    await gateway.until(placed, { requiredAction: [{ value: '2180.00' }] });
    const clerk = await open('/');
    await clerk.press('Accept', clerk.row('Droższa'));
    await clerk.sees(/Estimated cost\s+2180.00[^]*When we last answered\s+1450.00/, clerk.dialog);
    expect(await gateway.get(`/gateway/v1/inbox?orderId=${placed.id}`)).toHaveLength(1);
    await clerk.press('Back');
    await clerk.press('Decline', clerk.row('Droższa'));
    await clerk.confirm('Decline estimate');
    await clerk.go(`/orders/${placed.id}`);
    await clerk.sees(/The order was cancelled\s+We declined/);
  });

  it('links an order whose reply was lost, and sends none again without the provider’s word', async () => {
    const placed = await order('opl', 'Niepewna', 'lost-reply', { providerOrder: { submission: 'unknown' } });
    const clerk = await open('/');
    await clerk.press('Send it again', clerk.row('Niepewna'));
    await clerk.press('Send it again', clerk.dialog.locator('form'));
    await clerk.sees('Confirm this to go on', clerk.dialog);
    await clerk.press('Back');

    const [{ id }] = gateway.copies(placed);
    await clerk.press('The provider has it', clerk.row('Niepewna'));
    await clerk.fill({ 'Provider’s order number': id });
    await clerk.confirm('Link');
    await gateway.until(placed, { providerOrder: { id, submission: 'confirmed' } });
    expect(gateway.copies(placed)).toHaveLength(1);
  });
});
