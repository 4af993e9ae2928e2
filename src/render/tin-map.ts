// The map of what is visible on a TIN.

import { type Bounds, boxAround, type Rings } from '../core/geometry/union.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { yieldToEventLoop } from '../core/run.js';
import { METRES_PER_UNIT } from '../core/units.js';
import { crsOf } from '../crs/resolve.js';
import type { Transform } from '../raster/grid.js';
import { toCells, toMap } from '../raster/transform.js';
import { dissolveTinViewsheds } from '../tin/dissolve.js';
import type { TinViewshed } from '../tin/options.js';
import { cornersOf, frameOf, type Tin } from '../tin/tin.js';
import { Coverage } from './coverage.js';
import { hillshade } from './hillshade.js';
import { HIDDEN, observersKey, VISIBLE } from './legend.js';
import {
  drawObservers,
  findNorth,
  fitView,
  type MapObserver,
  type MapScales,
  type MapView,
  toPage,
} from './map-view.js';
import { PICTURE_OPTIONS } from './options.js';
import { createPage, type Page } from './page.js';
import { PALETTE, rampLevels } from './palette.js';
import type { Size } from './reduce.js';
import { paintRelief } from './relief.js';
import { DENSITY, type Raster } from './surface.js';

interface TinMap {
  tin: Tin;
  /** What is seen, in plan. */
  region: readonly Rings[];
  /** Their radii are metres: 0 and infinite where there is no limit. */
  observers: readonly (MapObserver & { innerRadius: number; radius: number })[];
  frame: MapScales;
}

/** With more triangles than this, their edges would only darken the map. */
const MAX_DRAWN_TRIANGLES = 6000;
/** With more corners than this, an outline would hide what it encloses. */
const MAX_OUTLINE_CORNERS = 20_000;
const LEVELS = 8;
const EDGE = { stroke: `${PALETTE.ink}30`, width: 0.4 };
const OUTLINE = { stroke: '#7a5200', width: 0.6 };

/** The TIN's bounds, as far as any observer's radius reaches. */
function findExtent({ tin: { bounds }, observers, frame }: TinMap): Bounds {
  const [west, south, east, north] = boxAround(
    observers.map(({ x, y, radius }) => {
      const [across, up] = [(1.05 * radius) / frame.xScale, (1.05 * radius) / frame.yScale];
      return [x - across, y - up, x + across, y + up];
    }),
  );
  const box: Bounds = [
    Math.max(west, bounds[0]),
    Math.max(south, bounds[1]),
    Math.min(east, bounds[2]),
    Math.min(north, bounds[3]),
  ];
  return box[0] < box[2] && box[1] < box[3] ? box : bounds;
}

/** The height in metres at the centre of each pixel, or NaN. */
function sampleHeights({ vertices, triangles, zUnit }: Tin, t: Transform, { width, height }: Size): Float32Array {
  const heights = new Float32Array(width * height).fill(Number.NaN);
  const metres = METRES_PER_UNIT[zUnit ?? 'm'];
  const [xs, ys, zs] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  for (let first = 0; first < triangles.length; first += 3) {
    for (let k = 0; k < 3; k++) {
      const at = 3 * triangles[first + k];
      xs[k] = t[0] + vertices[at] * t[1] + vertices[at + 1] * t[2] - 0.5;
      ys[k] = t[3] + vertices[at] * t[4] + vertices[at + 1] * t[5] - 0.5;
      zs[k] = vertices[at + 2] * metres;
    }
    const area = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (ys[1] - ys[0]) * (xs[2] - xs[0]);
    const right = Math.min(Math.max(xs[0], xs[1], xs[2]), width - 1);
    const bottom = Math.min(Math.max(ys[0], ys[1], ys[2]), height - 1);
    for (let y = Math.max(Math.ceil(Math.min(ys[0], ys[1], ys[2])), 0); y <= bottom; y++) {
      for (let x = Math.max(Math.ceil(Math.min(xs[0], xs[1], xs[2])), 0); x <= right; x++) {
        const b = ((x - xs[0]) * (ys[2] - ys[0]) - (y - ys[0]) * (xs[2] - xs[0])) / area;
        const c = ((xs[1] - xs[0]) * (y - ys[0]) - (ys[1] - ys[0]) * (x - xs[0])) / area;
        if (b > -1e-9 && c > -1e-9 && b + c < 1 + 1e-9)
          heights[y * width + x] = zs[0] + b * (zs[1] - zs[0]) + c * (zs[2] - zs[0]);
      }
    }
  }
  return heights;
}

function placed(ring: ArrayLike<number>, place: (x: number, y: number) => Pair): number[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => place(ring[2 * i], ring[2 * i + 1])).flat();
}

