// The symbols that maps share.
import { fitText, textWidth } from './font.js';
import { PALETTE } from './palette.js';
import { type Box, boxRing, type Surface, type TextStyle } from './surface.js';
import { formatTick, roundStep } from './ticks.js';

export const SMALL_TEXT: TextStyle = { size: 11, fill: PALETTE.muted };
/** The room that the scale bar and the north arrow take together. */
export const SCALE_WIDTH = 206;
const LONGEST_BAR = 140;

export function drawObserver(surface: Surface, x: number, y: number, radius = 5): void {
  surface.circle(x, y, radius * 1.4 + 1, { fill: `${PALETTE.ink}70` });
  surface.circle(x, y, radius * 1.4, { fill: PALETTE.paper });
  surface.circle(x, y, radius, { fill: PALETTE.observer });
}

/** Writes beside a marker, on the side that keeps the text within the box. */
export function drawLabel(surface: Surface, text: string, [x, y]: readonly [number, number], box: Box): void {
  const style = { size: 12, bold: true, fill: PALETTE.ink, halo: `${PALETTE.paper}e0` };
  const label = fitText(text, style, 240);
  const fits = x + 16 + textWidth(label, style) <= box.x + box.width;
  surface.text(label, fits ? x + 12 : x - 12, y + 4.3, { ...style, anchor: fits ? 'start' : 'end' });
}

/** A bar of a round length that ends at `right`, with its figures below. */
export function drawScaleBar(surface: Surface, right: number, y: number, metresPerUnit: number): void {
  const metres = roundStep(LONGEST_BAR * metresPerUnit);
  const width = metres / metresPerUnit;
  const x = right - width;
  const parts = metres.toExponential().startsWith('5') ? 5 : 4;
  surface.polygon([boxRing({ x, y, width, height: 4 })], { stroke: PALETTE.ink });
  for (let part = 0; part < parts; part += 2) {
    const segment = { x: x + (part * width) / parts, y, width: width / parts, height: 4 };
    surface.polygon([boxRing(segment)], { fill: PALETTE.ink });
  }
  const label = metres >= 1000 ? `${formatTick(metres / 1000)} km` : `${formatTick(metres)} m`;
  surface.text('0', x, y + 18, { ...SMALL_TEXT, anchor: 'middle' });
  surface.text(label, right, y + 18, { ...SMALL_TEXT, anchor: 'middle' });
}

/** Its middle is at x, y, and it points `angle` radians clockwise from up the page. The N stands beyond its tip. */
export function drawNorthArrow(surface: Surface, x: number, y: number, angle: number): void {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const at = (right: number, up: number): number[] => [x + right * cos + up * sin, y + right * sin - up * cos];
  const [tip, left, notch] = [at(0, 3), at(-6, -15), at(0, -11)];
  surface.polygon([[...tip, ...at(6, -15), ...notch, ...left]], { stroke: PALETTE.ink });
  surface.polygon([[...tip, ...notch, ...left]], { fill: PALETTE.ink });
  const [labelX, labelY] = at(0, 11);
  surface.text('N', labelX, labelY + 4, { ...SMALL_TEXT, bold: true, fill: PALETTE.ink, anchor: 'middle' });
}
