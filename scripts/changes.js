import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Every file below a folder, in a stable order, but for hidden ones such as macOS leaves. */
export function filesUnder(folder) {
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path).isDirectory() ? filesUnder(path) : path))
    .sort();
}

/** Runs a build step unless its output exists and was made from the same files and text. */
export async function whenChanged(name, { files = [], text = '', output }, step) {
  const hash = createHash('sha256').update(text);
  for (const file of files) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = `.cache/${name}.stamp`;
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  await step();
  mkdirSync('.cache', { recursive: true });
  writeFileSync(stamp, digest);
}
