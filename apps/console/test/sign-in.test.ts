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

    it('closes the desk at once on signing out, so that no request finds the token gone and asks for another', async () => {
      const clerk = await visit('/orders');
      await signIn(clerk, 'desk.lead');
      await clerk.sees(/desk\.lead/);
      // A navigation that is answered with 204 leaves the page as it is, like an issuer's page that has yet to load.
      await clerk.page.route(/\/session\/end/, (route) => route.fulfill({ status: 204 }));
      const left = clerk.page.waitForRequest(/\/session\/end/);
      await clerk.press('Sign out');
      await left;
      await clerk.sees(/^Signing out…$/);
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

    it('asks again when it cannot, and keeps an open form for that person alone', async () => {
      issuer.tokens.refreshable = false;
      const { id } = await order('fit', 'Pausenlang', 'slow', 'inProgress');
      const clerk = await visit(`/orders/${id}`);
      await signIn(clerk, 'desk.clerk');
      await clerk.press('Cancel order');
      const reason = clerk.dialog.getByRole('textbox').first();
      await reason.fill('Moved away');
      await clerk.page
        .evaluate(`for (const key of Object.keys(sessionStorage).filter((key) => key.startsWith('oidc.user')))
        sessionStorage[key] = JSON.stringify({ ...JSON.parse(sessionStorage[key]), expires_at: 1 })`);
      const asking = clerk.page.getByRole('dialog', { name: 'Your sign-in has run out' });
      await asking.waitFor();
      await clerk.page.keyboard.press('Escape');

      const signInAgain = async (account: string) => {
        await clerk.page.context().clearCookies();
        const opened = clerk.page.waitForEvent('popup');
        await clerk.press('Sign in again', asking);
        await enter(await opened, account);
      };
      await signInAgain('desk.lead');
      await clerk.sees('That was another account');
      await signInAgain('desk.clerk');
      await asking.waitFor({ state: 'detached' });
      expect(await reason.inputValue()).toBe('Moved away');
      await clerk.confirm('Cancel order');
      expect(new Set((await gateway.timeline(id)).flatMap(({ actor }) => actor ?? []))).toEqual(
        new Set(['operator', 'desk.clerk']),
      );
    });

    it('signs every tab out, and lets nobody in unasked if the issuer could not be told', async () => {
      const clerk = await visit('/');
      await signIn(clerk, 'desk.lead');
      await clerk.sees(/desk\.lead/);
      const [second] = await Promise.all([
        clerk.page.waitForEvent('popup'),
        clerk.page.evaluate('void open(location.href)'),
      ]);
      await second.getByRole('banner').waitFor();
      await clerk.page.reload();
      await clerk.sees(/desk\.lead/);

      issuer.goDown();
      try {
        await clerk.press('Sign out');
        await clerk.sees('your company account could not be told');
      } finally {
        await issuer.comeBack();
      }
      await second.getByRole('button', { name: SIGN_IN }).waitFor();
      await clerk.press(SIGN_IN);
      await clerk.page.getByLabel('Account', { exact: true }).waitFor();
    });

    it('says why a person does not get in', async () => {
      const refusing = await visit('/lines');
      await signIn(refusing, '');
      await refusing.sees('You were not signed in: You said no.');

      expect(refusing.page.url()).toMatch(/\/lines$/);

      await signIn(refusing, 'visitor');
      await refusing.sees(/token of visitor has none of the roles.*Tell your administrator/);

      issuer.tokens = { audience: 'https://billing.example.org', seconds: 600, refreshable: false };
      const misdirected = await visit('/');
      await signIn(misdirected, 'desk.lead');
      await misdirected.sees(/does not take this sign-in.*another audience/);

      const forged = await visit('/signed-in?code=x&state=y');
      await forged.sees('That sign-in is no longer valid');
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
