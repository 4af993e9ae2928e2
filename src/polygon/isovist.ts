import { SightlineError } from '../core/errors.js';
import { checkChoice, checkKnown, invalidOption, type Pair } from '../core/options/checks.js';
import type { PointInput } from '../core/options/types.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { runAsync } from '../core/steps.js';
import { formatPoint } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';
import { type Crs, crsOf } from '../crs/crs.js';
import { type Compass, createCompass, groundFrame } from '../crs/ground.js';
import { type PointOptions, pointPlacer } from '../crs/points.js';
import type { BoundaryCase } from './boundary-case.js';
import { castRay, findChain, notSimple, outsideError } from './chain.js';
import { detach, EdgeKind, type Outline } from './edge-kinds.js';
import { type Measures, measure, Ruler } from './measure.js';
import { ISOVIST_ALGORITHMS, type IsovistAlgorithm } from './options.js';
import type { View } from './outline.js';
import { QueryPoint } from './query-point.js';
import { splitIntoRuns } from './runs.js';
import { checkLimits, type FieldOfView, PreparedScene, type Scene, type ViewLimits } from './scene.js';
import { viewByStack } from './stack.js';
import { checkObserver } from './visibility-polygon.js';
import { LINE, type Shapes } from './walls.js';

/** What `openGpu` of `sightline/gpu` gives. */
export interface IsovistGpu {
  /** The adapter's name. */
  readonly adapter: string;
  /** @internal Undefined for an observer outside the ring. */
  view(query: QueryPoint): Promise<(View & { exactTests: number }) | undefined>;
}

export interface IsovistOptions extends FieldOfView, RunOptions, PointOptions {
  /** In the scene's coordinates. */
  observer: PointInput;
  /** The north that `azimuth` counts from. Default `grid`. */
  north?: 'grid' | 'true';
  /** As for `prepareScene`; a prepared scene keeps what it was given. */
  obstacles?: boolean;
  /** All but `auto`, the default, take only a simple polygon and an observer in or on it. */
  algorithm?: IsovistAlgorithm;
  /** What the algorithm `gpu` runs on. */
  gpu?: IsovistGpu;
  onWarning?: WarningHandler;
}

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

const OPTIONS =
  'observer lonlat latlon radius azimuth north obstacles algorithm gpu threads signal onProgress onWarning'.split(' ');

/** @internal */
export function toScene(shapes: Scene | Shapes, obstacles: boolean | undefined): PreparedScene {
  if (!(shapes instanceof PreparedScene)) return new PreparedScene(shapes as Shapes, Boolean(obstacles));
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
  const asked = checkChoice('algorithm', options.algorithm ?? 'auto', ISOVIST_ALGORITHMS);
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
  throw new SightlineError('INVALID_OPTION', `${cause} Name the scene's CRS with --crs, or use --north grid.`);
}

/** The region that can be seen from a point among walls, and its measures in metres. */
export async function isovist(shapes: Scene | Shapes, options: IsovistOptions): Promise<Isovist> {
  checkKnown(options, OPTIONS);
  await chooseThreads(options.threads, 1);
  await yieldToEventLoop(options.signal);
  const scene = toScene(shapes, options.obstacles);
  const crs = await crsOf(scene);
  const asked = checkObserver((await pointPlacer(options, crs, [options.observer]))(options.observer, 'observer'));
  const limits = checkLimits(options, await groundFrame(crs, ...asked));
  const isTrue = checkChoice('north', options.north ?? 'grid', ['grid', 'true']) === 'true';
  if (isTrue && limits.azimuth) limits.azimuth = await toGridNorth(limits.azimuth, crs, asked);
  const { observer, ring, kinds, ...how } = await trace(scene, asked, limits, options);
  const measures = measure(
    { ring, kinds },
    observer,
    scene.walls,
    await Ruler.create({ crs, xyUnit: scene.xyUnit }, observer, [ring]),
  );
  options.onProgress?.(1);
  return { observer, ring, ...measures, open: kinds.includes(EdgeKind.Open), ...how };
}
