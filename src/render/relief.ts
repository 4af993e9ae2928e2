// Paints the bins of a result, lit by the hillshade, into pixels.
import type { GridHeader, Transform } from '../raster/grid.js';
import { toCells } from '../raster/transform.js';
import type { Colouring } from './map-style.js';
import { PALETTE, toRgba } from './palette.js';
import type { Size } from './reduce.js';
import type { Colour, Raster } from './surface.js';

/** An image's size, and the transform from its pixels to map coordinates. */
export type PixelView = Pick<GridHeader, 'width' | 'height' | 'transform'>;

interface Relief {
  bins: Size;
  /** Both hold a number for each bin, or NaN. */
  values: Float32Array;
  light: Float32Array;
  colouring: Pick<Colouring, 'colours' | 'indexOf'>;
  /** Takes bins to pixels. */
  toPixels: Transform;
}

/** Steps from full shadow to level ground; lit slopes go on for half as many again. */
const STEPS = 48;
const SHADES = 1.5 * STEPS + 1;
/** After each colour's shades comes a transparent pixel, for where there is no ground. */
export const NO_SHADE = SHADES;
export const SHADE_STRIDE = SHADES + 1;
export const toShade = (light: number): number => (Number.isNaN(light) ? NO_SHADE : Math.round(STEPS * (1 + light)));

/** What full shadow leaves of red, green and blue: it deepens a colour's own hue rather than greying it. */
const shadowOf = (part: number, brightest: number): number => part * (0.2 + 0.3 * (part / brightest) ** 2);

const tables = new WeakMap<readonly Colour[], Uint32Array>();

/** Each colour in each shade, as one pixel's four bytes. Unjudged ground and the blank page follow the given colours. */
export function tabulateShades(colours: readonly Colour[]): Uint32Array {
  const known = tables.get(colours);
  if (known) return known;
  const bytes = new Uint8ClampedArray(4 * SHADE_STRIDE * (colours.length + 2));
  for (const [index, colour] of [...colours, PALETTE.ground, PALETTE.blank].entries()) {
    const parts = toRgba(colour).slice(0, 3);
    const brightest = Math.max(...parts, 1);
    // Ground without a result stays pale, so that the result stands out.
    const strength = colour === PALETTE.ground ? 0.6 : 1;
    for (let shade = 0; shade < SHADES; shade++) {
      const light = (shade / STEPS - 1) * strength;
      const at = 4 * (index * SHADE_STRIDE + shade);
      for (let i = 0; i < 3; i++)
        bytes[at + i] = parts[i] + light * (light < 0 ? parts[i] - shadowOf(parts[i], brightest) : 255 - parts[i]);
      bytes[at + 3] = 255;
    }
  }
  const table = new Uint32Array(bytes.buffer);
  tables.set(colours, table);
  return table;
}

/** The light between the centres of four bins; NaN beside nodata. */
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
  const table = tabulateShades(colouring.colours);
  const ground = colouring.colours.length;
  const pixels = new Uint32Array(width * height).fill(table[(ground + 1) * SHADE_STRIDE + STEPS]);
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
      const shade = toShade(lightBetween(light, bins, u, v) || light[bin] || 0);
      pixels[y * width + x] = table[(judged ? colouring.indexOf(values[bin]) : ground) * SHADE_STRIDE + shade];
    }
  };
  for (let y = 0; y < height; y++) paintRow(y);
  return { width, height, data: new Uint8Array(pixels.buffer) };
}
