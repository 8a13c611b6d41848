import { expect, it } from 'vitest';
import { NO_ADJUSTMENTS } from '#providers';
import { Secrets } from '../src/executor/secrets.js';

const credentials = { kind: 'oauth', clientId: 'our-id', clientSecret: 'zażółć/"0123456789+abc' };
const secrets = new Secrets({ adjustments: NO_ADJUSTMENTS, credentials, webhookSecrets: [], values: {} } as any);
const inJson = JSON.stringify(credentials.clientSecret).slice(1, -1);

it.each([
  ['as it is', credentials.clientSecret],
  ['as JSON', inJson],
  ['with its slash escaped', inJson.replace('/', '\\/')],
  ['with signs as codes', inJson.replace('+', '\\u002B').replace('ż', '\\u017c')],
  ['in a URL', encodeURIComponent(credentials.clientSecret)],
  ['in Basic', Buffer.from(`our-id:${credentials.clientSecret}`).toString('base64')],
])('blanks a secret that a notification quotes %s', (_, quoted) => {
  expect(secrets.maskInBytes(Buffer.from(`{"text":"Köln: ${quoted}."}`)).toString()).toBe('{"text":"Köln: ***."}');
});
