// What the cumulative, total and site commands do alike.
import { basename } from 'node:path';
import type { ClusterFacts } from '../cluster/index.js';
import { type GridSink, joinSinks, type Pair, type SightOptions } from '../index.js';
import { type ByteWriter, createGeoTiffSink, withFileName } from '../io/index.js';
import { LIST_OPTIONS, optionTypes } from '../options.js';
import { format, type MapAnalysis, type MapResult, type MapSink } from '../render/index.js';
import { type GridRun, type Grids, TERRAIN_FLAGS, terrainRows } from './grids.js';
import type { SummaryRow } from './reporter.js';
import { type Assumed, describeEyes, type Listed, sightRows } from './sight-rows.js';

/** The results always cover the whole grid, so --full-extent asks for nothing more. */
export const WHOLE_GRID_FLAGS = {
  ...TERRAIN_FLAGS,
  fullExtent: { type: optionTypes.switch(), hidden: true, help: '' },
} as const;
export const LIST_FLAGS = { column: LIST_OPTIONS.column, spacing: LIST_OPTIONS.spacing };
/** For the options of a call whose points a list has already converted. */
export const IN_GRID_COORDINATES = { lonlat: undefined, latlon: undefined };

export const percent = (part: number, whole = 1): string => `${format.number((100 * part) / Math.max(whole, 1), 3)} %`;

/** `about` goes between the terrain and the assumptions. `rows` are the observers, whose own settings are told. */
export function assumptionRows(
  run: GridRun,
  grids: Grids,
  assumed: Assumed & { cellSize: Pair },
  about: SummaryRow[],
  rows?: Listed,
): SummaryRow[] {
  const flags = run.flags as SightOptions;
  return [
    ...terrainRows(run, grids, assumed.cellSize),
    ...about,
    ['Eye', describeEyes(flags, rows)],
    ...sightRows(flags, assumed, grids.crs, rows),
  ];
}

export function clusterRow({ cluster }: Partial<ClusterFacts>): SummaryRow {
  const resumed = cluster?.resumed ? `, ${format.count(cluster.resumed)} of them done by an earlier run` : '';
  return ['Cluster', cluster && `${format.count(cluster.shares)} chunks${resumed}`];
}

/** Has `compute` write its grid to the GeoTIFFs and maps among the outputs. A map's `title` ends with the terrain's name. */
export async function writeGrids<Result extends MapResult>(
  run: GridRun,
  { terrain }: Grids,
  analysis: MapAnalysis,
  compute: (sink: GridSink) => Promise<Result>,
  caption: { title: string; subtitle(result: Result): string },
): Promise<Result> {
  const filesIn = (kind: string): ByteWriter[] =>
    run.outputs().flatMap(({ format, file }) => (format === kind ? file : []));
  const sinks = filesIn('geotiff').map((file) => createGeoTiffSink(file));
  let map: MapSink | undefined;
  if (filesIn('map').length > 0) {
    const { createMapSink } = await import('../render/index.js');
    map = createMapSink(terrain, analysis);
  }
  const result = await withFileName(run.name, () => compute(joinSinks(map ? [...sinks, map] : sinks)));
  if (!map) return result;
  const [title, subtitle] = [`${caption.title} ${basename(run.name)}`, caption.subtitle(result)];
  const picture = await map.draw(result, { title, subtitle, onProgress: run.reporter.progress('Map') });
  for (const file of filesIn('map')) file.write(picture);
  return result;
}
