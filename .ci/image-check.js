#!/usr/bin/env node
// Carries out the Dockerfile's steps in an empty folder, for machines that have no Docker engine, and starts `sandbox`
// and `serve` from exactly the files that the image would have. It does not test the base image, its users or its Node.
import { execFileSync, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, matchesGlob, relative, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const CHECKOUT = resolve(import.meta.dirname, '..');
const work = mkdtempSync(join(tmpdir(), 'order-gateway-image-'));
// The embedded Postgres runs under another account when this runs as root.
chmodSync(work, 0o755);

const linesOf = (file) =>
  readFileSync(join(CHECKOUT, file), 'utf8')
    .split('\n')
    .filter((line) => line.trim() && !line.startsWith('#'));

const ignored = linesOf('.dockerignore');
const isInContext = (path) => !ignored.some((pattern) => matchesGlob(relative(CHECKOUT, path), pattern));

/** Returns the last stage. Each has a folder that stands for its `/`. */
function build() {
  const stages = new Map();
  let stage;
  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM') {
      stage = { root: join(work, words[2] ?? 'image'), env: { PATH: process.env.PATH } };
      stages.set(words[2], stage);
      mkdirSync(join(stage.root, 'usr/local/bin'), { recursive: true });
    } else if (instruction === 'WORKDIR') mkdirSync((stage.cwd = join(stage.root, words[0])), { recursive: true });
    else if (instruction === 'ENV') Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('='))));
    else if (instruction === 'COPY') copy(stage, words, stages);
    else if (instruction === 'RUN') run(stage, words);
    else if (instruction === 'CMD') stage.command = JSON.parse(words.join(' '));
    else if (instruction !== 'USER' && instruction !== 'EXPOSE')
      throw new Error(`This check cannot carry out: ${line}`);
  }
  return stage;
}

function copy({ cwd }, words, stages) {
  const from = words[0].startsWith('--from=') ? stages.get(words.shift().split('=')[1]) : undefined;
  const target = words.pop();
  for (const source of words.map((word) => join(from?.root ?? CHECKOUT, word))) {
    const isIntoFolder = target.endsWith('/') && statSync(source).isFile();
    const options = { recursive: true, verbatimSymlinks: true, filter: from ? undefined : isInContext };
    cpSync(source, join(cwd, target, isIntoFolder ? basename(source) : ''), options);
  }
}

/** Absolute paths are moved below the stage's folder, and the image's user is left out. */
function run({ root, cwd, env }, words) {
  const command = words.map((word) => (word.startsWith('/') ? root + word : word)).join(' ');
  execFileSync('sh', ['-c', command.replace(/ -[og] node/g, '')], { cwd, env: { ...process.env, ...env } });
}

/** Starts a command of the image, waits until it prints `sign`, reads its pages, and stops it. */
async function tryCommand(image, [program, ...args], sign, env) {
  const port = randomInt(20_000, 30_000);
  const own = { HOST: '127.0.0.1', PORT: port, DATA_DIR: join(image.root, image.env.DATA_DIR) };
  const child = spawn(program, args, { cwd: image.cwd, env: { ...image.env, ...own, ...env } });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  try {
    for (const deadline = Date.now() + 180_000; !output.includes(sign); await sleep(200))
      if (child.exitCode !== null || Date.now() > deadline) throw new Error(`${args.at(-1)} did not start:\n${output}`);
    for (const path of ['/health/ready', '/docs', '/console/']) {
      const { status } = await fetch(`http://127.0.0.1:${port}${path}`);
      if (status !== 200) throw new Error(`${args.at(-1)} answered ${path} with ${status}.`);
    }
    return output;
  } finally {
    child.kill();
    await exited;
  }
}

try {
  const image = build();
  const tour = await tryCommand(image, [join(image.root, 'usr/local/bin/order-gateway'), 'sandbox'], 'Ctrl-C');
  if (tour.match(/ completed$/gm)?.length !== 3) throw new Error(`The sandbox did not complete its orders:\n${tour}`);
  await tryCommand(image, image.command, '"started"', {
    API_KEYS: 'crm:crm:a-key-for-the-image-check',
    PUBLIC_URL: 'http://127.0.0.1',
    PROVIDERS: 'opl',
    OPL_BASE_URL: 'http://127.0.0.1:1',
    OPL_BUYER_ID: '1',
    OPL_BEARER_TOKEN: 'a-token-for-the-image-check',
    OPL_WEBHOOK_SECRET: 'a-secret-for-the-image-check',
  });
  console.log('From the Dockerfile’s files: the sandbox completed three orders, and serve is ready.');
} finally {
  rmSync(work, { recursive: true, force: true });
}
