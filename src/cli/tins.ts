// What the commands on TINs share: their input's flags, reading it, and describing it.
import { describeCrs } from '../index.js';
import { fileNamePattern, type ReadTinOptions, readTin, type TinFile, withFileName } from '../io/index.js';
import { READ_TIN_OPTIONS } from '../options.js';
import { format } from '../render/index.js';
import { CRS_FLAG } from './grids.js';
import type { Description } from './reporter.js';
import type { Run } from './runner.js';

export const TIN_INPUT = {
  argument: ['<file...>', 'LandXML, OBJ, PLY, x y z text or CSV, or a DEM or its tiles; zipped or not, or a URL'],
  members: fileNamePattern('mesh', 'table', 'grid'),
} as const;

// A TIN is held whole, so --memory could not be kept to.
const { memory: _, around, radius, lonlat, latlon, ...INPUT_FLAGS } = READ_TIN_OPTIONS;
export const TIN_FLAGS = { ...INPUT_FLAGS, crs: CRS_FLAG };

export function loadTin(
  { paths, flags, options }: Run<Pick<typeof TIN_FLAGS, 'breaklines'>>,
  area?: Pick<ReadTinOptions, 'around'>,
): Promise<TinFile> {
  const { breaklines } = flags;
  return withFileName(paths[0], () =>
    readTin(paths, { ...options(READ_TIN_OPTIONS, 'Building the TIN'), ...area, breaklines }),
  );
}

export function describeTin(name: string, tin: TinFile): Description {
  const { crs, xyUnit = 'm', zUnit = 'm', surface, maxError, resampled, credit } = tin;
  const [vertices, triangles] = [tin.vertices.length / 3, tin.triangles.length / 3];
  const size = `${format.counted(triangles, 'triangle')} on ${format.count(vertices)} vertices`;
  return {
    rows: [
      ['Terrain', `${name}${surface ? `, surface ${JSON.stringify(surface)}` : ''}: ${size}, heights in ${zUnit}`],
      ['Points', tin.columns],
      ['Simplified', maxError !== undefined && `to within ${format.length(maxError)} of every cell`],
      ['Resampled', resampled],
      ['Credit', credit],
      ['CRS', crs ? describeCrs(crs) : `none; x and y are taken as ${xyUnit}`],
    ],
    facts: { vertices, triangles, surface, maxError, resampled, credit, crs: crs ? describeCrs(crs) : null },
  };
}
