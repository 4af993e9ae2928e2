// What the engine keeps of an opened grid, TIN or scene.
import type { Crs, Grid } from 'sightline';
import { type ByteWriter, groundScale } from 'sightline/io';
import { type MapLegend, PALETTE, type PaintedResult, type Painter } from 'sightline/render';
import type { Format, MapFacts, Outcome, Query, SightLine, Surface } from '../shared/messages.js';
import { type Frame, type Plan, type Point, pixelTransform, toPlan } from '../shared/plan.js';

export type Canvas = OffscreenCanvasRenderingContext2D;
export type Warn = (message: string) => void;

export interface Grids {
  terrain: Grid;
  /** What observers and targets stand on, where the terrain has trees and roofs. */
  ground?: Grid;
}

export interface Dataset<Result = unknown> {
  facts: MapFacts;
  see(query: Query, onWarning: Warn): Promise<Outcome & { result: Result }>;
  paint(canvas: Canvas, frame: Frame, result?: Result): void;
  save(result: Result, type: Format): Promise<Blob | Uint8Array>;
  surface?(): Surface;
  /** Metres; NaN where there is no ground. */
  heightAt?(point: Point): number;
  trace?(query: Query, target: Point): Promise<SightLine | undefined>;
}

/** Gathers what one of the library's writers writes. */
export async function collect(write: (writer: ByteWriter) => Promise<void>): Promise<Blob> {
  const parts: (string | Uint8Array)[] = [];
  await write({ write: (part) => void parts.push(part.slice()) });
  return new Blob(parts as BlobPart[]);
}

/** Readers give a whole CRS, never its name. */
export const knownCrs = (crs: Crs | string | undefined): Crs | undefined => (typeof crs === 'object' ? crs : undefined);

/** `unit` is the metres in one unit of x and y where there is no CRS. */
export async function createPlan(bounds: readonly number[], crs: Crs | undefined, unit = 1): Promise<Plan> {
  const [west, south, east, north] = bounds;
  const origin: Point = [(west + east) / 2, (south + north) / 2];
  const scale: Point = crs ? await groundScale(crs, origin) : [unit, unit];
  const halves = toPlan({ origin, scale }, [east, north]);
  // A single straight wall has bounds with no area.
  const [right, up] = halves.map((half) => half || Math.max(...halves) / 4 || 1);
  return { origin, scale, extent: [-right, -up, right, up] };
}

let image: ImageData | undefined;

/** Paints shaded terrain, with any result over it. The image is kept for the next time, as a new one is slow to map. */
export function paintTerrain(canvas: Canvas, painter: Painter, plan: Plan, frame: Frame, result?: PaintedResult): void {
  if (image?.width !== frame.width || image.height !== frame.height) image = new ImageData(frame.width, frame.height);
  painter.paint(image, pixelTransform(plan, frame), result);
  canvas.putImageData(image, 0, 0);
}

/** The legend of a result. With limits, ground beyond them has no value, or counts as seen by none. */
export function describeColours(painter: Painter, result: PaintedResult, { observers, settings }: Query): MapLegend {
  const legend = painter.legend(result);
  const { radius, innerRadius, azimuth, pitch } = settings;
  if ((radius ?? innerRadius ?? azimuth ?? pitch) === undefined) return legend;
  const { swatches } = legend;
  if (observers.length > 1 || !('data' in result))
    for (const swatch of swatches) swatch.label = swatch.label.replace('Hidden', 'Hidden or not analysed');
  else if (!swatches.some(({ colour }) => colour === PALETTE.ground))
    swatches.push({ label: 'Not analysed', colour: PALETTE.ground });
  return legend;
}
