import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually } from './eventually.js';

const pathOf = (name: string) =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].map((folder) => join(folder, name)).find(existsSync);

/** For `skipIf`. With `REQUIRE_PROGRAMS=1` nothing is skipped, so a missing program fails its tests. */
export function lacks(...names: string[]): boolean {
  const missing = process.env.REQUIRE_PROGRAMS === '1' ? [] : names.filter((name) => !pathOf(name));
  if (missing.length > 0) process.stderr.write(`Skipping the tests that need ${missing.join(' and ')}.\n`);
  return missing.length > 0;
}

/** It goes with the test. A server that drops root can still read it. */
export function temporaryFolder(): string {
  const path = mkdtempSync(join(tmpdir(), 'order-gateway-test-'));
  chmodSync(path, 0o755);
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Starts a server for one test, and waits until its loopback port is open. */
export async function startServer(name: string, args: string[], port: number) {
  const child = spawn(pathOf(name) ?? name, args);
  const exited = once(child, 'close');
  const server = { child, output: '', stop: async () => void (child.kill('SIGKILL'), await exited) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.output += text));
  onTestFinished(server.stop);
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').finally(() => socket.destroy());
  });
  return server;
}

/** A self-signed certificate, which is so its own authority. */
export function certificate(name: string, validFor = 'IP:127.0.0.1') {
  const folder = temporaryFolder();
  const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.pem`)];
  const subject = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=${validFor}`];
  const newKey = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', key];
  execFileSync('openssl', ['req', '-x509', ...newKey, '-out', cert, ...subject], { stdio: 'ignore' });
  return { key, cert };
}
