// Where to put observers so that together they see the most.
import { SightlineError } from '../../core/errors.js';
import { checkCount, checkKnown, checkNumber, invalidOption, type Pair } from '../../core/options/checks.js';
import { chooseThreads, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import { formatCount, formatNumber, MB } from '../../core/units.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { type GridSink, streamTo } from '../../raster/sink.js';
import {
  OBSERVER_SET_OPTIONS,
  ObserverSet,
  type ObserverSetOptions,
  type Observers,
  type SnapFacts,
} from '../observers/observer-set.js';
import {
  assumptionsOf,
  centreOf,
  headerOf,
  type ListAssumptions,
  middleSight,
  SNAP_SHARE,
  stageOf,
  TERRAIN_OPTIONS,
} from '../observers/options.js';
import { viewTask } from '../observers/view-task.js';
import { type CachedTerrain, type PlacedObserver, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { inputsOf, planRowCache } from '../row-cache/plan.js';
import type { RowCache } from '../row-cache/row-cache.js';
import { memoryAllowed } from '../sweep/budget.js';
import { checkTerrain } from '../terrain-checks.js';
import { measureCellArea, type Viewpoint } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../viewshed/viewshed.js';
import { findProbes, removeVoids, squareSide } from './candidates.js';
import { type Area, type CellSet, cellSetBytes, cellsIn } from './cell-set.js';
import { type Candidate, Cover, countIn } from './cover.js';

export interface SitingOptions extends ObserverSetOptions {
  /** How many observers to place; or else the share of the area that they must see, from 0 to 1. */
  count?: number;
  coverage?: number;
  /** Where they may stand. Default: places within the area that see much of it. */
  candidates?: Observers;
  /** What they should see, in the grid's coordinates. Default: the whole grid. */
  area?: Area;
  /** Takes the mask of what they see; the call then gives no `data`. */
  sink?: GridSink;
}

export interface Site {
  /** The centre of its cell. */
  observer: Pair;
  /** Its place among the `candidates`, if they were given. */
  candidate?: number;
  name?: string;
  /** Only with `snap`: how many metres it moved. */
  snapDistance?: number;
  /** The cells of the area that it sees, and those of them that no site before it does. */
  visibleCells: number;
  gain: number;
  /** The latter in square metres. */
  gainArea: number;
  /** The share of the area that it and the sites before it see. */
  coverage: number;
}

export interface SitingSummary extends ListAssumptions, SnapFacts {
  candidates: number;
  /** The cells of the area that are not voids, those that the sites see, and their share. */
  targetCells: number;
  visibleCells: number;
  coverage: number;
  threads: number;
}

/** Sites whose mask went to a sink. */
export interface StreamedSiting extends GridHeader {
  /** Each is the one that adds most to those before it. */
  sites: Site[];
  summary: SitingSummary;
}

/** The mask has 1 for a cell that is seen, 0 for one that is not, and 255 for a void or outside the area. */
export interface Siting extends StreamedSiting, Grid<Uint8Array> {}

/** @internal */
export interface Chosen extends StreamedSiting {
  writeMask(sink: GridSink | undefined): Promise<Uint8Array | undefined>;
}

interface Tried extends Candidate, Pick<Viewpoint, 'column' | 'row' | 'metric'> {}

const OPTIONS = ['count', 'coverage', 'candidates', 'area', 'sink', ...TERRAIN_OPTIONS, ...OBSERVER_SET_OPTIONS];
const VIEWS_AT_ONCE = 64;
/** What a candidate takes besides its runs. */
const CANDIDATE_BYTES = 600;
const MASK_ROWS = 64;
/** The progress at which the probes are found, and at which their views are. Choosing takes the rest. */
const [PROBES_END, VIEWS_END] = [0.02, 0.85];

/** The observers that together see the most of a grid or of an area, or the fewest that see a share of it. */
export function siteObservers(
  terrain: Grid | GridSource,
  options: SitingOptions & { sink: GridSink },
): Promise<StreamedSiting>;
export function siteObservers(terrain: Grid | GridSource, options: SitingOptions): Promise<Siting>;
export async function siteObservers(
  terrain: Grid | GridSource,
  options: SitingOptions,
): Promise<StreamedSiting | Siting> {
  const { writeMask, ...result } = await chooseSites(terrain, options);
  const data = await writeMask(options.sink);
  return data ? { ...result, data } : result;
}

function checkGoal({ count, coverage, snap, candidates }: SitingOptions): void {
  if (snap !== undefined && !candidates) {
    throw new SightlineError(
      'INVALID_OPTION',
      '--snap moves the candidates that you list. Give those with --candidates.',
    );
  }
  if ((count === undefined) === (coverage === undefined)) {
    throw new SightlineError(
      'INVALID_OPTION',
      'Give either a count of observers or the coverage that they must reach.',
    );
  }
  if (coverage === undefined) checkCount('count', count);
  else if (checkNumber('coverage', coverage) <= 0 || coverage > 1)
    throw invalidOption('coverage', 'above 0 and at most 1', coverage);
}

/** The views of the candidates. Of those that share a block, only the one that sees most is kept. */
async function tryCandidates(
  held: CachedTerrain,
  observerSet: ObserverSet,
  wanted: CellSet,
  blocks: number[] | undefined,
  onProgress?: (done: number) => void,
): Promise<Tried[]> {
  const kept = new Map<number, Tried>();
  const bytesOf = (tried: Tried | undefined): number => (tried ? tried.runs.length + CANDIDATE_BYTES : 0);
  let bytes = 0;
  const keep = ({ index, sight: { column, row, metric, window } }: PlacedObserver, runs: Uint8Array): void => {
    const tried = { index, column, row, metric, window, runs, alone: countIn(wanted, { runs, window }) };
    const block = blocks?.[index] ?? index;
    if (tried.alone <= (kept.get(block)?.alone ?? -1)) return;
    bytes += bytesOf(tried) - bytesOf(kept.get(block));
    kept.set(block, tried);
    if (bytes <= held.plan.spareBytes) return;
    const remedy = 'Raise --memory, or give fewer --candidates or a smaller --radius.';
    throw new SightlineError('LIMIT_EXCEEDED', `The views of the candidates outgrew the memory allowed. ${remedy}`);
  };
  const visit = async (stands: PlacedObserver[]): Promise<void> => {
    for (let first = 0; first < stands.length; first += VIEWS_AT_ONCE) {
      const some = stands.slice(first, first + VIEWS_AT_ONCE);
      const report = (share: number): void =>
        onProgress?.((some[0].turn + share * some.length) / (observerSet.order.length + 1));
      const job = { hold: held.hold, sights: some.map(({ sight }) => sight) };
      const views = await shareOut(viewTask, job, some.length, { ...held.sharing, onProgress: report });
      for (const [i, { runs }] of views.entries()) keep(some[i], runs);
    }
  };
  await held.passOver(observerSet, {
    visit,
    leave: blocks ? undefined : async (rows) => removeVoids(held.hold, rows, wanted),
  });
  return [...kept.values()];
}

async function writeMask(
  header: GridHeader,
  wanted: CellSet,
  open: CellSet,
  sink: GridSink | undefined,
  signal: AbortSignal | undefined,
): Promise<Uint8Array | undefined> {
  const { width, height } = header;
  const { data } = await streamTo(sink, { ...header, sampleType: 'uint8', bandHeight: MASK_ROWS }, async (out) => {
    const band = new Uint8Array(MASK_ROWS * width);
    for (let first = 0; first < height; first += MASK_ROWS) {
      await yieldToEventLoop(signal);
      const end = Math.min(first + MASK_ROWS, height);
      for (let row = first, at = 0; row < end; row++) {
        for (let column = 0; column < width; column++)
          band[at++] = wanted.has(column, row) ? Number(!open.has(column, row)) : 255;
      }
      await out.write({ row: first, height: end - first, data: band.subarray(0, (end - first) * width) });
    }
  });
  return data as Uint8Array | undefined;
}

function refuseEmpty(cells: number): number {
  if (cells > 0) return cells;
  const remedy = 'Check that the area is in the right place and CRS.';
  throw new SightlineError('INVALID_INPUT', `No cell with a height has its centre in the area to be seen. ${remedy}`);
}

interface Survey {
  observerSet: ObserverSet;
  tried: Tried[];
  threads: number;
}

/** Finds the candidates if none were given, and their views. It also takes the voids out of `wanted`. */
async function survey(
  terrain: Grid | GridSource,
  grid: RowCache['grid'],
  wanted: CellSet,
  options: SitingOptions,
): Promise<Survey> {
  const { candidates, sink, count } = options;
  const cells = grid.width * grid.height;
  const allowed = await memoryAllowed(options.memory);
  const inputs = await inputsOf(terrain, options.ground);
  const otherBytes = cellSetBytes(grid) + (sink ? (sink.workingBytes ?? 0) : cells) + 32 * MB;
  const hold = async <T>(
    largest: ObserverSet['largest'],
    work: number,
    use: (held: CachedTerrain) => Promise<T>,
  ): Promise<T> => {
    const threads = await chooseThreads(options.threads, work / CELLS_PER_THREAD);
    return withCachedTerrain(grid, planRowCache({ inputs, largest, threads, otherBytes }, allowed), options, use);
  };
  const side = squareSide(await middleSight(grid, grid.crs, options), refuseEmpty(wanted.size), count);
  const probes = candidates
    ? undefined
    : await hold({ width: 1, height: 1 }, cells, (held) =>
        findProbes(held, wanted, side, stageOf(options, 0, PROBES_END)),
      );
  if (probes) refuseEmpty(probes.points.length);
  const listed = probes ? { ...options, lonlat: false, latlon: false } : options;
  const observerSet = await ObserverSet.create(
    probes?.points ?? (candidates as Observers),
    grid,
    listed,
    'candidate',
    options.ground ?? terrain,
    stageOf(options, 0, SNAP_SHARE),
  );
  if (candidates && !options.area) observerSet.warnOfShortTerrain();
  const start = probes ? PROBES_END : options.snap === undefined ? 0 : SNAP_SHARE;
  return hold(observerSet.largest, observerSet.cells, async (held) => {
    return {
      observerSet,
      tried: await tryCandidates(held, observerSet, wanted, probes?.blocks, stageOf(options, start, VIEWS_END)),
      threads: held.plan.threads,
    };
  });
}

/** @internal The mask is written apart, so that a map of it can show the sites. */
export async function chooseSites(terrain: Grid | GridSource, options: SitingOptions): Promise<Chosen> {
  checkKnown(options, OPTIONS);
  checkGoal(options);
  const { count = Infinity, coverage: asked, signal, onWarning } = options;
  throwIfAborted(signal);
  const grid = headerOf(terrain, await checkTerrain(terrain, options.ground));
  const assumptions = assumptionsOf(await middleSight(grid, grid.crs, options));
  const wanted = await cellsIn(grid, options.area, options);
  const { observerSet, tried, threads } = await survey(terrain, grid, wanted, options);

  const targetCells = refuseEmpty(wanted.size);
  const cells = asked === undefined ? Infinity : Math.max(Math.ceil(asked * targetCells - 1e-6), 1);
  const cover = new Cover(grid, wanted, tried, { signal, onProgress: stageOf(options, VIEWS_END, 0.99) });
  let visibleCells = 0;
  const sites = (await cover.choose({ count, cells })).map(
    ({ candidate: { index, column, row, metric, alone }, gain }): Site => {
      visibleCells += gain;
      const given = options.candidates && { candidate: index, name: observerSet.entry(index).name };
      const moved = observerSet.snapped[index] && { snapDistance: observerSet.snapped[index].distance };
      const gains = {
        visibleCells: alone,
        gain,
        gainArea: gain * measureCellArea(metric),
        coverage: visibleCells / targetCells,
      };
      return { observer: centreOf(grid, column, row), ...given, ...moved, ...gains };
    },
  );
  const coverage = visibleCells / targetCells;
  if (asked === undefined ? sites.length < count : visibleCells < cells) {
    const reached = `With ${formatCount(sites.length)} placed, ${formatNumber(100 * coverage, 3)} % is seen`;
    onWarning?.(`${reached}, and no other candidate would add to it.`);
  }
  options.onProgress?.(1);
  const header = { ...grid, nodata: 255 };
  const summary = {
    candidates: tried.length,
    ...observerSet.snapFacts,
    ...assumptions,
    targetCells,
    visibleCells,
    coverage,
    threads,
  };
  return { ...header, sites, summary, writeMask: (sink) => writeMask(header, wanted, cover.open, sink, signal) };
}
