// Paints the bins of a result, lit by the hillshade, into pixels.
import type { Transform } from '../raster/grid.js';
import { toCells } from '../raster/transform.js';
import type { Colouring } from './map-style.js';
import { PALETTE, toRgba } from './palette.js';
import type { Size } from './reduce.js';
import type { Colour, Raster } from './surface.js';

export interface Relief {
  bins: Size;
  /** Both hold a number for each bin, or NaN. */
  values: Float32Array;
  light: Float32Array;
  colouring: Colouring;
  /** Takes bins to pixels. */
  toPixels: Transform;
}

/** Steps from full shadow to level ground; lit slopes go on for half as many again. */
const STEPS = 48;
const SHADES = 1.5 * STEPS + 1;
/** What full shadow leaves of red, green and blue: it deepens a colour's own hue rather than greying it. */
const shadowOf = (part: number, brightest: number): number => part * (0.2 + 0.3 * (part / brightest) ** 2);

/** Each colour in each shade, as one pixel's four bytes. */
function shadeTable(colours: readonly Colour[]): Uint32Array {
  const bytes = new Uint8ClampedArray(4 * SHADES * colours.length).fill(255);
  for (const [index, colour] of colours.entries()) {
    const parts = toRgba(colour).slice(0, 3);
    const brightest = Math.max(...parts, 1);
    // Ground without a result stays pale, so that the result stands out.
    const strength = colour === PALETTE.ground ? 0.6 : 1;
    for (let shade = 0; shade < SHADES; shade++) {
      const light = (shade / STEPS - 1) * strength;
      for (const [i, part] of parts.entries()) {
        const reach = light < 0 ? part - shadowOf(part, brightest) : 255 - part;
        bytes[4 * (index * SHADES + shade) + i] = part + light * reach;
      }
    }
  }
  return new Uint32Array(bytes.buffer);
}

/** The light between the centres of four bins; NaN beside a void. */
function lightBetween(light: Float32Array, { width, height }: Size, u: number, v: number): number {
  const x = Math.min(Math.max(u - 0.5, 0), width - 1);
  const y = Math.min(Math.max(v - 0.5, 0), height - 1);
  const across = x - (x | 0);
  const down = y - (y | 0);
  const at = (y | 0) * width + (x | 0);
  const right = across > 0 ? 1 : 0;
  const below = down > 0 ? at + width : at;
  const upper = light[at] + (light[at + right] - light[at]) * across;
  const lower = light[below] + (light[below + right] - light[below]) * across;
  return upper + (lower - upper) * down;
}

/** The light is smoothed where a grid is enlarged, but the result keeps the edges of its cells. */
export function paintRelief({ bins, values, light, colouring, toPixels }: Relief, { width, height }: Size): Raster {
  const table = shadeTable([...colouring.colours, PALETTE.ground, PALETTE.blank]);
  const ground = colouring.colours.length;
  const pixels = new Uint32Array(width * height).fill(table[(ground + 1) * SHADES + STEPS]);
  const paintRow = (y: number): void => {
    const [u0, v0] = toCells(toPixels, 0.5, y + 0.5);
    const [u1, v1] = toCells(toPixels, 1.5, y + 0.5);
    for (let x = 0; x < width; x++) {
      const u = u0 + x * (u1 - u0);
      const v = v0 + x * (v1 - v0);
      if (u < 0 || v < 0 || u >= bins.width || v >= bins.height) continue;
      const bin = (v | 0) * bins.width + (u | 0);
      const judged = !Number.isNaN(values[bin]);
      if (!judged && Number.isNaN(light[bin])) continue;
      const shade = Math.round(STEPS * (1 + (lightBetween(light, bins, u, v) || light[bin] || 0)));
      pixels[y * width + x] = table[(judged ? colouring.indexOf(values[bin]) : ground) * SHADES + shade];
    }
  };
  for (let y = 0; y < height; y++) paintRow(y);
  return { width, height, data: new Uint8Array(pixels.buffer) };
}
