// The frame round every picture: a title above, and a legend and scale below, where they hide nothing.

import { fitText, textWidth } from './font.js';
import { drawLegend, LEGEND_ROW, type LegendItem, layOutLegend } from './legend.js';
import { drawNorthArrow, drawScaleBar, SCALE_WIDTH } from './marks.js';
import type { PictureFormat, PictureOptions } from './options.js';
import { PALETTE } from './palette.js';
import type { Box, Surface, TextStyle } from './surface.js';

export interface PageOptions extends PictureOptions {
  legend?: readonly LegendItem[];
  /** The notice that the data's licence asks for. It stands at the foot, on as many lines as it takes. */
  credit?: string;
  /** The size of the plot, in whole units. A chart's axes go inside it. */
  width: number;
  height: number;
  /** Given for a map, which then gets a scale bar. */
  metresPerUnit?: number;
  /** From `findNorth`. A map without it has no north arrow. */
  north?: number;
}

/** Draw within `plot`, then take `surface.encode()`. */
export interface Page {
  surface: Surface;
  plot: Box;
}

const MARGIN = 24;
const TITLE: TextStyle = { size: 20, bold: true, fill: PALETTE.ink };
const SUBTITLE: TextStyle = { size: 12.5, fill: PALETTE.muted };
const CREDIT: TextStyle = { size: 10.5, fill: PALETTE.muted };
const [LEADING, CREDIT_LEADING] = [18, 14];

export async function createSurface(format: PictureFormat, width: number, height: number): Promise<Surface> {
  if (format === 'svg') return new (await import('./svg-surface.js')).SvgSurface(width, height);
  return new (await import('./png-surface.js')).PngSurface(width, height);
}

function wrap(text: string, width: number, style: TextStyle, maxLines: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length === maxLines || (lines.length > 0 && textWidth(joined, style) <= width))
      lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line) => fitText(line, style, width));
}

export async function createPage(options: PageOptions): Promise<Page> {
  const { format = 'png', title = '', subtitle = '', legend = [], width, height, metresPerUnit, north } = options;
  const lines = wrap(subtitle, width, SUBTITLE, 3);
  const credit = wrap(options.credit ?? '', width, CREDIT, Infinity);
  const plot = { x: MARGIN, y: MARGIN + 30 + LEADING * lines.length + 2, width, height };
  const placed = layOutLegend(legend, metresPerUnit ? width - SCALE_WIDTH : width);
  const footer = plot.y + height + 14;
  const footerHeight = metresPerUnit || placed.length > 0 ? (placed.at(-1)?.y ?? 0) + LEGEND_ROW : 0;
  const foot = footer + footerHeight + 12;
  const surface = await createSurface(format, width + 2 * MARGIN, foot + CREDIT_LEADING * credit.length);

  surface.text(fitText(title, TITLE, width), MARGIN, MARGIN + 15, TITLE);
  for (const [i, line] of lines.entries()) surface.text(line, MARGIN, MARGIN + 36 + LEADING * i, SUBTITLE);
  for (const [i, line] of credit.entries()) surface.text(line, MARGIN, foot + 2 + CREDIT_LEADING * i, CREDIT);
  drawLegend(surface, placed, MARGIN, footer);
  if (metresPerUnit) {
    drawScaleBar(surface, MARGIN + width - (north === undefined ? 16 : 58), footer + 13, metresPerUnit);
    if (north !== undefined) drawNorthArrow(surface, MARGIN + width - 12, footer + 19, north);
  }
  return { surface, plot };
}
