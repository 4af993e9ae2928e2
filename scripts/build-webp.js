// Makes the module that src/io/raster/webp-decoder.d.ts declares. The package looks for its WebAssembly in a file that
// bundlers leave behind, sets a global ImageData, and comes with an encoder. This copy is the decoder alone, in one file.
import { readFileSync } from 'node:fs';
import { whenChanged } from './changes.js';

const PACKAGE = 'node_modules/@jsquash/webp';
const OUTPUT = 'dist/io/raster/webp-decoder.js';
const ENTRY = `
  import createModule from '@jsquash/webp/codec/dec/webp_dec.js';
  import wasm from '@jsquash/webp/codec/dec/webp_dec.wasm';
  export async function loadDecoder() {
    const compiled = await WebAssembly.compile(wasm);
    return createModule({
      locateFile: String,
      instantiateWasm: (imports, done) => WebAssembly.instantiate(compiled, imports).then(done),
    });
  }`;

/** What the decoder takes for the global object. */
const OWN_GLOBALS = `const ownGlobals = { Uint8ClampedArray, ImageData: class { constructor(data) { this.data = data; } } };`;

export async function buildWebp() {
  const files = ['scripts/build-webp.js', `${PACKAGE}/package.json`];
  await whenChanged('webp', { files, output: OUTPUT }, async () => {
    const { build } = await import('esbuild');
    const licences = ['codec/LICENSE.codec.md', 'LICENSE'].map((name) => readFileSync(`${PACKAGE}/${name}`, 'utf8'));
    const notice = 'libwebp, from @jsquash/webp. Changed for Sightline: it holds its WebAssembly, and sets no global.';
    await build({
      stdin: { contents: ENTRY, resolveDir: '.' },
      outfile: OUTPUT,
      banner: { js: `/*! ${[notice, ...licences].join('\n\n')} */\n${OWN_GLOBALS}` },
      define: { 'import.meta.url': '""', globalThis: 'ownGlobals', process: 'undefined', URL: 'undefined' },
      loader: { '.wasm': 'binary' },
      bundle: true,
      format: 'esm',
      target: 'es2022',
      minify: true,
    });
  });
}
