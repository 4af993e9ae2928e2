// The packed library in apps built by Next.js, esbuild and webpack. They come from the npm registry, into a temporary folder.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { openPage } from '../support/browser.js';
import { tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NODE_TEST_CONTEXT: undefined };
const NEXT = 'node_modules/next/dist/bin/next';
const ONE_THREAD = /^Sightline: Using one thread, because .* Mark the package sightline as external[^\n]*\n$/;

const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env, timeout: 400_000 });
const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

async function installApp(t) {
  const app = tempFolder(t);
  cpSync(inProject('test/long/app'), app, { recursive: true });
  cpSync(inProject('test/long/viewer/vite-app/jobs.js'), join(app, 'jobs.js'));
  const packed = await run(inProject(''), 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', app);
  await run(app, 'npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', `./${packed.stdout.trim()}`);
  return app;
}

async function runProgram(app, file) {
  const { stdout, stderr } = await node(app, file, 'public/dem.tif');
  return { ...JSON.parse(stdout), stderr };
}

/** Runs a bundle as it is deployed, with no installed packages beside it. */
async function runAlone(app, file) {
  renameSync(join(app, 'node_modules'), join(app, 'away'));
  return runProgram(app, file).finally(() => renameSync(join(app, 'away'), join(app, 'node_modules')));
}

/** Serves the built app until the test ends, and gives its origin. */
function startNext(t, app) {
  const server = spawn(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', '0'], { cwd: app, env });
  t.after(() => server.kill());
  return new Promise((resolve, reject) => {
    let said = '';
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (text) => {
        said += text;
        if (/Ready/.test(said)) resolve(/http:\/\/127\.0\.0\.1:\d+/.exec(said)[0]);
      });
    server.on('close', () => reject(new Error(said)));
  });
}

/** Counts the jobs that workers share in, since a job whose workers never start is finished without them. */
function watchWorkers() {
  Object.assign(globalThis, { started: 0, helped: 0 });
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      globalThis.started++;
      this.addEventListener('message', ({ data }) => data.results?.length > 0 && globalThis.helped++);
    }
  };
}

test('bundled apps give the answers of the installed library', needs('unix'), async (t) => {
  const app = await installApp(t);
  const expected = await runProgram(app, 'main.js');
  assert.deepEqual([expected.threads, expected.stderr], [[2, 2, 2], '']);
  assert.equal(expected.answers.file[0], 'OSGB36 / British National Grid');
  const checkAlone = async (file) => {
    const found = await runAlone(app, file);
    assert.match(found.stderr, ONE_THREAD);
    assert.deepEqual(found, { ...expected, threads: [1, 1, 1], stderr: found.stderr });
  };

  const esbuild = async (...flags) => {
    const common = ['main.js', '--bundle', '--platform=node', '--log-level=warning'];
    assert.equal((await run(app, 'node_modules/.bin/esbuild', ...common, ...flags)).stderr, '');
  };
  for (const [format, file] of [
    ['cjs', 'out/main.cjs'],
    ['esm', 'out/main.js'],
  ]) {
    await t.test(`esbuild for Node, as ${format}`, async () => {
      await esbuild(`--format=${format}`, `--outfile=${file}`, '--minify');
      await checkAlone(file);
    });
  }
  await t.test("a bundle that lies where the worker's file would does not start itself", async () => {
    cpSync(join(app, 'out/main.js'), join(app, 'node-worker.js'));
    await checkAlone('out/main.js');
  });
  await t.test('esbuild with the package external keeps the threads', async () => {
    await esbuild('--format=esm', '--outfile=out/external.js', '--external:sightline');
    assert.deepEqual(await runProgram(app, 'out/external.js'), expected);
  });

  await t.test('webpack for Node', async () => {
    const output = { path: join(app, 'packed'), filename: '[name].cjs' };
    const config = {
      mode: 'production',
      target: 'node',
      entry: './main.js',
      output,
      optimization: { minimize: false },
    };
    const report = '(error, stats) => console.log(error ?? stats.toString("errors-warnings"))';
    writeFileSync(join(app, 'pack.cjs'), `require('webpack')(${JSON.stringify(config)}, ${report});`);
    assert.equal((await node(app, 'pack.cjs')).stdout.trim(), 'webpack compiled successfully');
    assert.deepEqual(await runProgram(app, 'packed/main.cjs'), expected);
    await checkAlone('packed/main.cjs');
  });

  await t.test('Next.js', async (t) => {
    const { stdout, stderr } = await node(app, NEXT, 'build');
    assert.doesNotMatch(stdout + stderr, /warning|sightline\/dist/i);
    const origin = await startNext(t, app);
    await t.test('in a route', async () => {
      const { answers, threads } = await (await fetch(`${origin}/answers`)).json();
      assert.deepEqual([answers, threads], [expected.answers, expected.threads]);
    });
    await t.test('in a client page', needs('chromium'), async (t) => {
      const page = await openPage(t, 'about:blank');
      await page.addInitScript(watchWorkers);
      await page.goto(origin);
      await page.waitForFunction(() => globalThis.runAll);
      const found = await page.evaluate(async () => ({ ...(await runAll()), started, helped: helped > 0 }));
      assert.deepEqual(found, { answers: expected.answers, threads: expected.threads, started: 1, helped: true });
      assert.equal(page.workers().length, 1);
    });
  });

  await t.test("the browser's worker holds no code that starts one", () => {
    const worker = readFileSync(join(app, 'node_modules/sightline/dist/browser-worker.bundle.js'), 'utf8');
    assert.doesNotMatch(worker, /new Worker|import\.meta|["']#/);
  });
});
