import type { Cells } from './cells.js';
import type { Disk } from './disk.js';
import type { RowSegment } from './terrain-rows.js';

/** What each of the three algorithms works from. */
export interface Job {
  cells: Cells;
  /** Reads the terrain, in row segments of at most `longest` cells. */
  scanGrid(longest: number): AsyncIterable<RowSegment>;
  signal: AbortSignal | undefined;
  /** Takes the fraction of the sweep that is done. */
  onProgress(done: number): void;
}

export interface ExternalJob extends Job {
  disk: Disk;
  /** The paper's M, in two parts: for the events, and for the answers that come of them meanwhile. */
  eventMemory: Float64Array;
  answerMemory: Float64Array;
}
