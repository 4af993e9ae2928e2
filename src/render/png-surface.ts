// Draws into pixels, with smoothed edges, and encodes them as a PNG.
import { encode } from 'fast-png';
import { Coverage, type FillRule } from './coverage.js';
import { textRings } from './font.js';
import { toRgba } from './palette.js';
import { circleRing, strokeRings } from './stroke.js';
import {
  type Box,
  type Colour,
  DENSITY,
  HALO_WIDTH,
  type Paint,
  type Points,
  type Raster,
  type Stroke,
  type Surface,
  type TextStyle,
} from './surface.js';

/** A box's whole pixels, as far as they lie within `limit`. */
function toPixelBox(box: Box, limit: Box): Box {
  const x = Math.max(Math.round(box.x * DENSITY), limit.x);
  const y = Math.max(Math.round(box.y * DENSITY), limit.y);
  const right = Math.min(Math.round((box.x + box.width) * DENSITY), limit.x + limit.width);
  const bottom = Math.min(Math.round((box.y + box.height) * DENSITY), limit.y + limit.height);
  return { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
}

function scaled(ring: Points): number[] {
  const points: number[] = [];
  for (let i = 0; i < ring.length; i++) points.push(ring[i] * DENSITY);
  return points;
}

export class PngSurface implements Surface {
  private readonly view: Box;
  private readonly width: number;
  private readonly height: number;
  /** Red, green and blue. */
  private readonly pixels: Uint8ClampedArray;
  private readonly coverage: Coverage;
  private clip: Box;

  constructor(width: number, height: number) {
    this.view = { x: 0, y: 0, width, height };
    this.width = Math.ceil(width * DENSITY);
    this.height = Math.ceil(height * DENSITY);
    this.pixels = new Uint8ClampedArray(3 * this.width * this.height).fill(255);
    this.coverage = new Coverage(this.width);
    this.clip = { x: 0, y: 0, width: this.width, height: this.height };
  }

  polygon(rings: readonly Points[], paint: Paint): void {
    const { fill, stroke } = paint;
    if (fill) this.fill(rings, 'evenodd', fill);
    if (stroke) this.outline(rings, { ...paint, stroke });
  }

  line(points: Points, stroke: Stroke): void {
    this.fill(strokeRings(points, stroke, this.view), 'nonzero', stroke.stroke);
  }

  circle(x: number, y: number, radius: number, paint: Paint): void {
    this.polygon([circleRing(x, y, radius)], paint);
  }

  image({ width, height, data }: Raster, box: Box): void {
    const { pixels } = this;
    const area = toPixelBox(box, this.clip);
    const nearest = (pixel: number, start: number, size: number, count: number): number =>
      Math.min(Math.max(Math.floor((((pixel + 0.5) / DENSITY - start) / size) * count), 0), count - 1);
    const columns = Int32Array.from({ length: area.width }, (_, i) => nearest(area.x + i, box.x, box.width, width));
    for (let y = area.y; y < area.y + area.height; y++) {
      const row = nearest(y, box.y, box.height, height) * width;
      for (let i = 0, to = 3 * (y * this.width + area.x); i < area.width; i++) {
        const from = 4 * (row + columns[i]);
        const alpha = data[from + 3] / 255;
        for (let part = 0; part < 3; part++, to++) pixels[to] += (data[from + part] - pixels[to]) * alpha;
      }
    }
  }

  text(text: string, x: number, y: number, style: TextStyle): void {
    const rings = textRings(text, x, y, style);
    if (style.halo) this.outline(rings, { stroke: style.halo, width: HALO_WIDTH });
    this.fill(rings, 'nonzero', style.fill);
  }

  clipped(box: Box, draw: () => void): void {
    const outer = this.clip;
    this.clip = toPixelBox(box, outer);
    draw();
    this.clip = outer;
  }

  encode(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.pixels, channels: 3 });
  }

  private outline(rings: readonly Points[], stroke: Stroke): void {
    const bars = rings.flatMap((ring) => strokeRings([...Array.from(ring), ring[0], ring[1]], stroke, this.view));
    this.fill(bars, 'nonzero', stroke.stroke);
  }

  private fill(rings: readonly Points[], rule: FillRule, colour: Colour): void {
    const { pixels, width } = this;
    const [red, green, blue, alpha] = toRgba(colour);
    this.coverage.fill(rings.map(scaled), rule, this.clip, (row, from, to, cover) => {
      const share = (cover * alpha) / 255;
      for (let at = 3 * (row * width + from), end = 3 * (row * width + to); at < end; at += 3) {
        pixels[at] += (red - pixels[at]) * share;
        pixels[at + 1] += (green - pixels[at + 1]) * share;
        pixels[at + 2] += (blue - pixels[at + 2]) * share;
      }
    });
  }
}
