// Paints shaded terrain, with a result over it, into the pixels of a canvas. It is quick enough to follow a pointer:
//
//   terrain ──once──▶ a shade for each cell or triangle ──each view──▶ a shade for each pixel ─┐
//   result ───once──▶ its colours in every shade ──────────────────────────────────────────────┴─each paint─▶ pixels

import { invalidOption } from '../core/options/checks.js';
import { SIGNAL_OPTIONS } from '../core/options/common.js';
import { checkOptions } from '../core/options/declarations.js';
import type { Grid, GridSource, Transform } from '../raster/grid.js';
import type { TinViewshed } from '../tin/options.js';
import type { Tin } from '../tin/tin.js';
import { colourGrid, lightGrid, paintGrid } from './canvas-grid.js';
import { colourViews, lightTin, paintViews } from './canvas-tin.js';
import type { RampKey } from './legend.js';
import type { MapResult } from './map-observers.js';
import type { Colouring } from './map-style.js';
import type { PictureOptions } from './options.js';
import { PALETTE } from './palette.js';
import { type PixelView, tabulateShades } from './relief.js';

/** A finished result on a grid, or the views of one or more observers on a TIN. */
export type PaintedResult = (Grid & MapResult) | readonly TinViewshed[];

/** What the colours of a painted result mean. Colours are `#rrggbb`. */
export interface MapLegend {
  swatches: { label: string; colour: string }[];
  ramp?: RampKey & { label: string };
}

export interface Painter {
  /**
   * Fills an `ImageData`, or anything of its shape. `transform` takes its pixels to the terrain's coordinates, as a
   * grid's does its cells. Pixels off the terrain or over nodata are transparent.
   */
  paint(
    image: { width: number; height: number; data: Uint8ClampedArray },
    transform: Transform,
    result?: PaintedResult,
  ): void;
  legend(result: PaintedResult): MapLegend;
}

/** The shades of this many views are kept, which is enough for a map and its overview. */
const KEPT_VIEWS = 2;
const NO_COLOURS: string[] = [];

/**
 * Lights a grid or a TIN once, for painting it with one result after another, in the colours of `drawMap`.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const painter = await createPainter(terrain);
 * const { width, height, transform } = terrain;
 * const image = { width, height, data: new Uint8ClampedArray(4 * width * height) }; // or new ImageData(width, height)
 * painter.paint(image, transform, await viewshed(terrain, { observer: '36.1983N 84.2308W' }));
 */
export async function createPainter(
  terrain: Grid | GridSource | Tin,
  options: Pick<PictureOptions, 'signal' | 'onProgress'> = {},
): Promise<Painter> {
  checkOptions(options, SIGNAL_OPTIONS);
  const shadeView = await ('triangles' in terrain ? lightTin(terrain) : lightGrid(terrain, options));
  const colourings = new WeakMap<PaintedResult, Colouring>();
  let kept: [key: string, shades: Uint8Array][] = [];

  function findShades(view: PixelView): Uint8Array {
    const key = JSON.stringify(view);
    const entry = kept.find(([other]) => other === key) ?? [key, shadeView(view)];
    kept = [entry, ...kept.filter((other) => other !== entry)].slice(0, KEPT_VIEWS);
    return entry[1];
  }

  function findColouring(result: PaintedResult): Colouring {
    const colouring = colourings.get(result) ?? ('data' in result ? colourGrid(result) : colourViews(result));
    colourings.set(result, colouring);
    return colouring;
  }

  return {
    paint({ width, height, data }, transform, result) {
      if (data.length !== 4 * width * height)
        throw invalidOption("The image's data", 'four bytes for each pixel', data.length);
      const view = { width, height, transform };
      const [shades, pixels] = [findShades(view), new Uint32Array(data.buffer, data.byteOffset, width * height)];
      if (!result) {
        const table = tabulateShades(NO_COLOURS);
        for (let i = 0; i < pixels.length; i++) pixels[i] = table[shades[i]];
      } else if ('data' in result) paintGrid(result, findColouring(result), view, shades, pixels);
      else paintViews(result, findColouring(result), view, shades, pixels);
    },
    legend(result) {
      const { legend, nodataLabel } = findColouring(result);
      const swatches = legend.flatMap((item) =>
        'swatch' in item ? { label: item.label, colour: item.swatch.fill as string } : [],
      );
      const [ramp] = legend.flatMap((item) => ('ramp' in item ? { label: item.label, ...item.ramp } : []));
      if (nodataLabel) swatches.push({ label: nodataLabel, colour: PALETTE.ground });
      return { swatches, ramp };
    },
  };
}
