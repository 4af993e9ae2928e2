// The axes of charts along a line, and curves thinned to what a page can show.
import { fitText, textWidth } from './font.js';
import { SMALL_TEXT } from './marks.js';
import { PALETTE } from './palette.js';
import { type Box, DENSITY, type Surface, type TextStyle } from './surface.js';
import { formatTick, ticksBetween } from './ticks.js';

export interface Tick {
  value: number;
  label: string;
}

export interface ChartAxis {
  low: number;
  high: number;
  /** Without a title, an x axis also goes without figures, as above another chart. */
  title?: string;
  /** Default: round numbers. */
  ticks?: readonly Tick[];
  /** True when only whole numbers make sense. */
  whole?: boolean;
}

/** The inside of a pair of axes, and where values fall in it. */
export interface ChartFrame extends Box {
  toX(value: number): number;
  toY(value: number): number;
}

const TITLE: TextStyle = { size: 12.5, fill: PALETTE.ink, anchor: 'middle' };
const LEFT_ROOM = 76;
const FOOT_ROOM = 42;

/** From the least of the values to the greatest, with that share of their span to spare at each end. */
export function findRange(values: ArrayLike<number>, margin = 0): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  const spare = high > low ? margin * high - margin * low : Math.max(1, Math.abs(low) / 100);
  return { low: Math.max(low - spare, -Number.MAX_VALUE), high: Math.min(high + spare, Number.MAX_VALUE) };
}

function roundTicks({ low, high, whole }: ChartAxis, most: number): Tick[] {
  const values =
    Number.isFinite(high - low) && high - low > 1e-300 ? ticksBetween(low, high, most, whole ? 1 : 0) : [low, high];
  const isLong = values.some((value) => formatTick(value).length > 9);
  const short = values.map((value) =>
    Number(value.toPrecision(4)).toExponential().replace('e+', 'e').replace(/^0e0/, '0').replace(/^-/, '−'),
  );
  const useShort = isLong && new Set(short).size === values.length;
  return values.map((value, i) => ({ value, label: useShort ? short[i] : formatTick(value) }));
}

/** Halving first keeps the widest spans finite. */
const shareOf = ({ low, high }: ChartAxis, value: number): number => (value / 2 - low / 2) / (high / 2 - low / 2) || 0;

function drawXAxis(surface: Surface, frame: ChartFrame, axis: ChartAxis): void {
  const foot = frame.y + frame.height;
  let free = -Infinity;
  for (const { value, label } of axis.ticks ?? roundTicks(axis, frame.width / 80)) {
    const x = frame.toX(value);
    const half = textWidth(label, SMALL_TEXT) / 2;
    surface.line([x, foot, x, foot + 4], { stroke: PALETTE.muted });
    if (axis.title === undefined || x - half < free) continue;
    surface.text(label, Math.min(x, frame.x + frame.width + 20 - half), foot + 17, { ...SMALL_TEXT, anchor: 'middle' });
    free = x + half + 10;
  }
  surface.line([frame.x, foot, frame.x + frame.width, foot], { stroke: PALETTE.muted });
  if (axis.title) surface.text(fitText(axis.title, TITLE, frame.width), frame.x + frame.width / 2, foot + 37, TITLE);
}

function drawYAxis(surface: Surface, frame: ChartFrame, axis: ChartAxis): void {
  const ticks = axis.ticks ?? roundTicks(axis, frame.height / 36);
  for (const { value, label } of ticks) {
    const y = frame.toY(value);
    surface.line([frame.x, y, frame.x + frame.width, y], { stroke: PALETTE.rule, width: 0.6 });
    const size = Math.min(SMALL_TEXT.size, (SMALL_TEXT.size * (LEFT_ROOM - 16)) / textWidth(label, SMALL_TEXT));
    surface.text(label, frame.x - 7, y + 4, { ...SMALL_TEXT, size, anchor: 'end' });
  }
  if (!axis.title) return;
  surface.text(fitText(axis.title, TITLE, frame.height), frame.x - LEFT_ROOM + 4, frame.y + frame.height / 2, {
    ...TITLE,
    rotate: -90,
  });
}

/** Draws a pair of axes and their grid within `box`, over whatever `backdrop` draws. Charts in boxes of one width line up. */
export function drawAxes(
  surface: Surface,
  box: Box,
  across: ChartAxis,
  up: ChartAxis,
  backdrop?: (frame: ChartFrame) => void,
): ChartFrame {
  const [x, y, width] = [box.x + LEFT_ROOM, box.y + 6, box.width - LEFT_ROOM];
  const height = box.height - 6 - (across.title === undefined ? 10 : FOOT_ROOM);
  const toX = (value: number): number => x + width * shareOf(across, value);
  const toY = (value: number): number => y + height * (1 - shareOf(up, value));
  const frame = { x, y, width, height, toX, toY };
  backdrop?.(frame);
  drawYAxis(surface, frame, up);
  drawXAxis(surface, frame, across);
  return frame;
}

/** A curve on the page, as flat points. The two edges are the same unless it is dense. */
export interface Trace {
  top: number[];
  bottom: number[];
  /** True when several vertices share a pixel, so that it shows best as a band. */
  isDense: boolean;
}

/** Keeps the highest and lowest point in each column of pixels, so no peak is lost however many vertices there are. */
export function traceCurve(frame: ChartFrame, x: ArrayLike<number>, values: ArrayLike<number>): Trace {
  const isDense = x.length > 2 * DENSITY * frame.width;
  const trace: Trace = { top: [], bottom: [], isDense };
  const columnOf = (i: number): number => (isDense ? Math.floor(frame.toX(x[i])) : i);
  for (let first = 0, next = 1; first < x.length; first = next++) {
    let [low, high] = [values[first], values[first]];
    for (const column = columnOf(first); next < x.length && columnOf(next) === column; next++) {
      if (values[next] < low) low = values[next];
      if (values[next] > high) high = values[next];
    }
    const at = (frame.toX(x[first]) + frame.toX(x[next - 1])) / 2;
    trace.top.push(at, frame.toY(high));
    trace.bottom.push(at, frame.toY(low));
  }
  return trace;
}

/** The ring round the area between a trace's top and the foot of the chart. */
export function areaUnder(frame: ChartFrame, { top }: Trace): number[] {
  const foot = frame.y + frame.height - 0.5;
  return [...top, top[top.length - 2], foot, top[0], foot];
}

export function drawTrace(surface: Surface, { top, bottom, isDense }: Trace, colour: string): void {
  if (top.length === 2) surface.circle(top[0], top[1], 2.5, { fill: colour });
  else if (!isDense) surface.line(top, { stroke: colour, width: top.length > 1000 ? 0.8 : 1.4 });
  else {
    const ring = [...top];
    for (let i = bottom.length - 2; i >= 0; i -= 2) ring.push(bottom[i], bottom[i + 1]);
    surface.polygon([ring], { fill: colour, stroke: colour, width: 0.8 });
  }
}
