// Describes point clouds: their storage, their place, and what their points are.
import { option } from '../../core/errors.js';
import { formatCount, formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import { getBounds, isLeftOut, joinClouds, readPoints, suggestCellSize, WITHHELD } from '../lidar/points.js';
import type { OpenGridOptions } from '../options.js';
import type { Raster } from '../raster/raster.js';
import { assumeZUnit } from '../units.js';
import { type Description, describePlace, joinDescriptions } from './description.js';

/** The classes that mean the same in every version of LAS. */
const CLASS_NAMES: Readonly<Record<string, string>> = {
  0: 'never classified',
  1: 'unclassified',
  2: 'ground',
  3: 'low vegetation',
  4: 'medium vegetation',
  5: 'high vegetation',
  6: 'building',
  7: 'low noise',
  9: 'water',
  17: 'bridge deck',
  18: 'high noise',
};

export async function describeClouds(rasters: readonly Raster[], options: OpenGridOptions): Promise<Description> {
  const { signal, onProgress, onWarning } = options;
  const set = joinClouds(rasters, onWarning);
  const { clouds, crs, density } = set;
  const counts = new Float64Array(WITHHELD + 1);
  let [lowest, highest] = [Infinity, -Infinity];
  const visit = (_x: number, _y: number, z: number, kind: number): void => {
    counts[kind]++;
    if (isLeftOut(kind)) return;
    lowest = Math.min(lowest, z);
    highest = Math.max(highest, z);
  };
  await readPoints(clouds, visit, { signal, onProgress });

  const [west, south, east, north] = [Math.min, Math.min, Math.max, Math.max].map((pick, side) =>
    clouds.map((cloud) => getBounds(cloud)[side]).reduce((a, b) => pick(a, b)),
  );
  const stated = set.zUnit ?? (crs && !crs.geographic ? assumeZUnit(crs.unit, onWarning) : undefined);
  const zUnit = stated ?? 'm';
  const metres = lowest <= highest ? [lowest, highest].map((z) => z * METRES_PER_UNIT[zUnit]) : undefined;
  const span = (ends: number[]): string => ends.map((value) => formatNumber(value, 7)).join(' to ');
  const note = metres && zUnit !== 'm' ? ` (${span(metres)} m)` : stated ? '' : ' (no unit is stated)';
  const classes = [...counts.subarray(0, WITHHELD).entries()].filter(([, count]) => count > 0);
  const nameClass = ([kind, count]: number[]): string =>
    `${kind}${CLASS_NAMES[kind] ? ` (${CLASS_NAMES[kind]})` : ''}: ${formatCount(count)}`;
  const [points, withheld] = [counts.reduce((sum, count) => sum + count), counts[WITHHELD]];
  const { format, layout } = rasters[0];
  const [files, suggestedCellSize] = [rasters.length, suggestCellSize(set)];
  return joinDescriptions([
    {
      rows: [
        ['Kind', 'point cloud'],
        ['Format', `${format}, ${files > 1 ? `${formatCount(files)} files` : layout}`],
        ['Points', `${formatCount(points)}, about ${formatNumber(density, 2)} to the square metre`],
        ['Classes', classes.map(nameClass).join('; ')],
        ['Withheld', withheld > 0 && formatCount(withheld)],
        ['Cell size', `none; try ${option('cellSize', suggestedCellSize)}`],
      ],
      facts: { kind: 'point cloud', format, files, points, density, suggestedCellSize },
    },
    await describePlace(crs, [west, south, east, north], onWarning),
    {
      rows: [['Heights', metres && `${span([lowest, highest])} ${zUnit}${note}`]],
      facts: { zUnit, heightRange: metres ?? null, classes: Object.fromEntries(classes), withheld },
    },
  ]);
}
