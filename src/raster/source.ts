// The one interface behind every terrain that is read on demand: files, mosaics, wrappers and the user's own.
import type { GeoJson } from '../core/geometry/geojson.js';
import type { Task } from '../core/parallel/tasks.js';
import type { ZUnit } from '../core/units.js';
import type { Crs, CrsInput } from '../crs/crs.js';
import type { BlockReader } from './blocks.js';
import type { GridHeader, GridWindow } from './header.js';
import type { GridData } from './samples.js';

/** The names of the files behind a grid. A member of a zip is `x.zip/member`. */
export interface GridFiles {
  rasters: string[];
  /** Only those that had a say in the grid. */
  sidecars: string[];
  /** The rasters in a folder or zip that are not terrain. */
  skipped: string[];
}

/** Where a terrain's heights came from. */
export interface GridOrigin {
  /** The notice that the data's licence asks for. */
  credit?: string;
  /** How the heights were resampled, in words. Absent if they are the input's own. */
  resampled?: string;
  /** How the heights were made from a point cloud, in words. */
  gridded?: string;
  /** The CRS of the input's own coordinates, where the grid was projected into another. */
  inputCrs?: Crs;
  /** The level in metres to which nodata and lower ground were raised. */
  seaLevel?: number;
  /** How many screens stand on it. Each part of a shape counts. */
  screenCount?: number;
}

/** What a wrapper takes over from the source that it wraps. */
export function copyOrigin(source: GridOrigin & { files?: GridFiles }): GridOrigin & { files?: GridFiles } {
  const { files, credit, resampled, gridded, inputCrs, seaLevel, screenCount } = source;
  const origin = { files, credit, resampled, gridded, inputCrs, seaLevel, screenCount };
  return Object.fromEntries(Object.entries(origin).filter(([, value]) => value !== undefined));
}

/** A grid that is read on demand. A header, `read` and `close` are all that it needs. */
export interface GridSource extends GridHeader, GridOrigin {
  read: WindowReader;
  /** Releases whatever the source holds open. */
  close(): Promise<void>;
  /** For a source that `openGrid` made. */
  files?: GridFiles;
  /** Bare ground on the same cells, for an analysis that is given no `ground`. It closes with this source. */
  ground?: GridSource;
}

/**
 * Gives the cells of a window that lies within the grid, row after row. The other ways to the same cells are properties
 * of this function, so whoever replaces it replaces them too.
 */
export interface WindowReader {
  (window: GridWindow): Promise<GridData>;
  /** Lets every thread decode its own share of the cells. Without it they all come through the calling thread. */
  blocks?: BlockReader;
  /** See `describeSource`. */
  description?: SourceDescription;
}

/** The arguments of `openGrid`: one file, or the tiles of a mosaic. */
export interface FilesDescription {
  kind: 'files';
  paths: string[];
  band?: number;
  /** As text, since JSON has no NaN. */
  nodata?: string;
  crs?: CrsInput;
  zUnit?: ZUnit;
  encoding?: string;
  tileEncoding?: 'terrarium' | 'mapbox';
  zoom?: number;
  /** For a point cloud. */
  cellSize?: number;
  returns?: 'highest' | 'ground';
  /** For a source that depends on where the job is. */
  around?: (readonly [number, number])[];
  radius?: number;
}

/**
 * Changes the heights of an area in place: metres, row after row, with NaN for nodata. It runs on any thread, on areas
 * of any shape, so a cell's new height must depend only on its old one and its place.
 */
export type HeightEditor<Settings = unknown> = (heights: Float64Array, area: GridWindow, settings: Settings) => void;

/** The arguments of `editSource`. */
export interface EditDescription {
  kind: 'edit';
  source: SourceDescription;
  editor: Task<HeightEditor>;
  settings?: unknown;
}

/** A source on other cells. */
export interface ResampleDescription {
  kind: 'resample';
  source: SourceDescription;
  /** `inputCrs` stands in for the source's CRS, if it has none. */
  target: Pick<GridHeader, 'width' | 'height' | 'transform' | 'crs'> & Pick<GridOrigin, 'inputCrs'>;
}

/** The option `seaLevel`, the option `screens`, or the `ground` that a file holds besides its surface. */
export type StepDescription = { source: SourceDescription } & (
  | { kind: 'sea'; level: number }
  | { kind: 'screens'; paths: (string | GeoJson)[]; heights: number[]; encoding?: string; ground?: SourceDescription }
  | { kind: 'ground' }
);

/** Plain JSON, from which `reopenGrid` makes a source again. A wrapper's holds that of the source that it wraps. */
export type SourceDescription = (FilesDescription | EditDescription | ResampleDescription | StepDescription) & {
  /** The header that the source was made with, as text. */
  header: string;
};

export const formatHeader = ({ width, height, transform, crs, nodata, zUnit }: GridHeader): string =>
  JSON.stringify([width, height, transform, crs, String(nodata), zUnit]);

/**
 * Gives a source's description. A source has none if it was opened from bytes, or if its `read` or its header has been replaced.
 * @example
 * describeSource({ width: 1, height: 1, transform: [0, 1, 0, 1, 0, -1], read: async () => new Int16Array(1) }); // undefined
 */
export function describeSource(source: GridSource): SourceDescription | undefined {
  const description = source.read?.description;
  return description?.header === formatHeader(source) ? description : undefined;
}
