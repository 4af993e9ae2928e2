import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { filesUnder } from '../scripts/changes.js';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));
const ORDER = [
  'generated',
  'core',
  'crs',
  'raster',
  'grid',
  'profile',
  'polygon',
  'tin',
  'io',
  'render',
  'gpu',
  'cluster',
  'cli',
];
const rankOf = (path) => ORDER.indexOf(relative(SOURCE, path).split(sep)[0]);
const importsOf = (file) =>
  Array.from(readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s*)'([^']+)'/g), ([, name]) => name);

test('a folder imports only from those before it', () => {
  const files = filesUnder(SOURCE).filter((file) => file.endsWith('.ts') && rankOf(file) >= 0);
  assert.ok(files.length > 100);
  for (const file of files) {
    for (const name of importsOf(file).filter((name) => name.startsWith('.'))) {
      assert.ok(rankOf(join(dirname(file), name)) <= rankOf(file), `${file} imports ${name}`);
    }
  }
});

test('the root import reaches no Node module and no file format', () => {
  const reached = new Set([join(SOURCE, 'index.ts')]);
  for (const file of reached) {
    assert.ok(rankOf(file) < ORDER.indexOf('io'), file);
    for (const name of importsOf(file)) {
      assert.ok(!name.startsWith('node:'), `${file} imports ${name}`);
      if (name.startsWith('.')) reached.add(join(dirname(file), name.replace(/\.js$/, '.ts')));
    }
  }
  assert.ok(reached.size > 30);
});
