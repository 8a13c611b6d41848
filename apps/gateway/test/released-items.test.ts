import { DataSource } from 'typeorm';
import { expect, it } from 'vitest';
import { AttentionService, attentionStatement } from '#attention';
import { migrations } from '#migrations';
import { RecoveryService } from '#orders';
import { Database, sha256 } from '#platform';
import { ownHarness } from './support/harness.js';
import { newDatabase } from './support/resources.js';

// Release 0.3.0 stored its attention items with a message and no code. The rows here are written as it wrote them.

const MIGRATIONS_OF_RELEASE = 13;
const CUT_OFF = '2026-11-03T09:45:12.345Z';
const RESTORED =
  `The database was restored from a backup, and may lack anything since ${CUT_OFF}. Have the CRM post its orders and ` +
  'tasks since then again, each with an Original-Id header. Ask each provider that has no look-up to repeat its ' +
  'notifications since then. Then dismiss this.';
const NOT_LISTED =
  'fit does not give a list of its orders: it answered 400. An order that it opens, as for a leaving customer, is missed ' +
  'if its notifications are lost. Ask it how orders are listed, and set that under "paths" in its adjustments.';
const PROBLEM = 'OPL sent an event type that we do not know: ProductRemoveNotification.';
const UNREADABLE = `A notification from opl changed nothing. ${PROBLEM} Read it; replay it once the gateway can, or dismiss this.`;

async function databaseOfRelease() {
  const url = await newDatabase();
  const released = migrations.slice(0, MIGRATIONS_OF_RELEASE);
  const source = await new DataSource({ type: 'postgres', url, migrations: released }).initialize();
  await source.runMigrations({ transaction: 'each' });
  const group = `unreadable:opl::${sha256('OPL sent an event type that we do not know')}`;
  for (const [id, key, kind, message, members, dismissedAt] of [
    ['RESTORED', 'restored', 'databaseRestored', RESTORED, null, null],
    ['DISMISSED', 'listing:fit', 'providerMisconfigured', NOT_LISTED, null, new Date()],
    ['GROUP', group, 'notificationUnreadable', UNREADABLE, 1, null],
  ])
    await source.query(
      'INSERT INTO attention (id, key, kind, message, fault, members, dismissed_at) VALUES ($1, $2, $3, $4, $5, $6, $7)',
      [id, key, kind, message, sha256(String(message)), members, dismissedAt],
    );
  await source.query(
    `INSERT INTO notification (id, provider, hash, body, status, problem, attention_id, tries, due_at)
     VALUES ('NOTIFICATION', 'opl', 'hash', $1, 'unreadable', $2, 'GROUP', 1, NULL)`,
    [
      Buffer.from(JSON.stringify({ eventType: 'ProductRemoveNotification', event: { product: { id: '300100' } } })),
      PROBLEM,
    ],
  );
  await source.destroy();
  return url;
}

it('carries on with the attention items of release 0.3.0', async () => {
  const gateway = await ownHarness({ env: { DATABASE_URL: await databaseOfRelease(), ROLE: 'api' } });
  const { app } = gateway.gateway;

  // Without its stored cut-off, `recover` would take one from this order's date.
  await gateway.place(gateway.example('fit'));
  expect((await app.get(RecoveryService).recoverNow()).lacksSince).toBe(CUT_OFF);
  expect(await gateway.attention('kind=databaseRestored')).toMatchObject([
    { code: 'databaseRestored', params: { since: CUT_OFF }, message: expect.stringContaining(CUT_OFF) },
  ]);

  const notListed = async (problem: string) => {
    const item = attentionStatement('ordersNotListed', { provider: 'fit', problem });
    await app.get(AttentionService).raise(app.get(Database), { ...item, key: 'listing:fit' });
    return gateway.attention('kind=providerMisconfigured');
  };
  expect(await notListed('it answered 400'), 'a dismissal holds').toEqual([]);
  expect(await notListed('it answered 400'), 'and still does once the item has its code').toEqual([]);
  expect(await notListed('it answered 403')).toMatchObject([{ params: { problem: 'it answered 403' } }]);

  const [group] = await gateway.attention('kind=notificationUnreadable');
  expect([group.message, group.code, group.params]).toEqual([UNREADABLE, undefined, undefined]);
  await gateway.call('POST', '/gateway/v1/notifications/NOTIFICATION/replay');
  expect(await gateway.attention('kind=notificationUnreadable&status=closed')).toMatchObject([{ id: 'GROUP' }]);
});
