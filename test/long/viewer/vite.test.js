import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { filesUnder } from '../../../scripts/changes.js';
import { openPage, serve } from '../../support/browser.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { inProject } from '../../support/viewer.js';
import { runJobs } from './vite-app/jobs.js';

/** The app, with the package and its dependencies laid out as an install leaves them. */
function installApp(t) {
  const root = tempFolder(t);
  cpSync(inProject('test/long/viewer/vite-app'), root, { recursive: true });
  const installed = join(root, 'node_modules/sightline');
  for (const name of ['package.json', 'dist']) cpSync(inProject(name), join(installed, name), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(inProject('package.json'))).dependencies)) {
    mkdirSync(join(root, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(inProject(`node_modules/${name}`), join(root, 'node_modules', name), 'junction');
  }
  return root;
}

async function checkPage(page, expected, threads) {
  await page.waitForFunction(() => globalThis.runJobs);
  const found = await page.evaluate(async () => ({ ...(await runJobs()), replies, failures }));
  assert.deepEqual(found.failures, []);
  assert.deepEqual(found.answers, expected.answers);
  assert.deepEqual(found.threads, [threads, threads, threads]);
  assert.equal(found.replies > 0, threads > 1);
}

test('the library gives Node’s answers in a Vite app that has no configuration', needs('chromium'), async (t) => {
  const { build, createLogger, createServer } = await import('vite');
  const [root, expected] = [installApp(t), await runJobs()];
  const warnings = [];
  const customLogger = { ...createLogger('silent'), warn: (text) => warnings.push(text) };
  await build({ root, configFile: false, customLogger, logLevel: 'warn' });
  assert.deepEqual(
    warnings.filter((text) => /externalized|resolve/i.test(text)),
    [],
  );
  const page = await openPage(t, 'about:blank');
  for (const isolated of [true, false]) {
    await t.test(`built, ${isolated ? 'with the isolation headers' : 'and without them on one thread'}`, async (t) => {
      await page.goto(await serve(t, { folder: join(root, 'dist'), isolated }));
      await checkPage(page, expected, isolated ? 2 : 1);
    });
  }
  await t.test('on the development server', async (t) => {
    const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
    const server = await createServer({
      root,
      configFile: false,
      customLogger,
      server: { host: '127.0.0.1', port: 0, headers },
    });
    t.after(() => server.close());
    await server.listen();
    await page.goto(server.resolvedUrls.local[0]);
    await checkPage(page, expected, 2);
  });
});

test('a browser’s worker knows every task that a browser can give it', () => {
  // These serve only the cluster, or readers and writers of files, which use one thread in a browser.
  const onlyInNode = /^(io\/|cluster\/)/;
  const entry = readFileSync(inProject('src/browser-worker.ts'), 'utf8');
  const modules = filesUnder(inProject('src')).flatMap(
    (path) => /defineTask\(\s*'(.+?)'/.exec(readFileSync(path, 'utf8'))?.[1] ?? [],
  );
  assert.ok(modules.includes('grid/sweep/band-task'));
  assert.deepEqual(
    modules.filter((module) => !onlyInNode.test(module) && !entry.includes(`'./${module}.js'`)),
    [],
  );
});
