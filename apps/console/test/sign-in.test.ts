import type { Page } from 'playwright-core';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { AUDIENCE, TestIssuer } from '../../gateway/test/support/issuer.js';
import { describeConsole, type Clerk } from './support/browser.js';

const SIGN_IN = 'Sign in with your company account';
const issuer = new TestIssuer();

async function enter(page: Page, account: string) {
  await page.getByLabel('Account', { exact: true }).fill(account);
  await page.getByLabel('Account', { exact: true }).press('Enter', { noWaitAfter: true });
}

async function signIn(clerk: Clerk, account: string) {
  await clerk.press(SIGN_IN);
  await enter(clerk.page, account);
}

describeConsole(
  'signing in with an account',
  ({ gateway, visit, open, order }) => {
    beforeEach(() => void (issuer.tokens = { audience: AUDIENCE, seconds: 600, refreshable: true }));
    afterAll(() => issuer.goDown());

    it('returns to the deep link, puts the person’s name on what they do, and signs out at the issuer too', async () => {
      const { id } = await order('fit', 'Kontomann', 'slow', 'inProgress');
      const clerk = await visit(`/orders/${id}`);
      await signIn(clerk, 'desk.clerk');
      await clerk.sees(/desk\.clerk\s+Can order[^]*Kontomann/);
      expect(issuer.requests.find((path) => path.startsWith('/auth?'))).toMatch(
        /response_type=code.*code_challenge_method=S256/,
      );

      await clerk.page.reload();
      await clerk.press('Cancel order');
      await clerk.confirm('Cancel order');
      await gateway.until({ id }, 'cancelled');
      expect(await gateway.timeline(id)).toContainEqual(expect.objectContaining({ actor: 'desk.clerk' }));
      await clerk.sees('desk.clerk', clerk.page.getByRole('main'));

      await clerk.press('Sign out');
      await clerk.press('Leave');
      await signIn(clerk, 'desk.lead');
      await clerk.sees(/desk\.lead\s+Operator/);
    });

    it('renews a token that runs out, without a word', async () => {
      issuer.tokens.seconds = 3;
      const clerk = await visit('/orders');
      const used = new Set<string>();
      clerk.page.on('response', (reply) => reply.ok() && used.add(reply.request().headers().authorization));
      await signIn(clerk, 'desk.lead');
      await expect.poll(() => used.size).toBeGreaterThan(4);
      expect(await clerk.dialog.count()).toBe(0);
    });

    it.each([
      ['desk.clerk', 'Ungesendet'],
      ['desk.lead', ''],
    ])('asks again when it cannot; for %s the page then holds %j', async (account, typed) => {
      issuer.tokens = { audience: AUDIENCE, seconds: 8, refreshable: false };
      const clerk = await visit('/orders');
      await signIn(clerk, 'desk.clerk');
      const search = clerk.page.getByRole('main').getByRole('searchbox');
      await search.fill('Ungesendet');
      await clerk.sees('Your sign-in has run out');

      issuer.tokens.seconds = 600;
      await clerk.page.context().clearCookies();
      const opened = clerk.page.waitForEvent('popup');
      await clerk.press('Sign in again');
      await enter(await opened, account);
      await clerk.dialog.waitFor({ state: 'detached' });
      await clerk.sees(typed ? 'desk.clerk' : SIGN_IN);
      expect(await search.evaluateAll((found: any[]) => found[0]?.value ?? '')).toBe(typed);
    });

    it('says why a person does not get in', async () => {
      const refusing = await visit('/');
      await signIn(refusing, '');
      await refusing.sees('You were not signed in: You said no.');

      await signIn(refusing, 'visitor');
      await refusing.sees('none of the roles viewer, crm, operator');

      issuer.tokens.audience = 'https://billing.example.org';
      const misdirected = await visit('/');
      await signIn(misdirected, 'desk.lead');
      await misdirected.sees(/does not take this sign-in.*another audience/);

      const forged = await visit('/signed-in?code=x&state=y');
      await forged.sees(/You were not signed in/);
    });

    it('says that the issuer is down, and still takes a key', async () => {
      issuer.goDown();
      try {
        const clerk = await visit('/');
        await clerk.press(SIGN_IN);
        await clerk.sees('The sign-in service cannot be reached');
        await (await open('/')).sees(/operator\s+Operator/);
      } finally {
        await issuer.comeBack();
      }
    });
  },
  { env: async ({ PUBLIC_URL }) => ({ ...(await issuer.start(PUBLIC_URL)).env, OIDC_CLIENT_ID: 'order-console' }) },
);

describeConsole(
  'a rate limit',
  ({ open }) => {
    it('slows a page down, and does not break it', async () => {
      const clerk = await open('/providers');
      const statuses: number[] = [];
      clerk.page.on('response', (reply) => statuses.push(reply.status()));
      await clerk.page.reload();
      await clerk.sees(/OPL/, clerk.page.getByRole('main'));
      await expect.poll(() => statuses).toContain(429);
      expect(await clerk.page.getByRole('alert').count()).toBe(0);
    });
  },
  { env: { API_RATE_LIMIT: '2' } },
);
