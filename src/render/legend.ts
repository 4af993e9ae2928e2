// Lays out and draws the legend under a picture.
import { fitText, textWidth } from './font.js';
import { drawObserver, SMALL_TEXT } from './marks.js';
import { PALETTE, rampColour, toRgba } from './palette.js';
import { boxRing, type Colour, type Paint, type Stroke, type Surface, type TextStyle } from './surface.js';
import { formatTick, ticksBetween } from './ticks.js';

export interface RampKey {
  stops: readonly Colour[];
  low: number;
  high: number;
  /** True when the values are whole numbers. */
  whole?: boolean;
  /** True when values above `high` take its colour. */
  openAbove?: boolean;
  /** The same below `low`. */
  openBelow?: boolean;
}

export type LegendItem = { label: string } & (
  | { swatch: Paint }
  | { line: Stroke }
  | { marker: 'observer' }
  | { ramp: RampKey }
);

export const VISIBLE: LegendItem = { label: 'Visible', swatch: { fill: PALETTE.visible } };
export const HIDDEN: LegendItem = { label: 'Hidden', swatch: { fill: PALETTE.hidden } };
export const observersKey = (count: number): LegendItem => ({
  label: count > 1 ? 'Observers' : 'Observer',
  marker: 'observer',
});

/** An item, with its place from the legend's top left corner. */
export interface PlacedItem {
  item: LegendItem;
  x: number;
  y: number;
}

const LABEL: TextStyle = { size: 12.5, fill: PALETTE.ink };
const SYMBOL_WIDTH = 23;
const RAMP_WIDTH = 220;
const GAP = 22;
export const LEGEND_ROW = 40;

/** Flows the items into rows no wider than `width`. */
export function layOutLegend(items: readonly LegendItem[], width: number): PlacedItem[] {
  const rowHeight = items.some((item) => 'ramp' in item) ? LEGEND_ROW + 4 : 24;
  let [x, y] = [0, 0];
  return items.map((given) => {
    const item = { ...given, label: fitText(given.label, LABEL, width - SYMBOL_WIDTH) };
    const label = textWidth(item.label, LABEL);
    const size = 'ramp' in item ? Math.max(RAMP_WIDTH + 8, label) : SYMBOL_WIDTH + label;
    if (x > 0 && x + size > width) [x, y] = [0, y + rowHeight];
    x += size + GAP;
    return { item, x: x - size - GAP, y };
  });
}

function drawRamp(
  surface: Surface,
  { stops, low, high, whole, openAbove, openBelow }: RampKey,
  x: number,
  y: number,
): void {
  const shares = Array.from({ length: RAMP_WIDTH }, (_, i) => (high > low ? i / (RAMP_WIDTH - 1) : 1));
  const data = Uint8Array.from(shares.flatMap((share) => toRgba(rampColour(stops, share))));
  surface.image({ width: RAMP_WIDTH, height: 1, data }, { x, y, width: RAMP_WIDTH, height: 9 });
  if (openBelow) surface.polygon([[x, y, x - 8, y + 4.5, x, y + 9]], { fill: stops[0] });
  if (openAbove)
    surface.polygon([[x + RAMP_WIDTH, y, x + RAMP_WIDTH + 8, y + 4.5, x + RAMP_WIDTH, y + 9]], { fill: stops.at(-1) });
  let free = -Infinity;
  for (const tick of ticksBetween(low, high, 6, whole ? 1 : 0)) {
    const at = x + RAMP_WIDTH * (high > low ? (tick - low) / (high - low) : 0.5);
    const half = textWidth(formatTick(tick), SMALL_TEXT) / 2;
    surface.line([at, y + 9.5, at, y + 12], { stroke: PALETTE.muted });
    if (at - half < free) continue;
    surface.text(formatTick(tick), at, y + 23, { ...SMALL_TEXT, anchor: 'middle' });
    free = at + half + 6;
  }
}

export function drawLegend(surface: Surface, placed: readonly PlacedItem[], left: number, top: number): void {
  for (const { item, ...place } of placed) {
    const [x, y] = [left + Math.round(place.x), top + place.y];
    if ('ramp' in item) {
      surface.text(item.label, x, y + 7, LABEL);
      drawRamp(surface, item.ramp, x, y + 13);
      continue;
    }
    if ('swatch' in item) surface.polygon([boxRing({ x, y: y + 9, width: 16, height: 16 })], item.swatch);
    else if ('line' in item) surface.line([x, y + 17, x + 17, y + 17], item.line);
    else drawObserver(surface, x + 8, y + 17);
    surface.text(item.label, x + SYMBOL_WIDTH, y + 21.5, LABEL);
  }
}
