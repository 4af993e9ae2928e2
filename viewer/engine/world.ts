// What the engine keeps of an opened grid, TIN or scene.
import type { Crs, Grid } from 'sightline';
import { groundScale } from 'sightline/io';
import type { Format, MapFacts, Outcome, Query, SightLine, Surface } from '../shared/messages.js';
import { type Frame, type Plan, type Point, toPlan } from '../shared/plan.js';

export type Canvas = OffscreenCanvasRenderingContext2D;
export type Warn = (message: string) => void;

export interface Grids {
  terrain: Grid;
  /** What observers and targets stand on, where the terrain has trees and roofs. */
  ground?: Grid;
}

export interface World {
  facts: MapFacts;
  /** Computes a result, and keeps it for `paint` and `save`. */
  see(query: Query, onWarning: Warn): Promise<Outcome>;
  forget(): void;
  paint(canvas: Canvas, frame: Frame): void;
  save(format: Format): Promise<Uint8Array>;
  surface?(): Surface;
  /** Metres; NaN where there is no ground. */
  heightAt?(point: Point): number;
  trace?(query: Query, target: Point): Promise<SightLine | undefined>;
}

export const NO_RESULT = 'There is no result to save. Move the observer to where it can stand.';

/** Readers give a whole CRS, never its name. */
export const knownCrs = (crs: Crs | string | undefined): Crs | undefined => (typeof crs === 'object' ? crs : undefined);

/** `unit` is the metres in one unit of x and y where there is no CRS. */
export async function planOf(bounds: readonly number[], crs: Crs | undefined, unit = 1): Promise<Plan> {
  const [west, south, east, north] = bounds;
  const origin: Point = [(west + east) / 2, (south + north) / 2];
  const scale: Point = crs ? await groundScale(crs, origin) : [unit, unit];
  const halves = toPlan({ origin, scale }, [east, north]);
  // A single straight wall has bounds with no area.
  const [right, up] = halves.map((half) => half || Math.max(...halves) / 4 || 1);
  return { origin, scale, extent: [-right, -up, right, up] };
}
