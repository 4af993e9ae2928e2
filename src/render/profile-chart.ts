// Charts of a profile: alone, with its visibility index, or with its visibility map.
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Calendar } from '../profile/calendar.js';
import type { Profile, ProfileInput } from '../profile/profile.js';
import type { VisibilityMap } from '../profile/visibility-map.js';
import {
  areaUnder,
  type ChartAxis,
  type ChartFrame,
  drawAxes,
  drawTrace,
  findRange,
  traceCurve,
} from './chart-axes.js';
import { HIDDEN, type LegendItem, VISIBLE } from './legend.js';
import { drawObserver } from './marks.js';
import { PICTURE_OPTIONS } from './options.js';
import { createPage } from './page.js';
import { PALETTE, toRgba } from './palette.js';
import { dateTicks } from './profile-chart-dates.js';
import { type Box, DENSITY, type Surface } from './surface.js';

interface ChartedProfile {
  x: ArrayLike<number>;
  heights: ArrayLike<number>;
  names: { x: string; heights: string };
  calendar?: Calendar;
}

const WIDTH = 912;

function chooseXAxis({ x, names, calendar }: ChartedProfile): ChartAxis {
  const { low, high } = findRange(x);
  return {
    low,
    high,
    title: names.x,
    ticks: calendar && dateTicks(calendar, low, high),
    whole: Array.prototype.every.call(x, Number.isInteger),
  };
}

function drawGround(surface: Surface, box: Box, profile: ChartedProfile, across: ChartAxis): void {
  const frame = drawAxes(surface, box, across, { ...findRange(profile.heights, 0.06), title: profile.names.heights });
  const trace = traceCurve(frame, profile.x, profile.heights);
  surface.polygon([areaUnder(frame, trace)], { fill: `${PALETTE.ground}c0` });
  drawTrace(surface, trace, trace.isDense ? PALETTE.muted : PALETTE.ink);
}

function drawIndex(
  surface: Surface,
  box: Box,
  { x }: ChartedProfile,
  across: ChartAxis,
  index: ArrayLike<number>,
): void {
  const up = { low: 0, high: 1.06 * findRange(index).high, title: 'Vertices seen', whole: true };
  const frame = drawAxes(surface, box, across, up);
  const trace = traceCurve(frame, x, index);
  surface.polygon([areaUnder(frame, trace)], { fill: `${PALETTE.series}30` });
  drawTrace(surface, trace, PALETTE.series);
}

/** The share of each column of pixels that is seen. */
function measureCoverage(frame: ChartFrame, { from, to }: VisibilityMap): Float64Array {
  const shares = new Float64Array(DENSITY * frame.width);
  for (let i = 0; i < from.length; i++) {
    const start = DENSITY * (frame.toX(from[i]) - frame.x);
    const end = DENSITY * (frame.toX(to[i]) - frame.x);
    for (let column = Math.floor(start); column < Math.min(end, shares.length); column++) {
      shares[column] += Math.min(end, column + 1) - Math.max(start, column);
    }
  }
  return shares;
}

/** Colours the ground. A column that is partly seen takes a blend, so the picture's size never follows the map's. */
function colourGround(surface: Surface, frame: ChartFrame, shares: Float64Array, top: readonly number[]): void {
  const [hidden, visible] = [toRgba(PALETTE.hidden), toRgba(PALETTE.visible)];
  // The least glimpse gets a tint, or it would vanish among a million vertices.
  const blend = (share: number): number => (share > 0 ? 0.3 + 0.7 * Math.min(share, 1) : 0);
  const data = Uint8Array.from({ length: 4 * shares.length }, (_, i) =>
    Math.round(hidden[i & 3] + blend(shares[i >> 2]) * (visible[i & 3] - hidden[i & 3])),
  );
  surface.image({ width: shares.length, height: 1, data }, { ...frame, height: frame.height - 0.5 });
  const [left, right, sky] = [frame.x - 1, frame.x + frame.width + 1, frame.y - 1];
  surface.polygon([[left, top[1], ...top, right, top[top.length - 1], right, sky, left, sky]], { fill: PALETTE.paper });
}

