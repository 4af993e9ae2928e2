import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/sightline.cjs', import.meta.url));

/** Runs the command as a user would, giving `{ status, stdout, stderr }`. */
export function sightline(args, options) {
  return spawnSync(process.execPath, [MAIN, ...args.map(String)], { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
}

/** Options for a child process that takes this system for another, such as `win32`, in all but its paths. */
export function posingAs(platform, options) {
  const code = `Object.defineProperty(process, 'platform', { value: '${platform}' })`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(code)}`;
  return { ...options, env: { ...process.env, NODE_OPTIONS } };
}

const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
const leftOver = [];
process.on('exit', () => leftOver.forEach(remove));

/** An empty folder that is removed when the test `t` ends. */
export function tempFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'sightline-test-'));
  // Windows keeps a folder that a process is in, and the hook that ends that process comes after this one.
  t.after(() => (process.platform === 'win32' ? leftOver.push(folder) : remove(folder)));
  return folder;
}
