// Holds the source to the layout that docs/architecture.md describes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { filesUnder } from '../scripts/changes.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const ORDER = 'generated core crs raster grid profile polygon tin io render gpu cluster cli'.split(' ');
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const ENTRY_POINTS = Object.values(exports).flatMap(
  ({ types }) => types?.replace(/^\.\/dist(.*)\.d\.ts$/, 'src$1.ts') ?? [],
);

const sources = new Map(
  [...filesUnder('src'), ...filesUnder('viewer')]
    .filter((file) => /\.c?ts$/.test(file))
    .map((file) => [file.replaceAll('\\', '/'), readFileSync(file, 'utf8').replace(/^\s*\/\*[\s\S]*?\*\//gm, '')]),
);
/** Each file's imports, type-only and dynamic ones included: packages by name, and our own files by path. */
const imports = new Map(
  Array.from(sources, ([file, text]) => [
    file,
    Array.from(text.matchAll(/(?:from |import\(?\s*)'([^'\s]+)'[;)]/g), ([, name]) =>
      name.startsWith('.') ? posix.join(posix.dirname(file), name).replace(/js$/, 'ts') : name,
    ),
  ]),
);
const edges = [...imports].flatMap(([file, names]) =>
  names.filter((name) => sources.has(name)).map((name) => [file, name]),
);
const rank = (file) => (file.startsWith('src/') ? ORDER.indexOf(file.split('/')[1]) : -1);

function reachable(start, links) {
  const reached = new Set([start]);
  for (const node of reached) for (const [, to] of links.filter(([from]) => from === node)) reached.add(to);
  return reached;
}

/** The links that remain once every node that leads nowhere has been removed, again and again. */
function linksIntoCycles(links) {
  const starts = new Set(links.map(([from]) => from));
  const kept = links.filter(([, to]) => starts.has(to));
  return kept.length === links.length ? kept : linksIntoCycles(kept);
}
const cycles = (links) =>
  linksIntoCycles(linksIntoCycles(links).map(([from, to]) => [to, from])).map(([to, from]) => `${from} > ${to}`);

test('a folder imports only from those before it', () => {
  assert.ok(edges.length > 500);
  assert.deepEqual(
    edges.filter(([from, to]) => rank(from) >= 0 && rank(to) > rank(from)),
    [],
  );
});

test('no files import each other in a cycle', () => {
  assert.deepEqual(cycles(edges), []);
});

test('no folders side by side import each other in a cycle', () => {
  const links = edges.flatMap((files) => {
    const [from, to] = files.map((file) => posix.dirname(file).split('/'));
    const depth = from.findIndex((name, i) => name !== to[i]);
    return depth >= 0 && depth < to.length ? [[from, to].map((parts) => parts.slice(0, depth + 1).join('/'))] : [];
  });
  assert.deepEqual([...new Set(cycles(links))], []);
});

test('the command and the viewer use only what the package exports', () => {
  const isOwn = (from, to) =>
    ['src/cli/', 'viewer/'].some((folder) => from.startsWith(folder) && to.startsWith(folder));
  const ofClients = edges.filter(([from]) => /^(src\/cli|viewer)\//.test(from) && !from.endsWith('.cts'));
  assert.ok(ofClients.length > 100);
  assert.deepEqual(
    ofClients.filter(([from, to]) => !isOwn(from, to) && !ENTRY_POINTS.includes(to)),
    [],
  );
});

test("the library's messages name options, and never flags", () => {
  const isLibrary = (file) => rank(file) > 0 && !/^src\/(cli|crs\/tables)\//.test(file);
  const lines = [...sources].flatMap(([file, text]) =>
    isLibrary(file) ? text.split('\n').map((line) => `${file}: ${line}`) : [],
  );
  // Advice may quote another program's flags.
  const naming = lines.filter((line) =>
    /[ (`']--[a-z]+(-[a-z]+)*\b(?![[.;,\w]*[\])=;]| [<=>])/.test(line.replace(/\/\/ .*/, '')),
  );
  assert.deepEqual(
    naming.filter((line) => !/--disable-wasm|npm install|sightline worker/.test(line)),
    [],
  );
});

test('the root import reaches no Node module and no file format', () => {
  const reached = [...reachable('src/index.ts', edges)];
  assert.ok(reached.length > 30);
  assert.deepEqual(
    reached.filter((file) => rank(file) >= ORDER.indexOf('io')),
    [],
  );
  assert.deepEqual(
    reached.filter((file) => imports.get(file).some((name) => name.startsWith('node:'))),
    [],
  );
});
