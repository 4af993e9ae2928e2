// Brings dist/ up to date: installs the dependencies, compiles the kernels and the TypeScript, and bundles the command.
// Each step is skipped when its inputs have not changed.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';
import { buildLaz } from './build-laz.js';
import { buildLerc } from './build-lerc.js';
import { buildSqlite } from './build-sqlite.js';
import { buildViewer } from './build-viewer.js';
import { buildWebp } from './build-webp.js';
import { buildWorker } from './build-worker.js';
import { filesUnder, whenChanged } from './changes.js';
import { documentOptions } from './document-options.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args, options) {
  // Standard output stays clean: `npm pack --json` runs this script.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`node_modules/${name}`))) {
  // On Windows npm is a script, which only a shell can start.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund', [], { shell: true });
}

await buildKernels();

const sources = filesUnder('src');
await whenChanged('file-list', { text: sources.join(), output: 'dist' }, () => {
  // tsc never deletes the output of a file that is gone.
  for (const stale of ['dist', '.cache/tsc.json']) rmSync(stale, { recursive: true, force: true });
});
await buildLerc();
await buildWebp();
await buildSqlite();
await buildLaz();
await whenChanged(
  'typescript',
  // The cached bytecode serves only the Node that made it.
  {
    files: [...sources, 'tsconfig.json', 'scripts/build-command.js', 'scripts/build-worker.js'],
    text: process.version,
    output: 'dist',
  },
  async () => {
    // Not bin/tsc: early versions of Node 20 refuse an ES module that has no extension.
    run(process.execPath, ['node_modules/typescript/lib/tsc.js']);
    chmodSync('dist/cli/sightline.cjs', 0o755);
    await buildWorker();
    await buildCommand();
    await documentOptions();
  },
);
await buildViewer();
