// Where Node's workers find their code. The command's bundle has its own version: see scripts/build-command.js.
// A worker runs from the installed files, so nothing here takes a form that a bundler would follow.
import { requireAtRunTime } from '../require.node.js';

/** The URL of the folder of compiled files. A bundler may leave this module with another's URL, or none. */
const DIST = /^(file:.*\/)core\/parallel\/thread-files\.node\.js(\?.*)?$/.exec(import.meta.url ?? '')?.[1];

/** Undefined in a bundle that runs without the installed files. */
export function workerFile(): URL | undefined {
  const file = DIST ? new URL(`${DIST}node-worker.js`) : undefined;
  return file && (requireAtRunTime('node:fs') as typeof import('node:fs')).existsSync(file) ? file : undefined;
}

export async function importModule(module: string): Promise<void> {
  await import(/* webpackIgnore: true */ /* @vite-ignore */ `${DIST}${module}.js`);
}
