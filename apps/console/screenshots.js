// Takes the pictures in docs/console/ from a sandbox that has just been started for the first time.
import { argv, env } from 'node:process';
import { chromium } from 'playwright-core';

const browser = await chromium.launch({ executablePath: env.CHROMIUM_PATH ?? '/usr/bin/chromium' });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: 'reduce' });
const press = (name) => page.getByRole('button', { name, exact: true }).first().click();

async function take(name, path, prepare) {
  await page.goto(`${argv[2]}/console${path}`, { waitUntil: 'networkidle' });
  await prepare?.();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: `${import.meta.dirname}/../../docs/console/${name}.png`, animations: 'disabled' });
}

async function openFirst(thenShows) {
  await page.locator('tbody a').first().click();
  await page.getByText(thenShows).first().waitFor();
}

await page.goto(`${argv[2]}/console`);
await page.getByLabel('API key').fill('sandbox');
await press('Sign in');
await page.getByRole('heading', { name: 'Inbox' }).waitFor();

await take('inbox', '/');
await take('orders', '/orders?view=open&sort=dueDate');
await take('order', '/orders?q=haas', () => openFirst('did not go through'));
await take('new-order', '/new?provider=fit&type=switch', () => page.getByLabel('Family name').fill('Neumann'));
await take('line', '/lines?q=wrobel', () => openFirst('New line'));
await page.emulateMedia({ colorScheme: 'dark' });
await take('reports', '/reports');
await browser.close();
