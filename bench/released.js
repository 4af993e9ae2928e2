// The released version, built from git once, for rows that compare today's speed with it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FOLDER } from './measure.js';

export const RELEASED = '8b28979';

/** Gives the path of its command, and its library. SIGHTLINE_RELEASED names a build that exists already. */
export async function buildReleased() {
  const folder = process.env.SIGHTLINE_RELEASED ?? join(FOLDER, `commit-${RELEASED}`);
  // The bundle is the build's last product that is needed here.
  if (!existsSync(join(folder, 'dist/cli/bundle.cjs'))) {
    mkdirSync(folder, { recursive: true });
    const archive = join(folder, 'source.tar');
    execFileSync('git', ['archive', '-o', archive, RELEASED], { cwd: fileURLToPath(new URL('..', import.meta.url)) });
    execFileSync('tar', ['-xf', archive], { cwd: folder });
    const env = { ...process.env, SIGHTLINE_SKIP_VIEWER: '1' };
    execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, env, stdio: 'pipe' });
  }
  const library = await import(pathToFileURL(join(folder, 'dist/index.js')));
  return { command: join(folder, 'dist/cli/sightline.cjs'), library };
}
