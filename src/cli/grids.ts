// What the commands on grids share: their terrain's flags, opening it, and describing it.
import { existsSync, statSync } from 'node:fs';
import {
  type Crs,
  describeCrs,
  type GridHeader,
  type GridSource,
  type Pair,
  type PointInput,
  placePoint,
  warmUp,
} from '../index.js';
import { type OpenGridOptions, openGrid, type PointList, withFileName } from '../io/index.js';
import { OPEN_GRID_OPTIONS, SCREEN_OPTIONS, type VIEWSHED_OPTIONS } from '../options.js';
import { format } from '../render/index.js';
import { readCrsFlag } from './crs-file.js';
import type { SummaryRow } from './reporter.js';
import type { Run } from './runner.js';

export const DEM_ARGUMENT = [
  '<dem...>',
  'a GeoTIFF, ASCII grid, x y z text, SRTM, VRT or lidar file; tiles or their folder; a URL; or web:mapterhorn or web:copernicus',
] as const;

/** The command's --crs may also name a file. */
export const CRS_FLAG = { ...OPEN_GRID_OPTIONS.crs, type: { ...OPEN_GRID_OPTIONS.crs.type, parse: readCrsFlag } };
const PROJECT_FLAG = { ...OPEN_GRID_OPTIONS.project, type: { ...OPEN_GRID_OPTIONS.project.type, parse: readCrsFlag } };
export const TERRAIN_FLAGS = { ...OPEN_GRID_OPTIONS, crs: CRS_FLAG, project: PROJECT_FLAG, ...SCREEN_OPTIONS };
export const GRID_FORMATS = { '.tif': 'geotiff', '.tiff': 'geotiff', '.png': 'map' };

export interface Grids {
  terrain: GridSource;
  ground: GridSource | undefined;
  crs: Crs | undefined;
  /** The lists that were asked for, in the terrain's coordinates. */
  lists: (PointList | undefined)[];
  /** For a call's options: --observer, --from and --to in the terrain's coordinates, where it was projected. */
  typed: object;
}

/** Reads a command's lists in the input's own coordinates: the observers, then any targets. */
export type ListReader = (input: Pick<GridSource, 'zUnit'> & { crs?: Crs }) => Promise<(PointList | undefined)[]>;

interface PointFlags {
  around?: PointInput;
  observer?: PointInput | PointInput[];
  from?: PointInput;
  to?: PointInput;
  lonlat?: boolean;
  latlon?: boolean;
  radius?: number;
  snap?: number;
}

/** Takes a typed point, or a list's points, from the input's own coordinates to the terrain's. */
export function createPlacer(
  { flags, reporter }: Pick<Run, 'flags' | 'reporter'>,
  { crs, inputCrs }: { crs?: Crs; inputCrs?: Crs },
) {
  const { lonlat, latlon } = flags as PointFlags;
  const options = { inputCrs, onWarning: reporter.warn };
  return {
    point: (point: PointInput): Promise<Pair> => placePoint(point, crs, { ...options, lonlat, latlon }),
    async list(list: PointList | undefined): Promise<void> {
      for (const row of (inputCrs && list?.rows) || [])
        row.observer = await withFileName(row.where, () => placePoint(row.observer, crs, options));
    },
  };
}

/**
 * The option `around` for a command's points, and its lists. Some sources need the points before they can open, and a
 * list needs the source's CRS, so the lists are read for whoever asks first. `typed` are the observers, and the targets.
 */
export function followPoints(run: Pick<Run, 'flags' | 'reporter'>, typed: PointInput[][], readLists?: ListReader) {
  const { radius = Infinity, snap = 0 } = run.flags as PointFlags;
  let reading: ReturnType<ListReader> | undefined;
  const getLists: ListReader = (input) => (reading ??= readLists?.(input) ?? Promise.resolve([]));
  const around: OpenGridOptions['around'] = async (input) => {
    const lists = await getLists(input);
    const { point } = createPlacer(run, input);
    const [observers, targets = []] = await Promise.all(
      typed.map(async (points, end) => [
        ...(await Promise.all(points.map(point))),
        ...(lists[end]?.rows.map((row) => row.observer) ?? []),
      ]),
    );
    const radii = [
      ...typed[0].map(() => radius),
      ...(lists[0]?.rows.map(({ options }) => options.radius ?? radius) ?? []),
    ];
    // Sight lines need only the ground between their ends.
    const reach = typed.length > 1 ? 0 : radii.reduce((most, own) => Math.max(most, own), radii[0] ?? Infinity);
    return { points: observers.concat(targets), observers: observers.length, radius: reach + snap };
  };
  return { around, getLists };
}

