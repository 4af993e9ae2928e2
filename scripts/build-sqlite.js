// Makes the module that src/io/geopackage/sqlite-engine.d.ts declares. The sql.js package takes 31 MB, and looks for its
// WebAssembly in a file that bundlers leave behind. This copy takes 1 MB, and holds it.
import { readFileSync } from 'node:fs';
import { INSTANTIATE } from './build-lerc.js';
import { whenChanged } from './changes.js';

const OUTPUT = 'dist/io/geopackage/sqlite-engine.js';
const ENTRY = `
  import init from './node_modules/sql.js/dist/sql-wasm-browser.js';
  import wasm from './node_modules/sql.js/dist/sql-wasm-browser.wasm';
  export async function openDatabase(bytes) {
    const { Database } = await init({ locateFile: () => wasm });
    return new Database(bytes);
  }`;

export async function buildSqlite() {
  const files = ['scripts/build-sqlite.js', 'node_modules/sql.js/package.json'];
  await whenChanged('sqlite', { files, output: OUTPUT }, async () => {
    const { build } = await import('esbuild');
    const licence = readFileSync('node_modules/sql.js/LICENSE', 'utf8');
    await build({
      stdin: { contents: ENTRY, resolveDir: '.' },
      outfile: OUTPUT,
      banner: { js: `/*! This file includes sql.js:\n\n${licence}*/\n${INSTANTIATE}` },
      define: { fetch: 'String', 'WebAssembly.instantiateStreaming': 'instantiateHeld' },
      loader: { '.wasm': 'base64' },
      bundle: true,
      format: 'esm',
      minify: true,
    });
  });
}