/** The share of each pixel that is seen; NaN off the ground, and outside every observer's limits. */
function sampleRegion(
  { region, observers, frame }: TinMap,
  heights: Float32Array,
  t: Transform,
  size: Size,
): Float32Array {
  const { width } = size;
  const isUnlimited = observers.some(({ radius, innerRadius }) => radius === Infinity && innerRadius === 0);
  const isJudged = (pixel: number): boolean => {
    const [mapX, mapY] = toCells(t, (pixel % width) + 0.5, Math.floor(pixel / width) + 0.5);
    return observers.some(({ x, y, radius, innerRadius }) => {
      const squared = (frame.xScale * (mapX - x)) ** 2 + (frame.shear * (mapX - x) + frame.yScale * (mapY - y)) ** 2;
      return squared >= innerRadius ** 2 && squared <= radius ** 2;
    });
  };
  const shares = heights.map((z, pixel) => (!Number.isNaN(z) && (isUnlimited || isJudged(pixel)) ? 0 : Number.NaN));
  const rings = region.flat().map((ring) => placed(ring, (x, y) => toMap(t, x, y)));
  new Coverage(width).fill(rings, 'evenodd', { x: 0, y: 0, ...size }, (row, from, to, cover) => {
    for (let pixel = row * width + from; pixel < row * width + to; pixel++) shares[pixel] += cover;
  });
  return shares;
}

function paintGround(map: TinMap, view: MapView): Raster {
  const bins = { width: view.width * DENSITY, height: view.height * DENSITY };
  const toPixels = view.toPlot.map((term) => term * DENSITY) as unknown as Transform;
  const heights = sampleHeights(map.tin, toPixels, bins);
  const [columns, rows] = [bins.width, bins.height].map((length) => Int32Array.from({ length }, (_, i) => i));
  const pixel = view.metresPerUnit / DENSITY;
  const light = hillshade({ columns, rows, heights }, [0, pixel, 0, 0, 0, pixel]);
  const colouring = {
    colours: rampLevels([PALETTE.hidden, PALETTE.visible], LEVELS),
    indexOf: (share: number): number => Math.round(LEVELS * Math.min(share, 1)),
  };
  const values = sampleRegion(map, heights, toPixels, bins);
  return paintRelief({ bins, values, light, colouring, toPixels: [0, 1, 0, 0, 0, 1] }, bins);
}

function drawLines({ tin, region }: TinMap, page: Page, view: MapView): void {
  const onPage = (ring: ArrayLike<number>): number[] => placed(ring, (x, y) => toPage(page, view, x, y));
  const count = tin.triangles.length / 3;
  if (count <= MAX_DRAWN_TRIANGLES) {
    page.surface.polygon(
      Array.from({ length: count }, (_, i) => onPage(cornersOf(tin, i))),
      EDGE,
    );
  }
  const rings = region.flat();
  const corners = rings.reduce((sum, ring) => sum + ring.length / 2, 0);
  if (corners > 0 && corners <= MAX_OUTLINE_CORNERS) page.surface.polygon(rings.map(onPage), OUTLINE);
}

const TIN_MAP_OPTIONS = {
  ...PICTURE_OPTIONS,
  union: {
    type: types.object<readonly Float64Array[][]>(),
    help: 'what `dissolveTinViewsheds` gives for the views, if you have it, which spares finding it again',
  },
} satisfies OptionDeclarations;

export interface DrawTinViewshedsOptions extends Options<typeof TIN_MAP_OPTIONS> {}

/**
 * Draws the map of what is visible on a TIN. Add to each view its `name`, and any `radius` and `innerRadius` that it was
 * found with, so that ground beyond them shows as not analysed.
 * @example
 * const tin = createTin([0, 0, 0, 90, 0, 0, 90, 90, 0, 0, 90, 0, 45, 45, 20]);
 * const png = await drawTinViewsheds(tin, [await tinViewshed(tin, { observer: [10, 20] })], { title: 'A pyramid' });
 */
export async function drawTinViewsheds(
  tin: Tin,
  views: readonly (TinViewshed & { name?: string; radius?: number; innerRadius?: number })[],
  options: DrawTinViewshedsOptions = {},
): Promise<Uint8Array> {
  checkOptions(options, TIN_MAP_OPTIONS);
  if (!views?.[0]?.summary)
    throw invalidOption('The views', 'a list of at least one result of tinViewshed()', typeof views);
  const region = options.union ?? (await dissolveTinViewsheds(views, { signal: options.signal }));
  const observers = views.map(({ summary: { observer }, name, radius = Infinity, innerRadius = 0 }) => ({
    x: observer[0],
    y: observer[1],
    name,
    radius,
    innerRadius,
  }));
  const frame = await frameOf(tin, ...views[0].summary.observer);
  const map = { tin, region, observers, frame };
  const box = findExtent(map);
  const corners = [box[0], box[2]].flatMap((x) => [box[1], box[3]].map((y): Pair => [x, y]));
  const view = fitView(corners, { frame, observers, padding: 8 });
  const legend = [VISIBLE, HIDDEN, observersKey(observers.length)];
  if (observers.every(({ radius, innerRadius }) => radius < Infinity || innerRadius > 0)) {
    legend.splice(2, 0, { label: 'Not analysed', swatch: { fill: PALETTE.ground } });
  }
  const north = await findNorth(await crsOf(map.tin), frame, [observers[0].x, observers[0].y]);
  const page = await createPage({ ...options, ...view, legend, north });
  page.surface.image(paintGround(map, view), page.plot);
  await yieldToEventLoop(options.signal);
  page.surface.clipped(page.plot, () => drawLines(map, page, view));
  drawObservers(page, view, observers);
  return page.surface.encode();
}
