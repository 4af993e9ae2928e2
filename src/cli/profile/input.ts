// How the profile commands take their input, and tell of it.

import { basename } from 'node:path';
import { SightlineError } from '../../core/errors.js';
import type { PointInput } from '../../core/options/types.js';
import type { FileInput } from '../../io/bytes/inputs.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { readProfile } from '../../io/profile/read.js';
import type { CommonFlags, CoordinateFlags } from '../legacy-flags.js';
import type { Reporter } from '../reporter.js';
import { type TerrainFlags, terrainOptions } from '../terrain.js';

export interface ProfileFlags extends CommonFlags, CoordinateFlags, TerrainFlags {
  x?: string;
  y?: string;
  from?: PointInput;
  to?: PointInput;
  encoding?: string;
  curvature?: boolean;
  refraction?: number;
}

const STANDARD_INPUT = 'standard input';

const isPiped = (paths: readonly string[]): boolean =>
  paths.length === 0 || (paths.length === 1 && ['-', '/dev/stdin'].includes(paths[0]));

export const nameOf = (paths: readonly string[]): string => (isPiped(paths) ? STANDARD_INPUT : basename(paths[0]));

async function inputOf(paths: readonly string[]): Promise<FileInput | readonly FileInput[]> {
  if (!isPiped(paths)) return paths;
  if (paths.length === 0 && process.stdin.isTTY)
    throw new SightlineError('INVALID_OPTION', 'Name a file, or pipe the heights in.');
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return { name: STANDARD_INPUT, data: Buffer.concat(chunks) };
}

export async function loadProfile(
  paths: readonly string[],
  flags: ProfileFlags,
  reporter: Reporter,
): Promise<LoadedProfile> {
  const { x, y, from, to, lonlat, latlon, curvature, refraction, encoding } = flags;
  const line = { from, to, lonlat, latlon, curvature, refraction };
  const onProgress = reporter.progress('Reading');
  return readProfile(await inputOf(paths), { x, y, ...line, ...terrainOptions(flags, reporter), encoding, onProgress });
}

/** A vertex's x as a table should show it. */
export const labelOf = ({ x, dates }: LoadedProfile, vertex: number): string | number => dates?.[vertex] ?? x[vertex];

export { describeProfile } from '../../io/profile/describe.js';
