// What every picture is drawn on. Units are CSS pixels from the top left, with y down.

/** `#rrggbb`, or `#rrggbbaa`. */
export type Colour = string;

/** Flat: x0, y0, x1, y1, ... A ring does not repeat its first point. */
export type Points = ArrayLike<number>;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Joins are round, and so are the ends of a line without dashes. */
export interface Stroke {
  stroke: Colour;
  /** Default 1. */
  width?: number;
  /** The length of a dash, and of a gap. */
  dash?: readonly [number, number];
}

export interface Paint extends Partial<Stroke> {
  fill?: Colour;
}

export interface TextStyle {
  size: number;
  fill: Colour;
  bold?: boolean;
  anchor?: 'start' | 'middle' | 'end';
  /** Degrees clockwise about the anchor. */
  rotate?: number;
  /** An outline that keeps the text legible over a map. */
  halo?: Colour;
}

/** Red, green, blue and alpha bytes, row after row from the top. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** Starts out white. */
export interface Surface {
  /** Fills by the even-odd rule, so a ring within a ring is a hole. Rings of one call meet without a seam. */
  polygon(rings: readonly Points[], paint: Paint): void;
  line(points: Points, stroke: Stroke): void;
  circle(x: number, y: number, radius: number, paint: Paint): void;
  /** Stretches the raster over the box, unsmoothed. It is sharpest at `DENSITY` pixels to the unit. */
  image(raster: Raster, box: Box): void;
  /** One line, with its baseline at y. */
  text(text: string, x: number, y: number, style: TextStyle): void;
  /** Keeps what `draw` draws within the box. */
  clipped(box: Box, draw: () => void): void;
  /** The finished file. */
  encode(): Uint8Array;
}

/** A PNG's pixels to the unit, so that it stays sharp on a fine screen and in print. */
export const DENSITY = 2;

export const HALO_WIDTH = 3;

export function boxRing({ x, y, width, height }: Box): number[] {
  return [x, y, x + width, y, x + width, y + height, x, y + height];
}
