// Redis as people run it: behind TLS, with users and limits, in several databases, and restarting.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { Server as TlsServer } from 'node:tls';
import { Queue } from 'bullmq';
import { startWorker, totalOnCluster } from '../../../dist/cluster/index.js';
import { totalViewshed } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import {
  assertTidy,
  freePort,
  PASSWORD,
  startCommand,
  startRedis,
  startWorkerCommand,
  twoCopies,
  until,
  WORKER_KEYS,
  withWorker,
} from '../../cluster/support.js';
import { hills } from '../../grid/observers/support.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';

/** A total viewshed in 32 chunks. `run` checks its result. */
async function smallJob(t) {
  const grid = hills(20, 32);
  const files = await twoCopies(t, grid);
  const expected = (await totalViewshed(grid, { radius: 100 })).data;
  const warnings = [];
  const run = async (queue) => {
    const onWarning = (text) => warnings.push(text);
    assert.deepEqual((await totalOnCluster(files.dem, { radius: 100, queue, onWarning })).data, expected);
  };
  return { ...files, expected, warnings, run };
}

/** Passes a server's connections on to Redis, and gives its port. `answer` sends each reply on. */
async function relay(t, server, port, answer = (client, bytes) => client.write(bytes)) {
  server.on(server instanceof TlsServer ? 'secureConnection' : 'connection', (client) => {
    const redis = connect(port, '127.0.0.1');
    client.pipe(redis).on('data', (bytes) => answer(client, bytes));
    for (const [one, other] of [
      [client, redis],
      [redis, client],
    ])
      one.on('error', () => {}).on('close', () => other.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return server.address().port;
}

const urlAt = (port) => `redis://:${PASSWORD}@127.0.0.1:${port}`;
const waitingIn = (redis) => redis.llen('sightline:shares:wait');

describe('a cluster on Redis', { ...needs('redis'), concurrency: true, timeout: 120_000 }, () => {
  test('rediss in any case is TLS, names the host and checks the certificate', needs('openssl'), async (t) => {
    const [{ folder, data, dem, expected, run }, { url, port }] = [await smallJob(t), await startRedis(t)];
    const [key, cert, out] = ['key.pem', 'cert.pem', 'out.tif'].map((name) => join(folder, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const names = new Set();
    const server = new TlsServer({ key: readFileSync(key), cert: readFileSync(cert) });
    server.on('secureConnection', ({ servername }) => names.add(servername));
    const queue = `REDISS://:${PASSWORD}@localhost:${await relay(t, server, port)}?family=4`;
    await assert.rejects(run(queue), /self.signed certificate.*NODE_EXTRA_CA_CERTS/);
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    startCommand(t, ['worker', '--queue', queue, '--data', data], { env });
    const { ended, said } = startCommand(t, ['total', dem, '--radius', 100, '--queue', queue, '-o', out], { env });
    assert.equal(await ended, 0, said.stderr);
    assert.deepEqual([(await readGrid(out)).data, [...names]], [expected, ['localhost']]);
    await run(url);
  });

  test("a URL's query cannot undo the settings that BullMQ needs", async (t) => {
    const [{ data, run }, { url }] = [await smallJob(t), await startRedis(t)];
    const queue = `${url}?maxRetriesPerRequest=3&retryStrategy=no`;
    await withWorker(t, queue, data);
    await run(queue);
  });

  test('a worker in another database is no worker', async (t) => {
    const [{ data, warnings, run }, { url }] = [await smallJob(t), await startRedis(t)];
    await withWorker(t, url, data);
    const job = run(`${url}/3`);
    await until(() => /No worker is on .*\/3/.test(warnings.join()));
    await withWorker(t, `${url}/3`, data);
    await job;
  });

  for (const [name, settings, user] of [
    [
      'a user who may not list clients',
      '--user ann on >pé@ss ~sightline:* &sightline:* +@all -@dangerous +info',
      'ann:p%C3%A9%40ss',
    ],
    ['a server that has no such list', '--rename-command client ', `:${PASSWORD}`],
  ]) {
    test(`${name} still tells whether a worker is there`, async (t) => {
      const [{ data, warnings, run }, { port }] = [await smallJob(t), await startRedis(t, settings.split(' '))];
      const queue = `redis://${user}@127.0.0.1:${port}`;
      const job = run(queue);
      await until(() => warnings.length > 0);
      const troubles = await withWorker(t, queue, data);
      await job;
      await run(queue);
      assert.match(warnings.join('\n'), /^No worker is on .*$/);
      assert.deepEqual(troubles, []);
    });
  }

  test('eviction warns once, and an old or clustered server is refused', async (t) => {
    const evicting = await startRedis(t, ['--maxmemory', '100mb', '--maxmemory-policy', 'volatile-lru']);
    const { data, warnings, run } = await smallJob(t);
    const troubles = await withWorker(t, evicting.url, data);
    await run(evicting.url);
    for (const said of [warnings, troubles]) assert.match(said.join('\n'), /^Redis at .*volatile-lru.*noeviction\.$/);

    const backdate = (client, bytes) =>
      client.write(bytes.toString('latin1').replace(/redis_version:\d/, 'redis_version:4'), 'latin1');
    const old = urlAt(await relay(t, createServer(), evicting.port, backdate));
    await assert.rejects(run(old), /it is version 4.*5.0 or later/);
    await assert.rejects(startWorker({ queue: old, data }), /it is version 4/);
    const clustered = await startRedis(t, ['--cluster-enabled', 'yes', '--cluster-port', await freePort()]);
    await assert.rejects(run(clustered.url), /cluster mode.*single server/);
  });

  test('the command and a worker outlast a restart', async (t) => {
    const [{ data, warnings, run }, { url, port, redis, server }] = [await smallJob(t), await startRedis(t)];
    let shares = 0;
    await withWorker(t, url, data, { onShare: () => ++shares === 5 && server.child.kill('SIGKILL') });
    const job = run(url);
    await server.ended;
    redis.disconnect();
    await until(() => warnings.some((text) => text.startsWith('Cannot use Redis')));
    const restarted = await startRedis(t, [], port);
    await job;
    await assertTidy(restarted.redis);
  });

  test('chunks that an old snapshot lacks are all put back at once', async (t) => {
    const [{ data, run }, { url, redis }] = [await smallJob(t), await startRedis(t)];
    const job = run(url);
    await until(async () => (await waitingIn(redis)) === 32);
    await redis.del(await redis.keys('sightline:shares:*'));
    await until(async () => (await waitingIn(redis)) === 32, 20);
    await withWorker(t, url, data);
    await job;
  });

  test('a connection that is cut while chunks are put in loses none', async (t) => {
    const [{ data, run }, { url, port }] = [await smallJob(t), await startRedis(t)];
    await withWorker(t, url, data);
    let cuts = 0;
    const cutOnce = (client, bytes) => {
      const firstId = /[\da-f]{32}-0\r\n/.exec(bytes.toString('latin1'));
      if (firstId && cuts++ === 0) client.end(bytes.subarray(0, firstId.index + firstId[0].length));
      else if (client.writable) client.write(bytes);
    };
    await run(urlAt(await relay(t, createServer(), port, cutOnce)));
    assert.ok(cuts > 0);
  });

  test('a chunk that outlasts its command leaves nothing', async (t) => {
    const { url, redis } = await startRedis(t);
    const jobs = new Queue('shares', { prefix: 'sightline', connection: redis });
    await jobs.add('share', { version: 1, run: 'gone', share: 0, work: {} }, { removeOnComplete: true });
    await withWorker(t, url, tempFolder(t));
    await assertTidy(redis);
  });

  test('an idle worker keeps two keys, and removes them as it stops', async (t) => {
    const { url, redis } = await startRedis(t);
    const worker = await startWorkerCommand(t, url, tempFolder(t));
    await until(async () => (await redis.keys('*')).sort().join() === WORKER_KEYS.join());
    worker.child.kill('SIGTERM');
    assert.equal(await worker.ended, 0);
    assert.deepEqual(await redis.keys('*'), []);
  });
});

// On its own, as its work would hold up the connections and the locks of any test beside it.
describe('a cluster on a small Redis', { ...needs('redis'), timeout: 120_000 }, () => {
  test('a result that Redis has no room for stops the job, which resumes once it has', async (t) => {
    // A chunk is 32 rows, which take 1.1 MB.
    const grid = hills(9000, 1024);
    const [{ data, dem }, { url: queue, redis }] = [await twoCopies(t, grid), await startRedis(t)];
    await withWorker(t, queue, data);
    const submit = () => totalOnCluster(dem, { radius: 30, directions: 1, queue });
    await redis.config('SET', 'proto-max-bulk-len', '1mb');
    await assert.rejects(submit(), { code: 'LIMIT_EXCEEDED', message: /proto-max-bulk-len/ });
    await redis.config('SET', 'proto-max-bulk-len', '512mb');
    await redis.config('SET', 'maxmemory', '12mb');
    await assert.rejects(submit(), /OOM.*raise its maxmemory/);
    await redis.config('SET', 'maxmemory', '0');
    assert.ok((await submit()).cluster.resumed > 0);
  });
});
