// Lights a TIN, and paints its viewsheds, for a canvas.
import type { Pair } from '../core/options/checks.js';
import { METRES_PER_UNIT } from '../core/units.js';
import type { TinViewshed } from '../tin/options.js';
import { frameOf, type Tin } from '../tin/tin.js';
import { chooseExaggeration, lightSlope } from './hillshade.js';
import { type Colouring, chooseStyle, createColouring } from './map-style.js';
import { NO_SHADE, type PixelView, SHADE_STRIDE, tabulateShades, toShade } from './relief.js';
import { ScanlineFiller } from './scanline.js';

const SAMPLE_TRIANGLES = 5000;

/** Shades every triangle, and gives the function that shades a view's pixels from them. */
export async function lightTin(tin: Tin): Promise<(view: PixelView) => Uint8Array> {
  const { vertices: v, triangles, bounds, zUnit = 'm' } = tin;
  const { xScale, yScale } = await frameOf(tin, (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2);
  /** The rise for each metre right and down the page. */
  const measureSlope = (triangle: number): Pair => {
    const [a, b, c] = [3 * triangles[3 * triangle], 3 * triangles[3 * triangle + 1], 3 * triangles[3 * triangle + 2]];
    const [bx, by, bz] = [v[b] - v[a], v[b + 1] - v[a + 1], v[b + 2] - v[a + 2]];
    const [cx, cy, cz] = [v[c] - v[a], v[c + 1] - v[a + 1], v[c + 2] - v[a + 2]];
    const metres = METRES_PER_UNIT[zUnit] / (bx * cy - by * cx);
    return [((bz * cy - cz * by) * metres) / xScale, ((bz * cx - cz * bx) * metres) / yScale];
  };
  const count = triangles.length / 3;
  const steepness: number[] = [];
  for (let i = 0; i < count; i += Math.ceil(count / SAMPLE_TRIANGLES)) steepness.push(Math.hypot(...measureSlope(i)));
  const exaggeration = chooseExaggeration(steepness);
  const ofTriangles = new Uint8Array(count).map((_, i) => toShade(lightSlope(...measureSlope(i), exaggeration) || 0));
  return (view) => {
    const [filler, shades] = [new ScanlineFiller(view), new Uint8Array(view.width * view.height).fill(NO_SHADE)];
    for (let i = 0; i < triangles.length; i++) {
      filler.addCorner(v[3 * triangles[i]], v[3 * triangles[i] + 1]);
      if (i % 3 === 2) filler.fill(shades, ofTriangles[(i - 2) / 3]);
    }
    return shades;
  };
}

/** One view is coloured as a mask is, and several as a cumulative viewshed. */
export const colourViews = ({ length }: readonly TinViewshed[]): Colouring =>
  createColouring(chooseStyle(length > 1 ? { weighted: false } : {}), [1, length], true);

/** Gives each pixel the colour of the number of views that hold its centre, in the pixel's shade. */
export function paintViews(
  views: readonly TinViewshed[],
  { colours, indexOf }: Colouring,
  view: PixelView,
  shades: Uint8Array,
  pixels: Uint32Array,
): void {
  const [filler, seen] = [new ScanlineFiller(view), new Uint8Array(pixels.length)];
  pixels.fill(0);
  for (const { offsets, vertices } of views.map(({ polygons }) => polygons)) {
    seen.fill(0);
    for (let polygon = 0; polygon + 1 < offsets.length; polygon++) {
      for (let i = offsets[polygon]; i < offsets[polygon + 1]; i++)
        filler.addCorner(vertices[3 * i], vertices[3 * i + 1]);
      filler.fill(seen, 1);
    }
    for (let i = 0; i < pixels.length; i++) pixels[i] += seen[i];
  }
  const table = tabulateShades(colours);
  const starts = Int32Array.from({ length: views.length + 1 }, (_, count) => SHADE_STRIDE * indexOf(count));
  for (let i = 0; i < pixels.length; i++) pixels[i] = table[starts[pixels[i]] + shades[i]];
}
