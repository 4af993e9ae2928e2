// Walls of any kind, prepared once for many queries.
import { SightlineError } from '../core/errors.js';
import { type GeoJson, isGeoJson } from '../core/geometry/geojson.js';
import { type Bounds, boxAround } from '../core/geometry/union.js';
import { checkNumber, invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { runSync, type Steps } from '../core/steps.js';
import { METRES_PER_UNIT } from '../core/units.js';
import type { CrsInput } from '../crs/crs.js';
import type { BoundaryCase } from './boundary-case.js';
import { clipOutline } from './clip.js';
import { detach, EdgeKind, type Outline } from './edge-kinds.js';
import { FreeSpace } from './free-space.js';
import { FIELD_OF_VIEW_OPTIONS, type FieldOfView, SCENE_OPTIONS, type SceneOptions } from './options.js';
import { traceOutline, type View } from './outline.js';
import { faultOf } from './simple.js';
import { triangulate } from './triangulate.js';
import { checkXyUnit, type XyUnit } from './units.js';
import { checkObserver } from './visibility-polygon.js';
import { gatherWalls, LINE, type ShapesInput, toShapes, type Walls } from './walls.js';
import {
  azimuthWedge,
  checkAzimuth,
  intersectWedges,
  rayToward,
  type Scales,
  UNIT_SCALES,
  wedgeBetween,
} from './wedges.js';

export interface Scene {
  /** West, south, east and north. */
  readonly bounds: Readonly<Bounds>;
  /** The metres in one unit of the `radius` of `isovist`: 1 if there is a CRS, and else the drawing's unit. */
  readonly radiusUnit: number;
  /**
   * The region that can be seen from a point, as a flat counter-clockwise ring. It knows no CRS, so the radius is in
   * the scene's own units. The first call triangulates the scene, and the rest take microseconds.
   */
  visibilityPolygon(observer: Pair | GeoJson, options?: FieldOfView): Float64Array;
}

/** @internal A field of view that has been checked, and how the scene measures at the observer. */
export interface ViewLimits extends FieldOfView {
  scales: Scales;
}

/** @internal */
export function checkLimits({ radius, azimuth }: FieldOfView, scales: Scales): ViewLimits {
  if (radius !== undefined && !(checkNumber('radius', radius) > 0 && radius < 1e60)) {
    throw invalidOption('radius', 'a length above 0', radius);
  }
  return { radius, azimuth: checkAzimuth(azimuth), scales };
}

/** @internal */
export class PreparedScene implements Scene {
  readonly walls: Walls;
  readonly bounds: Bounds;
  readonly crs?: CrsInput;
  readonly xyUnit?: XyUnit;
  readonly radiusUnit: number;
  /** True for GeoJSON with neither a CRS nor a unit, until `isovist` has checked whether it is in degrees. */
  hasUnstatedUnit: boolean;
  private triangulated?: FreeSpace;
  private ringFaults?: (string | undefined)[];

  constructor(
    input: ShapesInput,
    readonly obstacles: boolean,
  ) {
    const shapes = toShapes(input);
    this.walls = gatherWalls(shapes);
    this.bounds = [...this.walls.bounds];
    this.crs = shapes.crs;
    this.xyUnit = checkXyUnit(shapes.xyUnit);
    this.radiusUnit = this.crs ? 1 : METRES_PER_UNIT[this.xyUnit ?? 'm'];
    this.hasUnstatedUnit = isGeoJson(input) && !this.crs && !this.xyUnit;
  }

  visibilityPolygon(observer: Pair | GeoJson, options?: FieldOfView): Float64Array {
    if (options !== undefined) checkOptions(options, FIELD_OF_VIEW_OPTIONS);
    const limits = checkLimits(options ?? {}, UNIT_SCALES);
    const { view, onWalls } = this.expand(checkObserver(observer), limits);
    return detach(this.limit(view, limits, onWalls?.fans).ring);
  }

  /** The space between the walls. It is triangulated only at first, and again for an observer beyond its frame. */
  *triangulate(observer?: Pair): Steps<FreeSpace> {
    const { walls, triangulated } = this;
    if (triangulated && (!observer || triangulated.contains(observer))) return triangulated;
    const covered = boxAround([triangulated?.covered ?? walls.bounds, observer ?? []]);
    this.triangulated = new FreeSpace(walls, covered, yield* triangulate(walls, covered));
    return this.triangulated;
  }

  /** What is wrong with each path that is a ring, and not a simple one. */
  faults(): (string | undefined)[] {
    const { points, paths } = this.walls;
    this.ringFaults ??= paths.map(({ start, end, polygon }) =>
      polygon === LINE ? undefined : faultOf(points.subarray(start, end)),
    );
    return this.ringFaults;
  }

  /** By triangular expansion. */
  expand(observer: Pair, limits: ViewLimits): { view: View; onWalls?: BoundaryCase } {
    const { xScale, yScale, shear } = limits.scales;
    // No step of a metre on the ground is longer than this in the scene's coordinates.
    const stretch = Math.max(1 / xScale, 1 / yScale) + Math.abs(shear / xScale / yScale);
    const reach = 1.001 * stretch * (limits.radius ?? Infinity);
    const space = this.triangulated?.contains(observer) ? this.triangulated : runSync(this.triangulate(observer));
    return space.viewFrom(observer, this.obstacles, reach);
  }

  /** The outline may last only until the next query. */
  limit(view: View, { radius, azimuth, scales }: ViewLimits, fans?: BoundaryCase['fans']): Outline {
    const { x, y } = view.query;
    const whole = traceOutline(view);
    if (!fans && !azimuth && radius === undefined && !whole.kinds.includes(EdgeKind.Open)) return whole;
    const { points } = this.walls;
    const [west, south, east, north] = this.walls.bounds;
    const bounds: Bounds = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
    let wedges = (fans ?? (view.fan && [view.fan]))?.map((fan) => {
      const [from, to] = fan.map((vertex) => rayToward(scales, points[vertex] - x, points[vertex + 1] - y));
      return wedgeBetween(from, to, EdgeKind.Window);
    });
    if (azimuth) wedges = intersectWedges(wedges, azimuthWedge(scales, azimuth));
    if (radius === undefined && (bounds[0] === bounds[2] || bounds[1] === bounds[3])) {
      throw new SightlineError('INVALID_OPTION', 'The scene is open, and its bounds have no area. Give a radius.');
    }
    return clipOutline(whole, { observer: [x, y], scales, wedges, radius, bounds });
  }
}

/**
 * Takes a copy of polygons and lines, which may have holes, and may touch, overlap and cross.
 * @example
 * const scene = prepareScene(await readScene('examples/gallery.geojson'));
 * scene.visibilityPolygon([4, 3], { azimuth: [0, 90] }); // x0, y0, x1, y1, ...
 */
export function prepareScene(shapes: ShapesInput, options: SceneOptions = {}): Scene {
  checkOptions(options, SCENE_OPTIONS);
  return new PreparedScene(shapes, Boolean(options.obstacles));
}
