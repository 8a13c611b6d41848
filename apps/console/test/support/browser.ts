import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import {
  chromium,
  type Browser,
  type BrowserContext,
  type BrowserContextOptions,
  type Locator,
  type Page,
} from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { Harness, useHarness } from '../../../gateway/test/support/harness.js';
import { COUNTRIES, newLine } from '../../../gateway/test/support/lines.js';

/** The headless shell comes first, because it renders the same pages with less CPU than a whole browser. */
const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const onPath = BROWSERS.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
const skipped = !executablePath && process.env.REQUIRE_BROWSER !== '1';
if (skipped) process.stderr.write('Skipping the console’s browser tests: no Chromium on PATH or in CHROMIUM_PATH.\n');

/** The time zone is far from the providers', so that a date which takes the reader's zone by mistake is a day off. */
const READER: BrowserContextOptions = { timezoneId: 'Pacific/Auckland', reducedMotion: 'reduce' };

/** A page as a clerk uses it. While a dialog is open, only what is in it can be reached. */
export class Clerk {
  constructor(
    readonly page: Page,
    private readonly url: string,
  ) {}

  get dialog() {
    return this.page.getByRole('dialog');
  }

  async go(path: string) {
    await this.page.goto(`${this.url}/console${path}`);
  }

  row(text: string | RegExp) {
    return this.page.getByRole('row').filter({ hasText: text });
  }

  async press(name: string | RegExp, within?: Locator) {
    const scope = within ?? (await this.scope());
    const named = { name, exact: true };
    await scope.getByRole('button', named).or(scope.getByRole('link', named)).first().click();
  }

  /** Presses a dialog's button, and waits for the dialog to go. */
  async confirm(name: string) {
    await this.press(name, this.dialog.locator('form'));
    await this.dialog.waitFor({ state: 'detached' });
  }

  async choose(item: string) {
    await this.press('More');
    await this.page.getByRole('menuitem', { name: item }).click();
    await this.dialog.waitFor();
  }

  async field(label: string) {
    const exactly = new RegExp(`^${label.replace(/[().]/g, '\\$&')}( \\*)?$`);
    return (await this.scope()).getByLabel(exactly).and(this.page.locator('input, select, textarea'));
  }

  async fill(values: Record<string, string | boolean>) {
    for (const [label, value] of Object.entries(values)) {
      const input = await this.field(label);
      if (typeof value === 'boolean') await input.setChecked(value);
      else if (await input.evaluate(({ tagName }) => tagName === 'SELECT')) await input.selectOption(value);
      else await input.fill(value).then(() => input.press('Tab'));
    }
  }

  /** What a screen reader would say of a field, which holds its fault. */
  async noteAt(label: string) {
    return (await this.field(label)).evaluate((input) =>
      (input.getAttribute('aria-describedby') ?? '')
        .split(' ')
        .map((id) => input.ownerDocument.getElementById(id)?.textContent)
        .join(' '),
    );
  }

  /** Waits until the page, or a part of it, says this. */
  async sees(text: string | RegExp, within = this.page.locator('body')) {
    await expect.poll(() => within.innerText()).toMatch(text);
  }

  /** Waits for an order's page, other than that of an earlier order. */
  async shownOrder(earlier = '') {
    await this.page.waitForURL(({ pathname }) => /orders\/\w{26}$/.test(pathname) && !pathname.endsWith(`/${earlier}`));
    return { id: this.page.url().split('/').at(-1)! };
  }

  private async scope() {
    return (await this.dialog.count()) > 0 ? this.dialog : this.page.locator('body');
  }
}

interface Desk {
  gateway: Harness;
  /** Opens a deep link in a new browser profile. A script error or a breach of the Content-Security-Policy fails the test. */
  visit(path: string, options?: BrowserContextOptions): Promise<Clerk>;
  /** Opens a deep link and signs in with a key. Unless it is given browser options, it uses a new tab of the file's profile. */
  open(path: string, options?: BrowserContextOptions & { role?: string }): Promise<Clerk>;
  /** Places the catalogue's example for a customer of this family name, and waits until it matches. */
  order(provider: string, familyName: string, stories: string, wanted: string | object, more?: object): Promise<any>;
}

export function describeConsole(name: string, tests: (desk: Desk) => void, options?: Parameters<typeof useHarness>[0]) {
  describe.skipIf(skipped)(name, () => {
    const gateway = useHarness(options);
    let browser: Browser;
    // A new profile costs seconds, because it opens a window and compiles the console afresh. An API key and a draft are
    // kept in the tab's own storage, so tests that sign in with a key can share a profile.
    let sharedProfile: BrowserContext;
    beforeAll(async () => {
      if (!executablePath) throw new Error('REQUIRE_BROWSER=1, but there is no Chromium on PATH or in CHROMIUM_PATH.');
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
      sharedProfile = await browser.newContext(READER);
      // This empty tab keeps the window open between two tests.
      await sharedProfile.newPage();
    });
    afterAll(() => browser?.close());

    async function visit(path: string, options?: BrowserContextOptions) {
      return clerkAt(await browser.newPage({ ...READER, ...options }), path);
    }

    async function clerkAt(page: Page, path: string) {
      const faults: string[] = [];
      page.setDefaultTimeout(60_000);
      page.on('pageerror', ({ message }) => faults.push(message));
      page.on('console', (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
      onTestFinished(async () => {
        await page.close();
        expect(faults).toEqual([]);
      });
      const clerk = new Clerk(page, gateway.url);
      await clerk.go(path);
      return clerk;
    }

    tests({
      gateway,
      visit,
      async open(path, { role = 'operator', ...context } = {}) {
        const needsOwnProfile = Object.keys(context).length > 0;
        const clerk = await (needsOwnProfile ? visit(path, context) : clerkAt(await sharedProfile.newPage(), path));
        await clerk.page.getByLabel('API key').fill(`${role}-key`);
        await clerk.page.keyboard.press('Enter');
        await clerk.page.getByRole('banner').waitFor();
        return clerk;
      },
      async order(provider, familyName, stories, wanted, more = {}) {
        const body = newLine(gateway, COUNTRIES[provider]!);
        body.relatedParty[0].familyName = familyName;
        const description = stories.replace(/\S+/g, '[sandbox:$&]') || undefined;
        return gateway.until(await gateway.place({ ...body, description, ...more }), wanted);
      },
    });
  });
}

export const ASKED = { awaitsAnswer: true };

/** A day ahead, as 2027-04-06. */
export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
