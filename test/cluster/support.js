// A Redis server on a loopback port, and commands that run beside a test. Each ends when `t` does.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { startWorker } from '../../dist/cluster/index.js';
import { writeGrid } from '../../dist/io/index.js';
import { MAIN, tempFolder } from '../support/command.js';

export const PASSWORD = 'open-sesame';

export async function until(isSo, seconds = 90) {
  for (const end = Date.now() + 1000 * seconds; !(await isSo()); await sleep(5)) {
    if (Date.now() > end) throw new Error(`Waited too long for ${isSo}`);
  }
}

/** Gives the child, with its growing `stdout` and `stderr` as `said`, and `ended`, a promise of its exit status. */
function launch(t, command, args, options) {
  const child = spawn(command, args.map(String), options);
  const said = { stdout: '', stderr: '' };
  for (const name of Object.keys(said)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      said[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status]) => status);
  t.after(() => child.kill('SIGKILL'));
  return { child, said, ended };
}

export const startCommand = (t, args, options) => launch(t, process.execPath, [MAIN, ...args], options);

const portsGiven = new Set();

/** No two tests get the same, since one may stop its server and count on the port to stay free. */
export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  if (portsGiven.has(port)) return freePort();
  portsGiven.add(port);
  return port;
}

/** `more` are further arguments of the server. */
export async function startRedis(t, more = [], wantedPort = undefined, tries = 5) {
  const port = wantedPort ?? (await freePort());
  const settings = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--requirepass',
    PASSWORD,
    '--dir',
    tempFolder(t),
    ...more,
  ];
  const server = launch(t, 'redis-server', settings);
  await until(() => server.said.stdout.includes('Ready to accept') || server.child.exitCode !== null);
  if (server.child.exitCode !== null) {
    await server.ended;
    // Another process may take the port before the server does.
    assert.ok(tries > 1 && /already in use/.test(server.said.stdout), server.said.stdout + server.said.stderr);
    return startRedis(t, more, wantedPort, tries - 1);
  }
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const redis = new Redis(url, { retryStrategy: () => null }).on('error', () => {});
  t.after(() => redis.disconnect());
  return { url, port, redis, server };
}

export async function startWorkerCommand(t, url, data) {
  const worker = startCommand(t, ['worker', '--queue', url, '--data', data, '--threads', 1]);
  await until(() => worker.said.stderr.includes('Ready'));
  return worker;
}

/** A terrain here, and its copy in a worker's folder. */
export async function twoCopies(t, grid) {
  const [folder, data] = [tempFolder(t), tempFolder(t)];
  const dem = join(folder, 'dem.tif');
  await writeGrid(dem, grid);
  copyFileSync(dem, join(data, 'dem.tif'));
  return { folder, data, dem };
}

/** What BullMQ makes anew at each of a running worker's checks for lost chunks. */
export const WORKER_KEYS = ['sightline:shares:meta', 'sightline:shares:stalled-check'];

/** Waits until nothing else is in Redis. A chunk that is done twice may end after its command has. */
export async function assertTidy(redis) {
  const left = async () => (await redis.keys('*')).filter((key) => !WORKER_KEYS.includes(key));
  await until(async () => (await left()).length === 0, 30).catch(async () => assert.deepEqual(await left(), []));
}

/** A worker in this process. It gives the list that its warnings go to. */
export async function withWorker(t, url, data, options) {
  const warnings = [];
  const worker = await startWorker({
    queue: url,
    data,
    threads: 1,
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  t.after(() => worker.close());
  return warnings;
}
