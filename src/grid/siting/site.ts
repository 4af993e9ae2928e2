// Where to put observers so that together they see the most.

import { option, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { checkOptions, type Options } from '../../core/options/declarations.js';
import { chooseThreads } from '../../core/parallel/threads.js';
import { formatCount, formatNumber, MB } from '../../core/units.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { type GridSink, streamTo } from '../../raster/sink.js';
import type { Observers } from '../observers/entries.js';
import { ObserverSet, type SnapFacts } from '../observers/observer-set.js';
import {
  assumptionsOf,
  centreOf,
  checkGrids,
  type ListAssumptions,
  progressStage,
  resolveMiddle,
} from '../observers/options.js';
import { reduceViews, type ViewReducer } from '../observers/views.js';
import { type CachedTerrain, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { planRowCache, prepareInputs } from '../row-cache/plan.js';
import type { ResolvedHeader, Size } from '../row-cache/row-cache.js';
import { memoryAllowed } from '../sweep/budget.js';
import { withOwnGround } from '../terrain-checks.js';
import { measureCellArea, type Viewpoint } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../warm-up.js';
import { findProbes, removeNodata, squareSide } from './candidates.js';
import { type CellSet, cellSetBytes, rasterizeArea } from './cell-set.js';
import { type Candidate, Cover, countIn, MASK_ROWS } from './cover.js';
import { SITING_OPTIONS } from './options.js';

export interface SitingOptions extends Options<typeof SITING_OPTIONS> {
  /** Takes the mask of what they see, and is closed with the summary. The call then gives no `data`. */
  sink?: GridSink<SitingSummary>;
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
  /** The fraction of the area that it and the sites before it see. */
  coverage: number;
}

export interface SitingSummary extends ListAssumptions, SnapFacts {
  candidates: number;
  /** The cells of the area that are not nodata, those that the sites see, and their fraction. */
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

/** The mask has 1 for a cell that is seen, 0 for one that is not, and 255 for nodata or outside the area. */
export interface Siting extends StreamedSiting, Grid<Uint8Array> {}

interface Tried extends Candidate, Pick<Viewpoint, 'column' | 'row' | 'metric'> {}

/** What a candidate takes besides its runs. */
const CANDIDATE_BYTES = 600;
/** The progress at which the probes are found, and at which their views are. Choosing takes the rest. */
const [PROBES_END, VIEWS_END] = [0.02, 0.85];

function checkGoal({ count, coverage, snap, candidates }: SitingOptions): void {
  if (snap !== undefined && !candidates) {
    const cause = `${option('snap')} moves the candidates that you list.`;
    throw new SightlineError('INVALID_OPTION', `${cause} Give those with ${option('candidates')}.`);
  }
  if (count !== undefined || coverage !== undefined) return;
  const remedy = `Give the number of observers with ${option('count')}, or the ${option('coverage')} that they must reach.`;
  throw new SightlineError('INVALID_OPTION', remedy);
}

function refuseEmpty(cells: number): number {
  if (cells > 0) return cells;
  const remedy = 'Check that the area is in the right place and CRS.';
  throw new SightlineError('INVALID_INPUT', `No cell with a height has its centre in the area to be seen. ${remedy}`);
}

/** Reduces views to candidates. Of those in one block, only the one that sees most of the `wanted` cells is kept. */
function keepBest(
  kept: Map<number, Tried>,
  wanted: CellSet,
  spareBytes: number,
  blocks?: number[],
): ViewReducer['add'] {
  const bytesOf = (tried: Tried | undefined): number => (tried ? tried.runs.length + CANDIDATE_BYTES : 0);
  let bytes = 0;
  return ({ index, viewpoint: { column, row, metric, window } }, { runs }) => {
    const tried = { index, column, row, metric, window, runs, alone: countIn(wanted, { runs, window }) };
    const block = blocks?.[index] ?? index;
    if (tried.alone <= (kept.get(block)?.alone ?? -1)) return;
    bytes += bytesOf(tried) - bytesOf(kept.get(block));
    kept.set(block, tried);
    if (bytes <= spareBytes) return;
    const remedy = `Raise ${option('memory')}, or give fewer ${option('candidates')} or a smaller ${option('radius')}.`;
    throw new SightlineError('LIMIT_EXCEEDED', `The views of the candidates outgrew the memory allowed. ${remedy}`);
  };
}

/** Finds the candidates if none were given, and their views. It also takes the nodata cells out of `wanted`. */
async function tryCandidates(
  terrain: Grid | GridSource,
  grid: ResolvedHeader,
  wanted: CellSet,
  side: number,
  options: SitingOptions,
): Promise<{ observerSet: ObserverSet; tried: Tried[]; threads: number }> {
  const { candidates, sink, ground } = options;
  const cells = grid.width * grid.height;
  const allowed = await memoryAllowed(options.memory);
  const inputs = await prepareInputs(terrain, ground);
  const otherBytes = cellSetBytes(grid) + (sink ? (sink.workingBytes ?? 0) : cells) + 32 * MB;
  const withCache = async <T>(largest: Size, work: number, use: (cached: CachedTerrain) => Promise<T>): Promise<T> => {
    const threads = await chooseThreads(options.threads, work / CELLS_PER_THREAD);
    return withCachedTerrain(grid, planRowCache({ inputs, largest, threads, otherBytes }, allowed), options, use);
  };
  const probes = candidates
    ? undefined
    : await withCache({ width: 1, height: 1 }, cells, (cached) =>
        findProbes(cached, wanted, side, progressStage(options, 0, PROBES_END)),
      );
  if (probes) refuseEmpty(probes.points.length);
  const start = probes ? PROBES_END : 0;
  const onProgress = progressStage(options, start, VIEWS_END);
  const points = probes?.points ?? (candidates as Observers);
  const placing = probes ? { ...options, lonlat: false, latlon: false } : options;
  const observerSet = await ObserverSet.create(points, grid, placing, 'candidate', ground ?? terrain, onProgress);
  if (candidates && !options.area) observerSet.warnOfShortTerrain();
  return withCache(observerSet.largest, observerSet.cells, async (cached) => {
    const kept = new Map<number, Tried>();
    const reducer: ViewReducer = {
      add: keepBest(kept, wanted, cached.plan.spareBytes, probes?.blocks),
      finishRows: probes ? undefined : async ({ cache }, rows) => removeNodata(cache, rows, wanted),
    };
    await reduceViews(cached, observerSet, reducer, {
      onProgress: progressStage({ onProgress }, observerSet.progressUsed, 1),
    });
    return { observerSet, tried: [...kept.values()], threads: cached.plan.threads };
  });
}

/**
 * Chooses the observers that together see the most of a grid or of an area, or the fewest that see a fraction of it.
 * @example
 * const terrain = createGrid({ data: [0, 0, 9, 0, 0], width: 5, height: 1 });
 * const { sites } = await siteObservers(terrain, { count: 1 });
 * sites[0].observer; // [2.5, 0.5]
 */
export function siteObservers(
  terrain: Grid | GridSource,
  options: SitingOptions & { sink: GridSink },
): Promise<StreamedSiting>;
export function siteObservers(terrain: Grid | GridSource, options: SitingOptions): Promise<Siting>;
export async function siteObservers(
  terrain: Grid | GridSource,
  options: SitingOptions,
): Promise<StreamedSiting | Siting> {
  checkOptions(options, SITING_OPTIONS);
  options = withOwnGround(terrain, options);
  checkGoal(options);
  const { count = Infinity, coverage: asked, signal, onWarning } = options;

  // Find the cells to be seen, and what each candidate sees of them.
  const grid = await checkGrids(terrain, options);
  const middle = await resolveMiddle(grid, grid.crs, options);
  const wanted = await rasterizeArea(grid, options.area, options);
  const side = squareSide(middle, refuseEmpty(wanted.size), options.count);
  const { observerSet, tried, threads } = await tryCandidates(terrain, grid, wanted, side, options);

  // Choose among the candidates.
  const targetCells = refuseEmpty(wanted.size);
  const cells = asked === undefined ? Infinity : Math.max(Math.ceil(asked * targetCells - 1e-6), 1);
  const cover = new Cover(grid, wanted, tried, { signal, onProgress: progressStage(options, VIEWS_END, 0.99) });
  let visibleCells = 0;
  const sites = (await cover.choose({ count, cells })).map(({ candidate, gain }): Site => {
    const { index, column, row, metric, alone } = candidate;
    visibleCells += gain;
    const given = options.candidates && { candidate: index, name: observerSet.entry(index).name };
    const moved = observerSet.snapped[index] && { snapDistance: observerSet.snapped[index].distance };
    const gains = { gain, gainArea: gain * measureCellArea(metric), coverage: visibleCells / targetCells };
    return { observer: centreOf(grid, column, row), ...given, ...moved, visibleCells: alone, ...gains };
  });
  const coverage = visibleCells / targetCells;
  if (asked === undefined ? sites.length < count : visibleCells < cells) {
    const reached = `With ${formatCount(sites.length)} placed, ${formatNumber(100 * coverage, 3)} % is seen`;
    onWarning?.(`${reached}, and no other candidate would add to it.`, 'INCOMPLETE_COVERAGE');
  }
  options.onProgress?.(1);

  // Write the mask of what they see.
  const header = { ...grid, nodata: 255 };
  const seen = { targetCells, visibleCells, coverage };
  const summary = { candidates: tried.length, ...observerSet.snapFacts, ...assumptionsOf(middle), ...seen, threads };
  const sinkHeader = { ...header, sampleType: 'uint8', bandHeight: MASK_ROWS } as const;
  const { data } = await streamTo(options.sink, sinkHeader, (sink) => cover.writeMask(sink).then(() => summary));
  return { ...header, sites, summary, ...(data && { data: data as Uint8Array }) };
}
