import { option, SightlineError } from '../core/errors.js';
import { wrapLongitude } from '../core/geometry/longitude.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { yieldToEventLoop } from '../core/run.js';
import { runAsync } from '../core/steps.js';
import { formatPoint } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { type Compass, createCompass, groundFrame } from '../crs/ground.js';
import { pointPlacer } from '../crs/points.js';
import { crsOf } from '../crs/resolve.js';
import type { BoundaryCase } from './boundary-case.js';
import { castRay, findChain, notSimple, outsideError } from './chain.js';
import { checkDistance, warnOfScene } from './doubts.js';
import { detach, EdgeKind, type Outline } from './edge-kinds.js';
import { type Measures, measure, Ruler } from './measure.js';
import { ISOVIST_OPTIONS, type IsovistAlgorithm, type IsovistOptions } from './options.js';
import type { View } from './outline.js';
import { QueryPoint } from './query-point.js';
import { splitIntoRuns } from './runs.js';
import { checkLimits, PreparedScene, type Scene, type ViewLimits } from './scene.js';
import { viewByStack } from './stack.js';
import { checkObserver } from './visibility-polygon.js';
import { LINE, type ShapesInput } from './walls.js';

export interface Isovist extends Measures {
  /** In the scene's coordinates. */
  observer: Pair;
  /** The region's border, flat and counter-clockwise. Empty if the field of view faces into a wall. */
  ring: Float64Array;
  /** The algorithm that ran. */
  algorithm: Exclude<IsovistAlgorithm, 'auto'> | 'expansion';
  /** Whether the radius or the scene's bounds, rather than a wall, end any sight line. */
  open: boolean;
  /** On the GPU: how many tests were too close for 32-bit floats, and were settled with whole numbers. */
  exactTests?: number;
}

type Traced = Outline & Pick<Isovist, 'observer' | 'algorithm' | 'exactTests'>;

/** @internal */
export function toScene(shapes: Scene | ShapesInput, obstacles: boolean | undefined): PreparedScene {
  if (!(shapes instanceof PreparedScene)) return new PreparedScene(shapes as ShapesInput, Boolean(obstacles));
  if (obstacles === undefined || Boolean(obstacles) === shapes.obstacles) return shapes;
  throw invalidOption('obstacles', 'what the scene was prepared with', obstacles);
}

/** Why the scene is not one simple polygon, if it is not. */
function whyNotSimple(scene: PreparedScene): string | undefined {
  const { paths, points } = scene.walls;
  const extra = paths.find(({ polygon }, index) => index > 0 || polygon === LINE);
  if (!extra) return scene.obstacles ? 'it is to be taken as an obstacle' : scene.faults()[0];
  const what = extra.polygon === LINE ? 'a line' : extra.polygon === paths[0].polygon ? 'a hole' : 'a second polygon';
  return `there is ${what} at ${points[extra.start]},${points[extra.start + 1]}`;
}

function viewOnStack(query: QueryPoint): View | undefined {
  const runs = splitIntoRuns(query);
  const chain = findChain(query, castRay(query, runs));
  return chain ? viewByStack(query, chain, runs) : undefined;
}

async function viewInParallel(
  query: QueryPoint,
  options: IsovistOptions,
): Promise<(View & { exactTests?: number }) | undefined> {
  const { algorithm, gpu, signal, onProgress } = options;
  if (algorithm === 'gpu') {
    if (typeof gpu?.view === 'function') return gpu.view(query);
    const remedy = "Pass gpu: await openGpu(), from 'sightline/gpu'.";
    throw new SightlineError('INVALID_OPTION', `The algorithm gpu needs a GPU to run on. ${remedy}`);
  }
  const { EDGES_PER_THREAD, viewByMerging } = await import('./merge.js');
  const threads = await chooseThreads(options.threads, query.points.length / 2 / EDGES_PER_THREAD);
  return viewByMerging(query, { threads, signal, onProgress });
}

