// Fits a piece of the map into a plot, with grid north up and the ground in its true shape.
import type { Pair } from '../core/options/checks.js';
import { formatLength } from '../core/units.js';
import type { Crs, GroundFrame } from '../crs/crs.js';
import { createCompass } from '../crs/ground.js';
import type { Transform } from '../raster/grid.js';
import { toMap } from '../raster/transform.js';
import { drawLabel, drawObserver } from './marks.js';
import type { Page } from './page.js';
import { PALETTE } from './palette.js';

export type MapScales = Pick<GroundFrame, 'xScale' | 'yScale' | 'shear'>;

export const PLAIN_SCALES: MapScales = { xScale: 1, yScale: 1, shear: 0 };

/** An observer, in map coordinates. */
export interface MapObserver {
  x: number;
  y: number;
  name?: string;
}

/** Spread it into the options of `createPage`. */
export interface MapView {
  width: number;
  height: number;
  metresPerUnit: number;
  /** Takes map coordinates to units from the plot's top left corner, through `toMap`. */
  toPlot: Transform;
}

export interface ViewOptions {
  /** Without one, a unit of x and y counts as a metre. */
  frame?: MapScales;
  /** Those near enough are brought into view. */
  observers?: readonly MapObserver[];
  /** Units left clear round the points. Default 0. */
  padding?: number;
}

const [MAX_WIDTH, MAX_HEIGHT] = [800, 720];
const [LEAST_WIDTH, LEAST_HEIGHT] = [520, 120];
const MAX_LABELS = 30;

type Bounds = [left: number, top: number, right: number, bottom: number];

function including([left, top, right, bottom]: Bounds, [x, y]: Pair, margin = 0): Bounds {
  return [
    Math.min(left, x - margin),
    Math.min(top, y - margin),
    Math.max(right, x + margin),
    Math.max(bottom, y + margin),
  ];
}

/** The view that holds all the points, such as the corners of a grid or of some bounds. */
export function fitView(points: readonly Pair[], { frame, observers = [], padding = 0 }: ViewOptions = {}): MapView {
  const { xScale, yScale, shear } = frame ?? PLAIN_SCALES;
  const toGround: Transform = [0, xScale, 0, 0, -shear, -yScale];
  let bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) bounds = including(bounds, toMap(toGround, x, y));
  const data = bounds;
  const size = Math.max(data[2] - data[0], data[3] - data[1]);
  for (const observer of observers) {
    const [x, y] = toMap(toGround, observer.x, observer.y);
    const outside = Math.max(data[0] - x, data[1] - y, x - data[2], y - data[3]);
    if (outside > 0 && outside < size / 2) bounds = including(bounds, [x, y], size / 30);
  }
  const [left, top, right, bottom] = bounds;
  const metresPerUnit =
    Math.max((right - left) / (MAX_WIDTH - 2 * padding), (bottom - top) / (MAX_HEIGHT - 2 * padding)) || 1;
  const width = Math.max(Math.round((right - left) / metresPerUnit + 2 * padding), LEAST_WIDTH);
  const height = Math.max(Math.round((bottom - top) / metresPerUnit + 2 * padding), LEAST_HEIGHT);
  const x = width / 2 - (left + right) / 2 / metresPerUnit;
  const y = height / 2 - (top + bottom) / 2 / metresPerUnit;
  const toPlot: Transform = [x, xScale / metresPerUnit, 0, y, -shear / metresPerUnit, -yScale / metresPerUnit];
  return { width, height, metresPerUnit, toPlot };
}

/** The radians clockwise from up the page to true north at a point of a map, if its CRS tells. */
export async function findNorth(
  crs: Crs | undefined,
  { xScale, yScale, shear }: MapScales,
  point: Pair,
): Promise<number | undefined> {
  const step = (await createCompass(crs))?.north(point)?.step;
  return step && Math.atan2(xScale * step[0], shear * step[0] + yScale * step[1]);
}

/** Where a point of the map falls on the page. */
export function toPage({ plot }: Page, view: MapView, x: number, y: number): Pair {
  const [across, down] = toMap(view.toPlot, x, y);
  return [plot.x + across, plot.y + down];
}

/** Marks each observer. One beyond the plot is shown at its edge, with an arrow and the distance still to go. */
export function drawObservers(page: Page, view: MapView, observers: readonly MapObserver[]): void {
  const { surface, plot } = page;
  const few = observers.length <= MAX_LABELS;
  const [middleX, middleY] = [plot.x + plot.width / 2, plot.y + plot.height / 2];
  for (const { x: mapX, y: mapY, name } of observers) {
    let [x, y] = toPage(page, view, mapX, mapY);
    let label = name;
    const [dx, dy] = [x - middleX, y - middleY];
    if (Math.abs(dx) > plot.width / 2 + 1 || Math.abs(dy) > plot.height / 2 + 1) {
      const share = Math.min((plot.width / 2 - 22) / Math.abs(dx), (plot.height / 2 - 22) / Math.abs(dy));
      const distance = Math.hypot(dx, dy);
      const [ux, uy] = [dx / distance, dy / distance];
      [x, y] = [middleX + dx * share, middleY + dy * share];
      const arrow = [19, 0, 10, 5, 10, -5];
      const turned = arrow.map((v, i) => (i % 2 ? y + arrow[i - 1] * uy + v * ux : x + v * ux - arrow[i + 1] * uy));
      surface.polygon([turned], { fill: PALETTE.observer, stroke: PALETTE.paper });
      label = `${name ?? 'Observer'}, ${formatLength(distance * (1 - share) * view.metresPerUnit)} further`;
    }
    drawObserver(surface, x, y, few ? 5 : observers.length > 500 ? 1.5 : 3);
    if (label && few) drawLabel(surface, label, [x, y], plot);
  }
}
