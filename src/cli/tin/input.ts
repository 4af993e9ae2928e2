// How both TIN commands take their terrain.
import { withFileName } from '../../core/errors.js';
import { counted, formatCount, formatLength } from '../../core/units.js';
import { describeCrs } from '../../crs/resolve.js';
import { readTinInDetail, type TinFile } from '../../io/read-tin.js';
import type { CommonFlags } from '../legacy-flags.js';
import { type Description, nameOfFiles, type Reporter } from '../reporter.js';
import { type TerrainFlags, terrainOptions } from '../terrain.js';

export interface TinFlags extends CommonFlags, TerrainFlags {
  surface?: string;
  pointsOnly?: boolean;
  breaklines?: string;
  maxError?: number;
}

export interface NamedTin extends TinFile {
  /** What messages call it. */
  name: string;
}

export async function loadTin(paths: string[], flags: TinFlags, reporter: Reporter): Promise<NamedTin> {
  const { surface, pointsOnly, breaklines, maxError } = flags;
  const name = nameOfFiles(paths);
  const options = { surface, pointsOnly, breaklines, maxError, onProgress: reporter.progress('Simplifying') };
  return {
    name,
    ...(await withFileName(paths[0], () => readTinInDetail(paths, { ...terrainOptions(flags, reporter), ...options }))),
  };
}

export function describeTin({ name, tin, surface, maxError, columns }: NamedTin): Description {
  const { crs, xyUnit = 'm', zUnit = 'm' } = tin;
  const [vertices, triangles] = [tin.vertices.length / 3, tin.triangles.length / 3];
  const size = `${counted(triangles, 'triangle')} on ${formatCount(vertices)} vertices`;
  return {
    rows: [
      ['Terrain', `${name}${surface ? `, surface ${JSON.stringify(surface)}` : ''}: ${size}, heights in ${zUnit}`],
      ['Points', columns],
      ['Simplified', maxError !== undefined && `to within ${formatLength(maxError)} of every cell`],
      ['CRS', crs ? describeCrs(crs) : `none; x and y are taken as ${xyUnit}`],
    ],
    facts: { vertices, triangles, surface, maxError, crs: crs ? describeCrs(crs) : null },
  };
}
