// A table of x y z points.

import { formatCount } from '../../core/units.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { openTable } from '../text/table.js';
import { chooseXyzColumns, startsWithNames } from '../text/xyz-columns.js';
import { Surface } from './surface.js';

export async function readPoints(source: ByteSource, context: ReadContext): Promise<Surface[]> {
  const { warn } = context;
  const table = await openTable(streamText(source, context), { leastColumns: 3, warn });
  const columns = chooseXyzColumns(table, 'Give x y z points, LandXML, OBJ, PLY or a DEM.', warn);
  if (startsWithNames(table)) {
    throw invalid(
      'Its first column seems to name the points, and nothing says whether the northing or the easting comes next.',
      'Add a first row such as name,northing,easting,elevation.',
    );
  }
  const { readX, readY, readZ, xyUnit, zUnit, isLonLat, crs = isLonLat ? 'EPSG:4326' : undefined } = columns;
  const surface = Object.assign(new Surface(), { xyUnit, zUnit, crs, columns: columns.description });
  let missing = 0;
  await table.readRows((row) => {
    const z = readZ(row);
    if (Number.isNaN(z)) missing++;
    else surface.addVertex(readX(row), readY(row), z);
  });
  if (missing > 0) warn(`Points with no height are left out: ${formatCount(missing)}.`, 'REPAIRED_INPUT');
  return [surface];
}
