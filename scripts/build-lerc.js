// Makes the module that src/io/raster/lerc-decoder.d.ts declares. The LERC package imports a Node module, which stops
// some bundlers, and looks for its WebAssembly in a file that others leave behind. This copy has no import, and holds it.
import { readFileSync } from 'node:fs';
import { whenChanged } from './changes.js';

const OUTPUT = 'dist/io/raster/lerc-decoder.js';
const ENTRY = `
  import { decode, getBlobInfo, load } from 'lerc';
  import wasm from 'lerc/lerc-wasm.wasm';
  export async function loadDecoder() {
    await load({ locateFile: () => wasm });
    return { decode, getBlobInfo };
  }`;

/** Stands in for the fetching of the WebAssembly, which Node is slow to start and a page's policy may forbid. */
export const INSTANTIATE = `const instantiateHeld = (base64, imports) =>
  WebAssembly.instantiate(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)), imports);`;

const withoutNode = {
  name: 'without-node',
  setup(build) {
    build.onResolve({ filter: /^module$/ }, ({ path }) => ({ path, namespace: 'absent' }));
    build.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'export let createRequire;' }));
  },
};

export async function buildLerc() {
  const files = ['scripts/build-lerc.js', 'node_modules/lerc/package.json'];
  await whenChanged('lerc', { files, output: OUTPUT }, async () => {
    const { build } = await import('esbuild');
    const [licence] = /\/\*[\s\S]*?Apache License[\s\S]*?\*\//.exec(
      readFileSync('node_modules/lerc/LercDecode.es.js', 'utf8'),
    );
    await build({
      stdin: { contents: ENTRY, resolveDir: '.' },
      outfile: OUTPUT,
      banner: {
        js: `${licence}\n/* Changed for Sightline: the Node import is left out, and the WebAssembly put in. */\n${INSTANTIATE}`,
      },
      define: {
        'import.meta.url': '""',
        'globalThis.process': 'undefined',
        fetch: 'String',
        'WebAssembly.instantiateStreaming': 'instantiateHeld',
      },
      loader: { '.wasm': 'base64' },
      legalComments: 'none',
      bundle: true,
      format: 'esm',
      minify: true,
      plugins: [withoutNode],
    });
  });
}
