import { Writable } from 'node:stream';
import { expect, it } from 'vitest';
import { LogOutput } from '../src/log-output.js';

it('holds a bounded amount for a reader that has stopped, and counts the lines beyond it', () => {
  const stream = new Writable({ write: () => undefined });
  const output = new LogOutput(stream);
  for (let line = 0; line < 10; line++) {
    output.write('x'.repeat(1024 * 1024));
    output.flush();
  }
  expect([stream.writableLength / 1024 / 1024, output.lostLines]).toEqual([5, 5]);
});