export type GridRun = Run<Pick<typeof VIEWSHED_OPTIONS, 'ground'> & typeof SCREEN_OPTIONS>;

/**
 * A worker takes as long to start as a terrain does to open, so a job that reads the whole of a large file starts it first.
 * Under --memory the job must first find how many threads fit.
 */
export async function warmUpFor(
  path: string,
  { memory, threads }: { memory?: number; threads?: number },
): Promise<void> {
  if (memory === undefined && existsSync(path))
    await warmUp(statSync(path).size / Float64Array.BYTES_PER_ELEMENT, { threads });
}

/** Opens the terrain and any --ground, until the run ends, about the command's observers. `hasTargets` is for sight lines. */
export async function openGrids(run: GridRun, readLists?: ListReader, hasTargets = false): Promise<Grids> {
  const { observer, around: centre, from, to } = run.flags as PointFlags & { observer?: PointInput };
  const ends = (hasTargets ? [from, to] : [observer ?? centre]).map((point) => (point ? [point] : []));
  const { around, getLists } = followPoints(run, ends, readLists);
  // The source also reports each later read, which the job's own progress covers.
  let report: ((done: number) => void) | undefined = run.reporter.progress('Reading');
  const { screens, screenHeight } = run.flags;
  const options = { around, ...run.options(OPEN_GRID_OPTIONS), ground: run.flags.ground, screens, screenHeight };
  const terrain = run.closeLater(await openGrid(run.paths, { ...options, onProgress: (done) => report?.(done) }));
  report = undefined;

  const { crs, inputCrs, zUnit, ground } = terrain;
  const lists = await getLists({ crs: inputCrs ?? crs, zUnit });
  const place = createPlacer(run, terrain);
  for (const list of lists) await place.list(list);
  const typed: Record<string, unknown> = inputCrs ? { lonlat: undefined, latlon: undefined } : {};
  for (const [name, point] of Object.entries({ observer, from, to }))
    if (inputCrs && point) typed[name] = await place.point(point);
  return { terrain, ground, crs, lists, typed };
}

export function terrainRows({ name, flags }: GridRun, { terrain, crs }: Grids, cellSize: Pair): SummaryRow[] {
  const cells = `${terrain.width} × ${terrain.height} cells of ${cellSize.map((size) => format.number(size)).join(' × ')} m`;
  const count = terrain.files?.rasters.length ?? 1;
  const files = count > 1 ? `${format.count(count)} files, ` : '';
  return [
    ['Terrain', `${name}: ${files}${cells}, heights in ${terrain.zUnit ?? 'm'}`],
    ['CRS', describeCrs(crs)],
    ['Gridded', terrain.gridded],
    ['Resampled', terrain.resampled],
    ['Ground', flags.ground && [flags.ground, terrain.ground?.resampled].filter(Boolean).join(', resampled ')],
    ['Ground', terrain.ground && !flags.ground && !flags.screens && "the input's own, under its surface"],
    [
      'Sea',
      terrain.seaLevel !== undefined && `at ${format.number(terrain.seaLevel)} m, over nodata and all lower ground`,
    ],
    [
      'Screens',
      flags.screens && `${format.count(terrain.screenCount ?? 0)} on the terrain, from ${flags.screens.join(', ')}`,
    ],
    ['Credit', terrain.credit],
  ];
}

/** The fields of --json that say where the heights came from. */
export const originFacts = ({ terrain: { gridded, resampled, credit, seaLevel, screenCount } }: Grids): object => ({
  gridded,
  resampled,
  credit,
  seaLevel,
  screenCount,
});

/** The fields of --json that describe a resulting grid. */
export function gridFacts(grids: Grids, { width, height, transform }: GridHeader): object {
  const { crs, terrain } = grids;
  return {
    width,
    height,
    transform,
    crs: crs ? describeCrs(crs) : null,
    files: terrain.files?.rasters,
    ...originFacts(grids),
  };
}
