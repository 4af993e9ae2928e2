// A plan of walls, with what each observer sees among them.

import { type Bounds, boxAround, type Rings } from '../core/geometry/union.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { yieldToEventLoop } from '../core/run.js';
import type { SceneFile } from '../io/features/scene.js';
import type { Isovist } from '../polygon/isovist.js';
import { placeInRing } from '../polygon/ring.js';
import { isovistUnion } from '../polygon/union.js';
import { scalesAt } from '../polygon/units.js';
import type { Scales } from '../polygon/wedges.js';
import { type LegendItem, observersKey } from './legend.js';
import { findNorth } from './map-view.js';
import { drawLabel, drawObserver } from './marks.js';
import { PICTURE_OPTIONS } from './options.js';
import { createPage, type Page } from './page.js';
import { PALETTE, SERIES } from './palette.js';
import { boxRing, type Paint, type Points } from './surface.js';

type PlanView = Pick<Isovist, 'observer' | 'ring'> & { name?: string };

const [WIDTH, LEAST_HEIGHT, MAX_HEIGHT, PADDING] = [880, 240, 880, 20];
/** A scene larger than this many times what is seen is cropped, so that the views can be made out. */
const MAX_CONTEXT = 12;
/** More observers than this are drawn without names, and their views as one. */
const MAX_APART = 30;
/** A vertex closer than this on the page to the line between its neighbours is not drawn. */
const FINEST = 0.1;
/** Thinning so many vertices at a time keeps it from taking quadratic time. */
const STRETCH = 512;
const SOLID: Paint = { fill: PALETTE.solid };
const WALL = { stroke: PALETTE.ink, width: 1.1 };

/** From the scene's coordinates to metres right and up. */
function onGround({ xScale, yScale, shear }: Scales, [x, y]: Pair, path: ArrayLike<number>): Float64Array {
  return new Float64Array(path.length).map((_, at) =>
    at & 1 ? shear * (path[at - 1] - x) + yScale * (path[at] - y) : xScale * (path[at] - x),
  );
}

function findExtent(walls: Float64Array[], seen: Float64Array[]): Bounds {
  const [whole, lit] = [boxAround([...walls, ...seen]), boxAround(seen)];
  const sizeOf = ([west, south, east, north]: Bounds): number => Math.max(east - west, north - south);
  const margin = sizeOf(lit);
  if (margin === 0 || sizeOf(whole) <= MAX_CONTEXT * sizeOf(lit)) return whole;
  return [lit[0] - margin, lit[1] - margin, lit[2] + margin, lit[3] + margin];
}

function choosePaint(index: number, count: number): Paint {
  if (count === 1 || count > MAX_APART) return { fill: `${PALETTE.visible}d8`, stroke: '#c98a00', width: 0.7 };
  if (count > SERIES.length) return { fill: `${PALETTE.visible}70` };
  return { fill: `${SERIES[index]}66`, stroke: SERIES[index], width: 0.7 };
}

/** A polygon is a room if an observer sees any of its inside. */
function isRoom(rings: Rings, views: readonly PlanView[]): boolean {
  const [west, south, east, north] = boxAround(rings);
  return views.some(({ observer: [x, y], ring }) => {
    if (ring.length === 0 || x < west || x > east || y < south || y > north) return false;
    const at = ring[0] === x && ring[1] === y ? 2 : 0;
    const [insideX, insideY] = [(x + ring[at] + ring[at + 2]) / 3, (y + ring[at + 1] + ring[at + 3]) / 3];
    return rings.filter((border) => placeInRing(border, insideX, insideY) > 0).length % 2 === 1;
  });
}

function listLegend(views: readonly PlanView[], hasSolids: boolean): LegendItem[] {
  const apart = views.length > 1 && views.length <= SERIES.length;
  const seen = (apart ? views : [views[0]]).map(({ name }, index) => ({
    label: apart ? `Seen from ${name ?? index + 1}` : 'Visible',
    swatch: choosePaint(index, views.length),
  }));
  const solid = hasSolids ? [{ label: 'Solid', swatch: SOLID }] : [];
  return [...seen, { label: 'Wall', line: WALL }, ...solid, observersKey(views.length)];
}

/** Douglas and Peucker's simplification. */
function simplify(path: Float64Array): number[] {
  const kept = [path[0], path[1]];
  const keep = (a: number, b: number): void => {
    const [dx, dy] = [path[b] - path[a], path[b + 1] - path[a + 1]];
    let [farthest, most] = [a, FINEST ** 2];
    for (let at = a + 2; at < b; at += 2) {
      const [x, y] = [path[at] - path[a], path[at + 1] - path[a + 1]];
      const along = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const squared = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (squared > most) [farthest, most] = [at, squared];
    }
    if (farthest === a) kept.push(path[b], path[b + 1]);
    else {
      keep(a, farthest);
      keep(farthest, b);
    }
  };
  for (let a = 0; a < path.length - 2; a += 2 * STRETCH) keep(a, Math.min(a + 2 * STRETCH, path.length - 2));
  return kept;
}

