// The part of the globe that a job needs, and the Web Mercator tiles that cover it.
import { option, SightlineError } from '../../core/errors.js';
import { invalidOption, type Pair } from '../../core/options/checks.js';
import { resolveCrs } from '../../crs/resolve.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import type { RasterContext } from '../raster/raster.js';

/** In degrees. Across the antimeridian, `west` or `east` lies beyond 180°. */
export type Bounds = readonly [west: number, south: number, east: number, north: number];

export interface Area {
  bounds: Bounds;
  /** Longitudes and latitudes, within `bounds`. */
  points: readonly Pair[];
  /** In metres, about each point. With 0, the job may need any part of `bounds`. */
  radius: number;
}

const RADIANS = Math.PI / 180;
/** The Earth's least radius of curvature, so that no distance spans a greater angle than it gives. */
const LEAST_EARTH_RADIUS = 6_335_439;
const MERCATOR_WIDTH = 2 * Math.PI * 6_378_137;
/** In metres. An observer's neighbouring cells are needed even where the radius is 0. */
const MARGIN = 100;

/** The bounds of the ground within `radius` metres of a point. */
export function boundCircle([lon, lat]: Pair, radius: number): Bounds {
  const angle = (radius + MARGIN) / LEAST_EARTH_RADIUS;
  const [south, north] = [lat - angle / RADIANS, lat + angle / RADIANS];
  if (north >= 90 || south <= -90) return [lon - 180, Math.max(south, -90), lon + 180, Math.min(north, 90)];
  const across = Math.asin(Math.sin(angle) / Math.cos(lat * RADIANS)) / RADIANS;
  return [lon - across, south, lon + across, north];
}

const joinBounds = (a: Bounds, b: Bounds): Bounds => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** The area that the options `around` and `radius` give, or else the whole of a source that has bounds of its own. */
export async function findArea({ area }: RasterContext, whole?: Bounds): Promise<Area> {
  const { points: given = [], radius = Infinity } = (await area?.find(await resolveCrs('EPSG:4326'))) ?? {};
  if (given.length === 0 || radius === Infinity) {
    if (whole) return { bounds: whole, points: [[(whole[0] + whole[2]) / 2, (whole[1] + whole[3]) / 2]], radius: 0 };
    const remedy =
      given.length > 0
        ? `Give ${option('radius')} to say which are needed.`
        : `Save an area first with sightline terrain, or say which are needed with ${option('around')} and ${option('radius')}.`;
    throw new SightlineError('INVALID_OPTION', `Its tiles may cover the globe. ${remedy}`);
  }
  const [[firstLon]] = given;
  const points = given.map(([lon, lat]): Pair => {
    if (Math.abs(lon) <= 360 && Math.abs(lat) <= 90) return [lon - 360 * Math.round((lon - firstLon) / 360), lat];
    throw invalidOption('A point on web tiles', 'a longitude and a latitude, such as 46.56N 7.84E', `${lon},${lat}`);
  });
  // A geodesic between two of the points bends towards the pole, at most to this latitude.
  const [west, south, east, north] = points.map(([lon, lat]): Bounds => [lon, lat, lon, lat]).reduce(joinBounds);
  const bend = (lat: number): Pair => [
    (west + east) / 2,
    Math.atan2(Math.tan(lat * RADIANS), Math.max(0, Math.cos(((east - west) / 2) * RADIANS))) / RADIANS,
  ];
  const circles = [
    ...points.map((point) => boundCircle(point, radius)),
    ...[south, north].map((lat) => boundCircle(bend(lat), 0)),
  ];
  return { bounds: circles.reduce(joinBounds), points, radius };
}

/** A point's place among the tiles of a zoom level, which count from the north-west. */
export function toTileSpace([lon, lat]: Pair, zoom: number): Pair {
  const down = 0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI);
  return [(lon / 360 + 0.5) * 2 ** zoom, Math.min(Math.max(down, 0), 1 - 1e-12) * 2 ** zoom];
}

/** The tiles that cover some bounds. Across the antimeridian their columns run on, past the last or below 0. */
export function findTileRange([west, south, east, north]: Bounds, zoom: number): GridWindow {
  const [column, row] = toTileSpace([west, north], zoom).map(Math.floor);
  const [right, bottom] = toTileSpace([east, south], zoom).map(Math.ceil);
  return { column, row, width: Math.max(1, right - column), height: Math.max(1, bottom - row) };
}

/** The column and row of each square of `side` cells that a window meets. */
export function listTiles({ column, row, width, height }: GridWindow, side = 1): Pair[] {
  const tiles: Pair[] = [];
  for (let y = Math.floor(row / side); y * side < row + height; y++) {
    for (let x = Math.floor(column / side); x * side < column + width; x++) tiles.push([x, y]);
  }
  return tiles;
}

/** Places, in EPSG:3857, the pixels that start at a tile's north-west corner. */
export function placeTile([x, y]: Pair, zoom: number, pixels: number): Transform {
  const side = MERCATOR_WIDTH / 2 ** zoom;
  return [x * side - MERCATOR_WIDTH / 2, side / pixels, 0, MERCATOR_WIDTH / 2 - y * side, 0, -side / pixels];
}
