// How the profile commands take their input, and tell of it.

import { basename } from 'node:path';
import { SightlineError } from '../../core/errors.js';
import type { PointInput } from '../../core/options/types.js';
import { counted, formatNumber, formatPoint } from '../../core/units.js';
import type { FileInput } from '../../io/bytes/inputs.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { readProfile } from '../../io/profile/read.js';
import { formatHeadings } from '../../io/text/statements.js';
import type { CommonFlags, CoordinateFlags } from '../legacy-flags.js';
import type { Description, Reporter } from '../reporter.js';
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

const SOURCES = {
  table: 'a table',
  gpx: 'a GPX track',
  kml: 'a KML track',
  geojson: 'a GeoJSON track',
  grid: 'a line across a grid',
};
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

export function describeProfile(profile: LoadedProfile): Description {
  const { x, heights, names, format, calendar, dates, ends, decimals, refraction, reversed, unused = [] } = profile;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < heights.length; i++) {
    lowest = Math.min(lowest, heights[i]);
    highest = Math.max(highest, heights[i]);
  }
  const span = (values: number[]): string => values.map((value) => formatNumber(value, 10)).join(' to ');
  const xRange = [x[0], x[x.length - 1]];
  const along = calendar && dates ? `${dates[0]} to ${dates.at(-1)}, counted in ${calendar.unit}` : span(xRange);
  const source = SOURCES[format] + (reversed ? ', read from its last row' : '');
  const isAsTyped = decimals?.heights !== undefined && (decimals.x !== undefined || x.every(Number.isSafeInteger));
  return {
    rows: [
      ['Profile', `${counted(x.length, 'vertex', 'vertices')}, from ${source}`],
      ['Line', ends?.map(formatPoint).join(' to ')],
      ['x', `${names.x}: ${along}`],
      ['Heights', `${names.heights}: ${span([lowest, highest])}`],
      ['Not used', unused.length > 0 && formatHeadings(unused)],
      [
        'Curvature',
        ends &&
          (refraction !== undefined ? `on, with refraction ${refraction}` : 'off (add --curvature for long lines)'),
      ],
      [
        'Numbers',
        format === 'table' && !isAsTyped && 'too many digits to hold as decimals, so taken as the nearest doubles',
      ],
    ],
    facts: {
      format,
      vertices: x.length,
      xRange,
      timeUnit: calendar?.unit,
      heightRange: [lowest, highest],
      zUnit: profile.zUnit,
      ends,
      refraction,
      names,
      units: profile.units,
      unused,
      reversed,
    },
  };
}