async function trace(
  scene: PreparedScene,
  observer: Pair,
  limits: ViewLimits,
  options: IsovistOptions,
): Promise<Traced> {
  const asked = options.algorithm ?? 'auto';
  const fault = whyNotSimple(scene);
  if (fault && asked !== 'auto') throw notSimple(fault);
  const query = new QueryPoint(scene.walls.points, ...observer);
  const traced = (view: View, algorithm: Isovist['algorithm'], fans?: BoundaryCase['fans']): Traced => {
    const { ring, kinds } = scene.limit(view, limits, fans);
    return { observer: [view.query.x, view.query.y], ring: detach(ring), kinds: detach(kinds), algorithm };
  };
  if (asked === 'merge' || asked === 'gpu') {
    const view = await viewInParallel(query, options);
    if (!view) throw outsideError(query);
    return { ...traced(view, asked), ...(asked === 'gpu' && { exactTests: view.exactTests }) };
  }
  // Merging does several times the work of the stack, and has not been seen to catch it up.
  const stacked = fault ? undefined : viewOnStack(query);
  if (stacked) return traced(stacked, 'stack');
  if (asked === 'stack') throw outsideError(query);
  await runAsync(scene.triangulate(observer), {
    signal: options.signal,
    onProgress: options.onProgress && ((done) => options.onProgress?.(0.99 * done)),
  });
  const { view, onWalls } = scene.expand(observer, limits);
  return traced(view, 'expansion', onWalls?.fans);
}

const compasses = new WeakMap<Crs, Promise<Compass | undefined>>();

/** Turns a field of view that counts from true north into one that counts from grid north. */
async function toGridNorth([from, to]: Pair, crs: Crs | undefined, point: Pair): Promise<Pair> {
  if (crs && !compasses.has(crs)) compasses.set(crs, createCompass(crs));
  const north = crs && (await compasses.get(crs))?.north(point);
  if (north) return north.mirrored ? [north.angle - to, north.angle - from] : [north.angle + from, north.angle + to];
  const cause = crs ? `True north is not known at ${formatPoint(point)} in ${crs.name}.` : 'True north needs a CRS.';
  throw new SightlineError(
    'INVALID_OPTION',
    `${cause} Name the scene's CRS with ${option('crs')}, or use ${option('north', 'grid')}.`,
  );
}

/**
 * The region that can be seen from a point among walls, and its measures in metres.
 * @example
 * const gallery = await readScene('examples/gallery.geojson');
 * const { area, ring } = await isovist(gallery, { observer: [4, 3], radius: 10 });
 */
export async function isovist(shapes: Scene | ShapesInput, options: IsovistOptions): Promise<Isovist> {
  checkOptions(options, ISOVIST_OPTIONS);
  await yieldToEventLoop(options.signal);
  const scene = toScene(shapes, options.obstacles);
  warnOfScene(scene, options);

  // Place the observer and its field of view in the scene's coordinates.
  const crs = await crsOf(scene);
  const placed = checkObserver((await pointPlacer(options, crs, [options.observer]))(options.observer, 'observer'));
  const asked = wrapLongitude(placed, scene.bounds, crs);
  await checkDistance(scene, crs, asked, options);
  const limits = checkLimits(options, await groundFrame(crs, ...asked));
  if (options.north === 'true' && limits.azimuth) limits.azimuth = await toGridNorth(limits.azimuth, crs, asked);

  // Find the region, and measure it on the ground.
  const { observer, ring, kinds, ...how } = await trace(scene, asked, limits, options);
  if (ring.length === 0)
    options.onWarning?.(
      `The observer ${formatPoint(observer)} faces into a wall, and sees nothing.`,
      'DOUBTFUL_OBSERVER',
    );
  const ruler = await Ruler.create({ crs, xyUnit: scene.xyUnit }, observer, [ring]);
  const measures = measure({ ring, kinds }, observer, scene.walls, ruler);
  options.onProgress?.(1);
  return { observer, ring, ...measures, open: kinds.includes(EdgeKind.Open), ...how };
}
