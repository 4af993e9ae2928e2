// Bundles the compiled command and its workers into the one script that src/cli/bundled.cts starts, then runs it once
// to cache its bytecode. Each module is still evaluated on first use, and packages other than commander stay outside.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { filesUnder } from './changes.js';

const inDist = (path) => relative('dist', path).replaceAll('\\', '/');

/** thread-files.node.ts, with a table in place of an import by computed path. */
function threadFiles() {
  const tasks = filesUnder('dist')
    .filter((path) => /(?<!\.bundle)\.js$/.test(path) && /\bdefineTask\(/.test(readFileSync(path, 'utf8')))
    .map((path) => `'${inDist(path).replace(/\.js$/, '')}': () => import('../../${inDist(path)}')`);
  return `
    const modules = { ${tasks.join(',\n')} };
    export const workerFile = () => scope.dist + '/cli/sightline-worker.cjs';
    export async function importModule(name) { await modules[name](); }`;
}

const REPLACED = {
  'core/parallel/thread-files.node.js': threadFiles,
  'cli/commander.js': () => `export const commander = require('commander');`,
};

/**
 * The command imports from the package's entry points, which would evaluate every module that they export. So each name
 * is taken straight from its own module, in both `import { a } from` and `const { a } = await import()`.
 */
function bypassEntryPoints(code, folder) {
  const homeOf = (entry, item) => {
    const name = item.split(/\s|:/)[0];
    const pattern = new RegExp(`^export \\{[^}]*(?<! as) ${name}[, ](?!as)[^}]*\\} from '(.*)'`, 'm');
    const home = pattern.exec(readFileSync(resolve(folder, entry), 'utf8'))?.[1];
    return JSON.stringify(resolve(folder, ...(home ? [dirname(entry), home] : [entry])));
  };
  const split = (write) => (_, list, entry) =>
    list
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
      .map((item) => write(item, homeOf(entry, item)))
      .join('');
  const ENTRY = String.raw`'((?:\.\./)+(?:(?:\w+/)?index|options)\.js)'`;
  return code
    .replace(
      new RegExp(`import \\{([^}]*)\\} from ${ENTRY};`, 'g'),
      split((item, home) => `import { ${item} } from ${home};`),
    )
    .replace(
      new RegExp(`const \\{([^{}]*)\\} = await import\\(${ENTRY}\\);`, 'g'),
      split((item, home) => `const { ${item} } = await import(${home});`),
    );
}

const plugin = {
  name: 'sightline',
  setup(build) {
    // An alias without a version for Node stands for a package.
    const { imports } = JSON.parse(readFileSync('package.json', 'utf8'));
    build.onResolve({ filter: /^[^.#/]/ }, ({ path, importer }) => {
      if (path === 'commander' || isAbsolute(path)) return undefined;
      // Commander needs this only to start other programs, and it takes 3 ms to load.
      if (/node_modules.commander/.test(importer) && path.endsWith('child_process'))
        return { path, namespace: 'unused' };
      return { path, external: true };
    });
    build.onResolve({ filter: /^#/ }, ({ path }) => (imports[path].node ? undefined : { path, external: true }));
    // Every command would pay to read this table, which few need.
    build.onResolve({ filter: /tables\/esri\.js$/ }, () => ({ path: '../crs/tables/esri.js', external: true }));
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '', loader: 'empty' }));
    build.onLoad({ filter: /\.js$/, namespace: 'file' }, ({ path }) => {
      const name = inDist(path);
      if (name.startsWith('..')) return undefined;
      const url = `urlOf(${JSON.stringify(name)})`;
      const contents = (REPLACED[name]?.() ?? readFileSync(path, 'utf8'))
        .replaceAll('import.meta.url', url)
        // esbuild would take a package for CommonJS, whose default export is the whole module.
        .replace(/^import (\w+) from ('[^.][^']*');/gm, 'const $1 = defaultOf(require($2));')
        // A cached script cannot import, so it asks the launcher to.
        .replace(/\bimport\((?!\s*['"`](\.|#|node:))/g, 'scope.load(');
      return {
        contents: name.startsWith('cli/') ? bypassEntryPoints(contents, dirname(path)) : contents,
        resolveDir: dirname(path),
      };
    });
  },
};

export async function buildCommand() {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    stdin: {
      contents: `if (scope.part === 'command') import('./cli/main.js'); else import('./node-worker.js');`,
      resolveDir: resolve('dist'),
    },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
    plugins: [plugin],
  });
  const licence = readFileSync('node_modules/commander/LICENSE', 'utf8');
  const script = `(function (scope) { 'use strict';
const { require } = scope;
const defaultOf = (module) => module.default ?? module;
const urlOf = (name) => require('node:url').pathToFileURL(scope.dist + '/' + name).href;
${outputFiles[0].text}
})
/* This file includes commander:\n\n${licence}*/\n`;
  // It is read as Latin-1, which is quickest. esbuild escapes everything but regular expressions.
  const ascii = script.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  for (const stale of filesUnder('dist/cli').filter((path) => path.endsWith('.cache'))) rmSync(stale);
  writeFileSync('dist/cli/bundle.cjs', ascii);
  const sample = ['examples/jacksboro.tif', '--observer', '-84.2,36.3', '-o', '.cache/warm.tif', '--overwrite', '-q'];
  execFileSync(process.execPath, ['scripts/cache-command.cjs', 'viewshed', ...sample]);
}
