// Runs the @example of every exported function, class and constant, with all the exports in scope.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { filesUnder } from '../../../scripts/changes.js';
import { tempFolder } from '../../support/command.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const scope = {};
const needsService = new Set();
for (const [entry, { default: file }] of Object.entries(exports)) {
  const module = file ? await import(pathToFileURL(join(ROOT, file))) : {};
  Object.assign(scope, module);
  if (/gpu|cluster/.test(entry)) for (const name of Object.keys(module)) needsService.add(name);
}

const examples = new Map();
const DOCUMENTED = /^ \* @example\n((?: \*.*\n)*?) \*\/\nexport (?:async )?(?:function\*?|const|class) (\w+)/gm;
for (const file of filesUnder(join(ROOT, 'src'))) {
  for (const [, code, name] of readFileSync(file, 'utf8').matchAll(DOCUMENTED))
    examples.set(name, code.replace(/^ \* ?/gm, ''));
}

test('every export has an example', () => {
  assert.deepEqual(
    Object.keys(scope).filter((name) => !examples.get(name)?.includes(name)),
    [],
  );
});

test('the examples run', async (t) => {
  const AsyncFunction = (async () => {}).constructor;
  t.after(() => process.chdir(ROOT));
  t.mock.method(console, 'log', () => {});
  for (const [name, code] of examples) {
    if (!(name in scope) || needsService.has(name)) continue;
    process.chdir(tempFolder(t));
    cpSync(join(ROOT, 'examples'), 'examples', { recursive: true });
    await t.test(name, () =>
      assert.doesNotReject(new AsyncFunction(...Object.keys(scope), `{${code}}`)(...Object.values(scope))),
    );
  }
});
