// What the jobs with many observers share: their options, and the assumptions that they report.
import type { Pair } from '../../core/options/checks.js';
import { COORDINATE_OPTIONS } from '../../core/options/common.js';
import type { OptionDeclarations, Options } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import { type RunOptions, throwIfAborted } from '../../core/run.js';
import type { Crs } from '../../crs/crs.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { toMap } from '../../raster/transform.js';
import { GRID_ANALYSIS_OPTIONS, type SightOptions, SNAP_OPTIONS } from '../options.js';
import type { ResolvedHeader } from '../row-cache/row-cache.js';
import { checkTerrain } from '../terrain-checks.js';
import { type ElevationSampler, measureCell, resolveViewpoint, type Viewpoint } from '../viewpoint.js';
import type { ViewshedSummary } from '../viewshed/options.js';

export interface TerrainOptions extends Options<typeof GRID_ANALYSIS_OPTIONS> {}

/** What every analysis of a list of observers takes, besides the list. */
export const OBSERVER_LIST_OPTIONS = {
  skipInvalid: {
    type: types.switch(),
    group: 'Observer',
    help: 'leave out, with a warning, points that are off the grid or on nodata, which otherwise stop the job',
  },
  ...COORDINATE_OPTIONS,
  ...SNAP_OPTIONS,
  ...GRID_ANALYSIS_OPTIONS,
} satisfies OptionDeclarations;

export interface ObserverListOptions extends Options<typeof OBSERVER_LIST_OPTIONS> {}

/** What applied to every observer without settings of its own. `cellSize` is that at the middle of the grid. */
export type Assumptions = Pick<ViewshedSummary, 'targetHeight' | 'model' | 'curvature' | 'refraction' | 'cellSize'>;

export type ListAssumptions = Assumptions & Pick<ViewshedSummary, 'targetElevation'>;

/** The `onProgress` of the stage that takes a job from one fraction of its progress to another. */
export const progressStage =
  ({ onProgress }: RunOptions, from: number, to: number) =>
  (done: number): void =>
    onProgress?.(from + (to - from) * done);

/** Checks a job's terrain and any ground, and gives their header with its CRS resolved. */
export async function checkGrids(
  terrain: Grid | GridSource,
  { ground, signal }: TerrainOptions,
): Promise<ResolvedHeader> {
  throwIfAborted(signal);
  const crs = await checkTerrain(terrain, ground);
  const { width, height, transform, credit, seaLevel } = terrain;
  return { width, height, transform, crs, ...(credit && { credit }), ...(seaLevel !== undefined && { seaLevel }) };
}

export const centreOf = ({ transform }: GridHeader, column: number, row: number): Pair =>
  toMap(transform, column + 0.5, row + 0.5);

/** For placing observers before any height is read. */
export const levelSampler = (grid: GridHeader, crs: Crs | undefined): ElevationSampler => ({
  grid,
  crs,
  elevationAt: () => 0,
});

/** The viewpoint at the middle of the grid. Making it checks the options. */
export function resolveMiddle(grid: GridHeader, crs: Crs | undefined, options: SightOptions): Promise<Viewpoint> {
  return resolveViewpoint(levelSampler(grid, crs), centreOf(grid, grid.width >> 1, grid.height >> 1), options);
}

export function assumptionsOf(viewpoint: Viewpoint): ListAssumptions {
  const { targetHeight, targetElevation, model, curvature, refraction, metric } = viewpoint;
  const target = targetElevation === undefined ? { targetHeight } : { targetHeight, targetElevation };
  return { ...target, model, curvature, refraction, cellSize: measureCell(metric) };
}
