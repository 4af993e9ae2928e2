// Bundles viewer/ with the library into dist/viewer, a folder that any static host can serve.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, whenChanged } from './changes.js';

const FOLDER = 'dist/viewer';
const RULE = `\n\n${'='.repeat(100)}\n`;

const read = (path) => readFileSync(path, 'utf8').trim();
const sampleFiles = () => [...read('viewer/session/samples.ts').matchAll(/file: '(.+?)'/g)].map(([, name]) => name);

/** A package's name, version and licence. Of one that ships no licence file, its author and its terms' address. */
function noticeOf(folder) {
  const { name, version, license, author, homepage = '' } = JSON.parse(read(join(folder, 'package.json')));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const terms = texts.map((file) => read(join(folder, file))).join('\n\n');
  const brief = `Copyright ${author?.name ?? author ?? 'its authors'}. Used under https://spdx.org/licenses/${license}`;
  return `${name} ${version} (${license}) ${homepage}\n\n${terms || brief}`;
}

function licences({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  // The LERC, WebP and LAZ decoders come already bundled.
  const packages = [
    ...new Set([...folders, 'node_modules/lerc', 'node_modules/@jsquash/webp', 'node_modules/laz-perf']),
  ]
    .sort()
    .map(noticeOf);
  const credits = filesUnder('examples').filter((path) => /README|LICENSE/.test(path));
  return `${[`Sightline\n\n${read('LICENSE')}`, ...packages, ...credits.map(read)].join(RULE)}\n`;
}

async function bundle() {
  const { build } = await import('esbuild');
  rmSync(FOLDER, { recursive: true, force: true });
  const { metafile } = await build({
    // The library asks for its worker as ../browser-worker.bundle.js from a chunk, and this layout puts it there.
    entryPoints: {
      main: 'viewer/main.ts',
      engine: 'viewer/engine/engine.ts',
      'browser-worker.bundle': 'dist/browser-worker.js',
    },
    outdir: `${FOLDER}/assets`,
    chunkNames: 'chunks/[hash]',
    assetNames: '[name]',
    loader: { '.woff2': 'file', '.woff': 'empty' },
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    metafile: true,
  });
  cpSync('viewer/static', FOLDER, { recursive: true });
  for (const name of sampleFiles()) cpSync(`examples/${name}`, `${FOLDER}/samples/${name}`);
  writeFileSync(`${FOLDER}/launch.json`, '{ "paths": [], "names": [], "reading": {} }\n');
  writeFileSync(`${FOLDER}/licences.txt`, licences(metafile));
}

export async function buildViewer() {
  if (process.env.SIGHTLINE_SKIP_VIEWER) return;
  const own = [...filesUnder('viewer'), ...filesUnder('examples'), 'scripts/build-viewer.js', 'package.json'];
  const library = filesUnder('src').filter((path) => !path.startsWith(join('src', 'cli')));
  await whenChanged('viewer', { files: [...own, ...library], output: `${FOLDER}/licences.txt` }, bundle);
}
