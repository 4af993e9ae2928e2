// Runs the examples of the README and docs/ as a reader would, and follows their links.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { startRedis } from '../cluster/support.js';
import { MAIN, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';
import { startTileServerThread } from '../support/tile-server.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = [
  'README.md',
  'examples/README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(path, 'utf8');

/** A folder with the samples, in which the package can be imported. */
function readersFolder(t) {
  const cwd = tempFolder(t);
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/sightline'), 'junction');
  return cwd;
}

async function runLine(t, line, cwd) {
  const script = `sightline() { exec "${process.execPath}" "${MAIN}" "$@"; }\n${line}`;
  const [, service] = /^sightline (view|worker)\b/.exec(line) ?? [];
  if (!service) {
    const { status, stderr } = spawnSync('sh', ['-c', script], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
    assert.equal(status, 0, `${line}\n${stderr}`);
    return;
  }
  // These serve until they are stopped.
  const server = spawn('sh', ['-c', `${script} ${service === 'view' ? '--no-open' : ''} 2>&1`], { cwd });
  t.after(() => server.kill('SIGKILL'));
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
  assert.match(String(said), /http:\/\/127\.0\.0\.1:\d+|Ready/, line);
}

for (const page of PAGES) {
  const text = read(join(ROOT, page));
  const blocks = [...text.matchAll(/^```(sh|js)\n(.*?)^```$/gms)];

  const usesRedis = blocks.some(([block]) => block.includes('redis://'));

  test(`the examples and links of ${page} work`, needs('unix', ...(usesRedis ? ['redis'] : [])), async (t) => {
    for (const [, path, anchor] of text
      .replace(/^```.*?^```$/gms, '')
      .matchAll(/(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)/g)) {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      assert.ok(existsSync(target), `${path} does not exist`);
      const headings = anchor ? read(target).match(/^#+ .*/gm) : [];
      const anchors = headings.map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      assert.ok(!anchor || anchors.includes(anchor), `${path} has no heading ${anchor}`);
    }

    const cwd = readersFolder(t);
    // A Redis of the test's own stands in for the one that an example names.
    const queue = usesRedis && (await startRedis(t)).url;
    // So does a server of its own for the web sources, which no example may really reach.
    if (blocks.some(([block]) => block.includes('web:'))) {
      Object.assign(process.env, await startTileServerThread(t, { side: 64 }), { XDG_CACHE_HOME: cwd, HOME: cwd });
    }
    for (const [, language, written] of blocks) {
      const code = written.replace(/redis:\/\/[^\s']*/g, queue);
      if (language === 'js') {
        writeFileSync(join(cwd, 'example.mjs'), code);
        await runLine(t, `"${process.execPath}" example.mjs`, cwd);
        continue;
      }
      const lines = code
        .replaceAll('\\\n', '')
        .split('\n')
        .map((line) => line.replace(/\s+#.*/, '').trim());
      // Installing is checked by scripts/check-package.js.
      for (const line of lines.filter((line) => line && !/^(npm|redis-server|#)/.test(line)))
        await runLine(t, line, cwd);
    }
  });
}
