// The chart of one sight line: the ground under it, the line, its Fresnel zone and what first blocks it.

import { checkOptions } from '../core/options/declarations.js';
import type { LineOfSight, SightProfile } from '../grid/line-of-sight/line-of-sight.js';
import { areaUnder, type ChartFrame, drawAxes, drawTrace, findRange, traceCurve } from './chart-axes.js';
import type { LegendItem } from './legend.js';
import { drawLabel, drawObserver } from './marks.js';
import { PICTURE_OPTIONS, type PictureOptions } from './options.js';
import { createPage } from './page.js';
import { PALETTE, SERIES } from './palette.js';
import type { Paint, Stroke, Surface } from './surface.js';

const CLEAR: Stroke = { stroke: SERIES[0], width: 1.8 };
const BLOCKED: Stroke = { stroke: SERIES[5], width: 1.8, dash: [6, 4] };
const ZONE: Paint = { fill: `${SERIES[4]}40` };
const GROUND: Paint = { fill: `${PALETTE.ground}c0` };

/** Each stretch between nodata cells is drawn apart. */
function drawGround(surface: Surface, frame: ChartFrame, x: Float64Array, ground: Float64Array): void {
  for (let first = 0, end = 0; first < x.length; first = ++end) {
    while (end < x.length && !Number.isNaN(ground[end])) end++;
    if (end === first) continue;
    const trace = traceCurve(frame, x.subarray(first, end), ground.subarray(first, end));
    surface.polygon([areaUnder(frame, trace)], GROUND);
    drawTrace(surface, trace, PALETTE.ink);
  }
}

const toPoints = (frame: ChartFrame, x: Float64Array, y: Float64Array): number[][] =>
  Array.from(x, (at, i) => [frame.toX(at), frame.toY(y[i])]);

function edgesOfZone({ sightLine, fresnelRadius }: SightProfile): Float64Array[] {
  return fresnelRadius ? [1, -1].map((side) => sightLine.map((height, i) => height + side * fresnelRadius[i])) : [];
}

function drawLine(surface: Surface, frame: ChartFrame, x: Float64Array, { profile, obstruction }: LineOfSight): void {
  const points = toPoints(frame, x, profile.sightLine);
  const stop = obstruction ? profile.distance.indexOf(obstruction.distance) : points.length - 1;
  surface.line(points.slice(0, stop + 1).flat(), CLEAR);
  if (obstruction) {
    const place = [points[stop][0], frame.toY(obstruction.elevation)] as const;
    surface.line(points.slice(stop).flat(), BLOCKED);
    surface.circle(...place, 4.5, { fill: BLOCKED.stroke, stroke: PALETTE.paper });
    drawLabel(surface, 'First obstruction', [place[0], place[1] - 20], frame);
  }
  for (const end of [0, points.length - 1]) {
    const [at, height] = points[end];
    if (!Number.isNaN(profile.ground[end]))
      surface.line([at, frame.toY(profile.ground[end]), at, height], { stroke: PALETTE.ink, width: 1.2 });
    if (end === 0) drawObserver(surface, at, height, 4);
    else surface.circle(at, height, 4.5, { fill: PALETTE.paper, stroke: PALETTE.ink, width: 1.5 });
  }
}

/** Ground that obstructs the zone from one side is not in the profile, so its place on the line is marked. */
function markGroundBeside(
  surface: Surface,
  frame: ChartFrame,
  x: Float64Array,
  { profile, fresnel }: LineOfSight,
): void {
  if (!fresnel?.offset || fresnel.clear) return;
  const gaps = profile.distance.map((at) => Math.abs(at - (fresnel.distance ?? 0)));
  const nearest = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
  const place = [frame.toX(x[nearest]), frame.toY(profile.sightLine[nearest])] as const;
  surface.circle(...place, 4.5, { fill: BLOCKED.stroke, stroke: PALETTE.paper });
  drawLabel(
    surface,
    `Nearest ground, on the ${fresnel.offset > 0 ? 'right' : 'left'}`,
    [place[0], place[1] - 20],
    frame,
  );
}

/**
 * Draws the chart of a sight line: the ground under it, the line, its Fresnel zone and what first blocks it.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const line = await lineOfSight(terrain, { from: '36.1983N 84.2308W', to: '36.21N 84.2W' });
 * const png = await drawSightLine(line, { title: 'From the ridge' });
 */
export async function drawSightLine(line: LineOfSight, options: PictureOptions = {}): Promise<Uint8Array> {
  checkOptions(options, PICTURE_OPTIONS);
  const { profile, obstruction, distance } = line;
  const zone = edgesOfZone(profile);
  const legend: LegendItem[] = [
    { label: 'Observer', marker: 'observer' },
    { label: 'Ground', swatch: GROUND },
    { label: 'Sight line', line: CLEAR },
  ];
  if (obstruction) legend.push({ label: 'Past the obstruction', line: BLOCKED });
  if (zone.length > 0) legend.push({ label: 'First Fresnel zone', swatch: ZONE });
  const { surface, plot } = await createPage({ ...options, legend, width: 912, height: 380 });

  const [unit, metres] = distance >= 5000 ? ['km', 1000] : ['m', 1];
  const x = profile.distance.map((at) => at / metres);
  const heights = [profile.ground, profile.sightLine, ...zone].flatMap((values) => [...values]);
  const across = { ...findRange(x, 0.01), title: `Distance (${unit})` };
  const frame = drawAxes(surface, plot, across, { ...findRange(heights, 0.08), title: 'Elevation (m)' });
  drawGround(surface, frame, x, profile.ground);
  if (zone.length > 0)
    surface.polygon([[...toPoints(frame, x, zone[0]), ...toPoints(frame, x, zone[1]).reverse()].flat()], ZONE);
  drawLine(surface, frame, x, line);
  markGroundBeside(surface, frame, x, line);
  return surface.encode();
}