/** From metres to the page. A path wholly off the plot comes back empty. */
function createPlacer({ plot }: Page, extent: Bounds, zoom: number): (path: Float64Array) => number[] {
  const left = plot.x + plot.width / 2 - (zoom * (extent[0] + extent[2])) / 2;
  const top = plot.y + plot.height / 2 + (zoom * (extent[1] + extent[3])) / 2;
  return (path) => {
    const placed = path.map((value, at) => (at & 1 ? top - zoom * value : left + zoom * value));
    const [west, south, east, north] = boxAround([placed]);
    return east < plot.x || west > plot.x + plot.width || north < plot.y || south > plot.y + plot.height
      ? []
      : simplify(placed);
  };
}

const PLAN_OPTIONS = {
  ...PICTURE_OPTIONS,
  obstacles: { type: types.switch(), help: 'every polygon is solid, as it was for the isovists' },
  union: {
    type: types.object<readonly Float64Array[][]>(),
    help: "the polygons of the isovists' union, if you have them, which spares finding them again",
  },
} satisfies OptionDeclarations;

export interface DrawIsovistsOptions extends Options<typeof PLAN_OPTIONS> {}

/**
 * Draws a plan of walls, with what each observer sees among them. An isovist that is given a `name` is labelled with it.
 * @example
 * const room = { polygons: [[[0, 0, 10, 0, 10, 6, 0, 6]]], lines: [[4, 0, 4, 4]] };
 * const png = await drawIsovists(room, [await isovist(room, { observer: [2, 2] })], { title: 'From the door' });
 */
export async function drawIsovists(
  scene: Partial<Pick<SceneFile, 'polygons' | 'lines' | 'crs' | 'xyUnit'>>,
  views: readonly (Isovist & { name?: string })[],
  options: DrawIsovistsOptions = {},
): Promise<Uint8Array> {
  checkOptions(options, PLAN_OPTIONS);
  if (!views?.[0]?.ring)
    throw invalidOption('The isovists', 'a list of at least one result of isovist()', typeof views);
  const { polygons = [], lines = [], crs } = scene;
  const union =
    options.union ?? (views.length > MAX_APART ? (await isovistUnion({ polygons, lines }, views)).polygons : []);
  const scales = await scalesAt(scene, views[0].observer);

  // Measure everything on the ground, and fit it into the page.
  const ground = (path: ArrayLike<number>): Float64Array => onGround(scales, views[0].observer, path);
  const shapes = polygons.map((rings) => ({
    rings: rings.map(ground),
    isSolid: options.obstacles || !isRoom(rings, views),
  }));
  const [walls, seen, eyes] = [lines, views.map(({ ring }) => ring), views.map(({ observer }) => observer)].map(
    (paths) => paths.map(ground),
  );
  const extent = findExtent([...shapes.flatMap(({ rings }) => rings), ...walls], [...seen, ...eyes]);
  const [across, up] = [extent[2] - extent[0], extent[3] - extent[1]];
  const zoom = Math.min((WIDTH - 2 * PADDING) / across, (MAX_HEIGHT - 2 * PADDING) / up);
  const height = Math.max(Math.ceil(zoom * up) + 2 * PADDING, LEAST_HEIGHT);
  const legend = listLegend(
    views,
    shapes.some(({ isSolid }) => isSolid),
  );
  const north = await findNorth(crs, scales, views[0].observer);
  await yieldToEventLoop(options.signal);
  const page = await createPage({ ...options, legend, north, width: WIDTH, height, metresPerUnit: 1 / zoom });
  const { surface, plot } = page;
  const place = createPlacer(page, extent, zoom);
  const shown = (paths: Float64Array[]): Points[] => paths.map(place).filter((path) => path.length > 0);
  const fill = (rings: Float64Array[], paint: Paint): void => {
    const placed = shown(rings);
    if (placed.length > 0) surface.polygon(placed, paint);
  };

  // Paint from the bottom up: rooms, solids, what is seen, walls, and then the observers.
  surface.polygon([boxRing(plot)], { fill: PALETTE.blank, stroke: PALETTE.rule });
  surface.clipped(plot, () => {
    for (const { rings, isSolid } of shapes) if (!isSolid) fill(rings, { fill: PALETTE.paper });
    for (const { rings, isSolid } of shapes) if (isSolid) fill(rings, SOLID);
    const regions = views.length > MAX_APART ? [union.flat().map(ground)] : seen.map((ring) => [ring]);
    for (const [index, rings] of regions.entries()) fill(rings, choosePaint(index, views.length));
    for (const { rings } of shapes) fill(rings, WALL);
    for (const line of shown(walls)) surface.line(line, WALL);
  });
  for (const [index, [x, y]] of eyes.map(place).entries()) {
    drawObserver(surface, x, y, views.length > MAX_APART ? 2 : 4);
    const label = views[index].name ?? (views.length > 1 ? String(index + 1) : '');
    if (label && views.length <= MAX_APART) drawLabel(surface, label, [x, y], plot);
  }
  return surface.encode();
}
