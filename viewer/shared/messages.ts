// What the page and its engine, which runs in a worker, say to each other.

import type { Crs, Grazing, IsovistAlgorithm, SightOptions, Transform, ViewshedMode, ZUnit } from 'sightline';
import type { OpenInputOptions } from 'sightline/io';
import type { MapLegend } from 'sightline/render';
import type { Plan, Point } from './plan.js';

export interface NamedFile {
  name: string;
  data: Blob;
}

/** A file that serves the main one, with its sidecars. */
export interface Companion {
  /** What a command line calls it. */
  path: string;
  files: NamedFile[];
}

/** How to read a file. Like `Settings`, they are named as the command's flags are. */
export interface Reading extends Omit<OpenInputOptions, 'ground'> {
  ground?: Companion;
  breaklines?: Companion;
}

/** One object feeds both the library and the command line shown, so the two cannot disagree. */
export interface Settings extends SightOptions {
  mode?: ViewshedMode;
  obstacles?: boolean;
  algorithm?: IsovistAlgorithm;
  grazing?: Grazing;
}

export interface Query {
  observers: Point[];
  settings: Settings;
}

export interface MapFacts {
  kind: 'grid' | 'tin' | 'scene';
  /** Its size, in words. */
  size: string;
  crs?: Crs;
  plan: Plan;
  /** A good place for the first observer. */
  start: Point;
  /** A grid's cells, to whose centres observers go. */
  cells?: Cells;
}

export interface Cells {
  width: number;
  height: number;
  transform: Transform;
}

export interface ProfileFacts {
  kind: 'profile';
  size: string;
  x: Float64Array;
  heights: Float64Array;
  names: { x: string; heights: string };
  dates?: string[];
  zUnit?: ZUnit;
}

export type Facts = MapFacts | ProfileFacts;

export type Figure = [label: string, value: string];
export type Format = 'tif' | 'geojson' | 'csv' | 'png';

export interface Outcome {
  /** The first is the headline. */
  figures: Figure[];
  legend: MapLegend;
  /** What it can be saved as, besides a picture. */
  formats: Format[];
  /** Each observer's ground and eye, in metres. */
  masts?: [ground: number, eye: number][];
}

export interface ProfileOutcome extends Outcome {
  index: Uint32Array;
  from: Float64Array;
  to: Float64Array;
}

/** The way from an eye to a target. Lengths are metres, and the heights include the Earth's bulge. */
export interface SightLine {
  distances: ArrayLike<number>;
  heights: ArrayLike<number>;
  eye: number;
  target: number;
  obstruction?: { position: Point; distance: number };
  /** The verdict, in words. */
  caption: string;
}

/** x and y in the plan and the height, for each vertex, all in metres. */
export interface Surface {
  positions: Float32Array;
  triangles: Uint32Array;
}
