import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { DIALECTS } from '../../../apps/gateway/src/adapters.js';
import { SettingsReader } from '#platform';
import { adjustIncoming, adjustRequest } from '../src/adjustments/adjust-bodies.js';
import { NO_ADJUSTMENTS, readAdjustments } from '../src/adjustments/adjustments-file.js';

const folder = mkdtempSync(join(tmpdir(), 'adjustments-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  const file = join(folder, 'a.yaml');
  writeFileSync(file, content);
  const reader = new SettingsReader({ FILE: file, KEY: 'very-secret', ODD: 'sécret' });
  return {
    adjustments: readAdjustments(reader, 'FILE', DIALECTS),
    faults: reader.faults.join('\n').replaceAll(folder, ''),
  };
}

describe('an adjustments file', () => {
  it.each([
    ['warnOnly: []\noutgoing:\n  submit: "$ ~> | a |"', /a.yaml:3: outgoing.submit: .*character \d+/],
    ['\nincomming: $', /a.yaml:2: .*incomming/],
    ['outgoing:\n  order: $', /a.yaml:2: .*order/],
    ['headers:\n  A: b\n  X-Key: ${UNSET}', /a.yaml:3: headers.X-Key: The variable UNSET is not set/],
    ['headers:\n  X-Key: ${ODD}', /a.yaml:2: headers.X-Key: A header’s value can hold no line break or accent.$/],
    ['headers:\n  X-Key: ${A-B}', /a.yaml:2: .*Write a variable/],
    ['headers:\n  X-Key: 007', /a.yaml:2: .*in quotes/],
    ['headers:\n  Host: other', /a.yaml:2: .*sets this header itself/],
    ['headers:\n  X Key: a', /a.yaml:2: .*not the name of a header/],
    ['paths:\n  /productOrder: .example.org/', /a.yaml:2: .*must start with \//],
    ['warnOnly: A', /a.yaml:1: warnOnly/],
    ['a: 1\n b: [', /a.yaml:1: /],
  ])('%j is refused with line and cause', (content, fault) => {
    expect(read(content).faults).toMatch(fault);
  });

  it('may be empty, or saved on Windows', () => {
    expect(read('# Nothing yet\n')).toEqual({ adjustments: NO_ADJUSTMENTS, faults: '' });
    const saved = Buffer.from('\ufeffheaders:\r\n  X-Key: Key ${KEY}\r\n', 'utf16le');
    expect(read(saved).adjustments).toMatchObject({
      headers: { 'X-Key': 'Key very-secret' },
      secrets: ['very-secret'],
    });
  });
});

describe('an outgoing expression', () => {
  const run = (submit: string) =>
    adjustRequest(
      { ...NO_ADJUSTMENTS, outgoing: { submit } },
      {
        operation: { request: { path: '/', body: { ref: 'REF', text: 'a'.repeat(40) } } } as any,
        purpose: 'order',
        orderId: 'REF',
      },
    );

  it.each([
    ['$error("no")', /failed at character \d+ \(D3137\)/],
    ['nothing', /gave no JSON object/],
    ['text', /gave no JSON object/],
    ['$ ~> | $ | {}, ["ref"] |', /removes or changes our reference/],
    ['$ ~> | $ | { "ref": "ISP-" & ref } |', /removes or changes our reference/],
    ['($f := function() { $f() }; $f())', /ran for over/],
    ['$match(text, /^(a+)+b$/)', /ran for over/],
  ])('%s fails, and the next one still runs', async (source, cause) => {
    await expect(run(source)).rejects.toThrow(cause);
    expect((await run('{ "ours": { "id": ref } }')).body).toEqual({ ours: { id: 'REF' } });
  });
});

it('keeps a list of one, or of none, a list', async () => {
  const adjustments = { ...NO_ADJUSTMENTS, incoming: '$ ~> | $[status] | { "state": status } |' };
  expect(await adjustIncoming(adjustments, [{ status: 'x' }])).toEqual([{ status: 'x', state: 'x' }]);
  expect(await adjustIncoming(adjustments, [])).toEqual([]);
  expect(await adjustIncoming(adjustments, '<html>')).toBe('<html>');
});