function drawViewpoints(
  surface: Surface,
  frame: ChartFrame,
  { x, heights }: ChartedProfile,
  viewpoints: readonly number[],
  lift: number,
): void {
  const radius = viewpoints.length > 300 ? 1.5 : viewpoints.length > 30 ? 2.5 : 4;
  const taken = new Set<string>();
  for (const vertex of viewpoints) {
    const [at, ground, eye] = [frame.toX(x[vertex]), frame.toY(heights[vertex]), frame.toY(heights[vertex] + lift)];
    // Among hundreds, one marker stands for all in its column.
    const place = viewpoints.length > 300 ? `${Math.round(at / 6)}` : `${Math.round(at)},${Math.round(eye)}`;
    if (taken.has(place)) continue;
    taken.add(place);
    if (lift > 0) surface.line([at, ground, at, eye], { stroke: PALETTE.observer, width: 1.2 });
    drawObserver(surface, at, eye, radius);
  }
}

async function drawVisibilityMap(
  profile: ChartedProfile,
  map: VisibilityMap,
  options: DrawProfileOptions,
): Promise<Uint8Array> {
  const [viewpoints, lift] = [Array.from(options.viewpoints ?? []), options.observerHeight ?? 0];
  const legend: LegendItem[] = [VISIBLE, HIDDEN, { label: 'Viewpoint', marker: 'observer' }];
  const { surface, plot } = await createPage({ ...options, legend, width: WIDTH, height: 380 });
  const { low, high } = findRange(profile.heights);
  const highestEye = viewpoints.reduce((most, vertex) => Math.max(most, profile.heights[vertex] + lift), high);
  const up = { ...findRange([low, highestEye], 0.08), title: profile.names.heights };
  const frame = drawAxes(surface, plot, chooseXAxis(profile), up, (inside) => {
    colourGround(surface, inside, measureCoverage(inside, map), traceCurve(inside, profile.x, profile.heights).top);
  });
  const trace = traceCurve(frame, profile.x, profile.heights);
  drawTrace(surface, trace, trace.isDense ? `${PALETTE.ink}a0` : PALETTE.ink);
  drawViewpoints(surface, frame, profile, viewpoints, lift);
  return surface.encode();
}

const PROFILE_CHART_OPTIONS = {
  ...PICTURE_OPTIONS,
  index: { type: types.object<ArrayLike<number>>(), help: 'a visibility index, to chart under the profile' },
  map: { type: types.object<VisibilityMap>(), conflicts: 'index', help: 'a visibility map, to colour the ground by' },
  viewpoints: { type: types.object<ArrayLike<number>>(), help: 'the vertices that `map` is seen from' },
  observerHeight: {
    type: types.number('height'),
    default: 0,
    help: "their eyes above the ground, in the heights' unit",
  },
} satisfies OptionDeclarations;

export interface DrawProfileOptions extends Options<typeof PROFILE_CHART_OPTIONS> {}

/**
 * Draws the chart of a profile: alone, above its visibility index, or coloured by its visibility map. A profile from
 * `readProfile` brings the names of its axes, and its dates.
 * @example
 * const heights = [3, 1, 4, 1, 5, 9, 2, 6];
 * const svg = await drawProfile(heights, { index: await visibilityIndex(heights), format: 'svg' });
 */
export async function drawProfile(input: ProfileInput, options: DrawProfileOptions = {}): Promise<Uint8Array> {
  checkOptions(options, PROFILE_CHART_OPTIONS);
  const given: Profile = 'heights' in input ? input : { heights: input };
  const x = given.x ?? Float64Array.from(given.heights, (_, i) => i);
  const profile = { names: { x: 'x', heights: 'Height' }, ...given, x };
  const { index, map } = options;
  if (map) return drawVisibilityMap(profile, map, options);
  const { surface, plot } = await createPage({ ...options, width: WIDTH, height: index ? 500 : 360 });
  const across = chooseXAxis(profile);
  if (index) {
    drawGround(surface, { ...plot, height: 250 }, profile, { ...across, title: undefined });
    drawIndex(surface, { ...plot, y: plot.y + 250, height: 250 }, profile, across, index);
  } else drawGround(surface, plot, profile, across);
  return surface.encode();
}
