// Makes the module that src/io/lidar/laz-decoder.d.ts declares. The laz-perf package has one build for each host, and each
// looks for its WebAssembly in a file that bundlers leave behind. This copy holds it, and so runs anywhere.
import { whenChanged } from './changes.js';

const OUTPUT = 'dist/io/lidar/laz-decoder.js';
const ENTRY = `
  import createLazPerf from 'laz-perf/lib/web/laz-perf.js';
  import wasm from 'laz-perf/lib/web/laz-perf.wasm';
  export const loadDecoder = () =>
    createLazPerf({ wasmBinary: Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0)), printErr() {} });`;
const NOTICE = `/* laz-perf, https://github.com/hobuinc/laz-perf, under the Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0
   Changed for Sightline: the test for a browser is left out, and the WebAssembly put in. */`;

export async function buildLaz() {
  const files = ['scripts/build-laz.js', 'node_modules/laz-perf/package.json'];
  await whenChanged('laz', { files, output: OUTPUT }, async () => {
    const { build } = await import('esbuild');
    await build({
      stdin: { contents: ENTRY, resolveDir: '.' },
      outfile: OUTPUT,
      banner: { js: NOTICE },
      define: { window: 'globalThis', document: 'undefined' },
      loader: { '.wasm': 'base64' },
      bundle: true,
      format: 'esm',
      minify: true,
    });
  });
}
