import { invalidOption } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { throwIfAborted } from '../core/run.js';
import { runAsync } from '../core/steps.js';
import { gatherHorizon, gatherPolygons } from './horizon-cut/assemble.js';
import { inOrder, type Plan, solveSectors } from './horizon-cut/sectors.js';
import { TIN_VIEWSHED_OPTIONS, type TinViewshed, type TinViewshedOptions } from './options.js';
import { resolveView } from './resolve-view.js';
import { checkTin, type Tin } from './tin.js';

/** A worker repays its start only with about this many triangles to itself. */
const TRIANGLES_PER_THREAD = 100_000;
/** Each border cuts the triangles along it, so sectors grow in number as the root of the triangles. */
const TRIANGLES_PER_SECTOR_SQUARED = 8000;
const MAX_SECTORS = 4096;
const SPLIT_LOAD = 512;

/** Lets tests force on a small TIN what only a large one would need. */
export type TestOverrides = Partial<Pick<Plan, 'threads' | 'splitLoad'>>;

export async function planSectors(tin: Tin, options: TinViewshedOptions): Promise<Plan> {
  const count = tin.triangles.length / 3;
  const partition = options.partition ?? TIN_VIEWSHED_OPTIONS.partition.default;
  const schedule = options.schedule ?? TIN_VIEWSHED_OPTIONS.schedule.default;
  const usual = partition === 'adaptive' ? 4 : Math.ceil(Math.sqrt(count / TRIANGLES_PER_SECTOR_SQUARED));
  const sectors = options.sectors ?? usual;
  if (sectors > MAX_SECTORS) throw invalidOption('sectors', `at most ${MAX_SECTORS}`, sectors);
  const useful = Math.min(count / TRIANGLES_PER_THREAD, partition === 'adaptive' ? Infinity : sectors);
  const threads = await chooseThreads(options.threads, useful);
  const { signal, onProgress } = options;
  return { partition, schedule, sectors, threads, splitLoad: SPLIT_LOAD, signal, onProgress };
}

/**
 * The parts of a TIN that can be seen from a point. The answer is exact, and the same for any threads.
 * @example
 * const tin = await readTin('examples/jacksboro.tif', { maxError: 50 });
 * const { visibleArea, polygons } = await tinViewshed(tin, { observer: [-84.2308, 36.1983], observerHeight: 30 });
 */
export function tinViewshed(tin: Tin, options: TinViewshedOptions): Promise<TinViewshed> {
  return computeTinViewshed(tin, options, {});
}

export async function computeTinViewshed(
  tin: Tin,
  options: TinViewshedOptions,
  overrides: TestOverrides,
): Promise<TinViewshed> {
  checkTin(tin);
  checkOptions(options, TIN_VIEWSHED_OPTIONS);
  throwIfAborted(options.signal);

  // Place the eye, and split the triangles that are too long to follow the Earth's curve.
  const { view, assumed, refined } = await resolveView(tin, options);

  // Run Horizon-Cut in each sector.
  const plan = { ...(await planSectors(refined.tin, options)), ...overrides };
  const wedges = inOrder(await solveSectors(view, tin.bounds, plan));
  const { partition, schedule, threads } = plan;
  const sectors = wedges.reduce((sum, { rest }) => sum + rest.length, plan.sectors);

  // Join the fragments that sector borders or the splitting cut apart.
  let polygons = gatherPolygons(view, wedges);
  if (refined.parents) {
    const { rejoinPolygons } = await import('./rejoin.js');
    polygons = await runAsync(rejoinPolygons(tin, refined.parents, polygons), { signal: options.signal });
  }
  const result = {
    visibleArea: wedges.reduce((sum, { planArea }) => sum + planArea, 0),
    visibleSurfaceArea: wedges.reduce((sum, { surfaceArea }) => sum + surfaceArea, 0),
    polygons,
    horizon: gatherHorizon(view, wedges),
    summary: { ...assumed, partition, schedule, sectors, threads },
  };
  options.onProgress?.(1);
  return result;
}
