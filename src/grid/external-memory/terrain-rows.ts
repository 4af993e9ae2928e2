// The two ends that the three algorithms share with the fast sweep: rows of slopes in, and rows of horizons out. Both
// are the kernel's arithmetic, which is why all four agree to the last bit.
import { yieldToEventLoop } from '../../core/run.js';
import { MODES, VIEWSHED_MODES } from '../modes.js';
import type { BandFeed } from '../sweep/band-feed.js';
import type { ResultSlabs } from '../sweep/result-slabs.js';
import { enterScene } from '../sweep/scene.js';
import { reserve } from '../sweep/workspace.js';
import { measureCell, measureCellArea, TOLERANCE, type Viewpoint } from '../viewpoint.js';

/** Cells side by side in one row. */
export interface RowSegment {
  /** The first one's number, and the steps to it from the observer. */
  cell: number;
  dx: number;
  dy: number;
  /** The slope at which each blocks. NaN for nodata and for the observer's cell. */
  slopes: Float64Array;
  /** A target under a steeper horizon needs no answer but "hidden". Infinity in a visibility grid; NaN for no target. */
  limits: Float64Array;
}

/** Writes the slope of each cell's horizon in the row that starts at `cell`. Infinity will do for one over its limit. */
export type HorizonSource = (horizons: Float64Array, cell: number) => void | Promise<void>;

/** Far more than the relative rounding of a slope. */
const ROUNDING = 1e-12;

/** Raises limits by more than rounding can move them, so that a near tie is left for the kernel to decide. */
function loosen(limits: Float64Array, { metric, targetHeight }: Viewpoint): void {
  const leastDistance = measureCellArea(metric) / Math.max(...measureCell(metric));
  const lift = (Math.abs(targetHeight) + TOLERANCE) / leastDistance;
  for (let i = 0; i < limits.length; i++) limits[i] += ROUNDING * (Math.abs(limits[i]) + lift);
}

/** Reads the terrain from top to bottom, in segments of at most `longest` cells. */
export async function* measureRows(
  feed: BandFeed,
  longest: number,
  onProgress: (done: number) => void,
): AsyncGenerator<RowSegment> {
  const { viewpoint, scratch, mode } = feed.scene;
  const { column: left, row: top, width, height } = viewpoint.window;
  const needsEveryHorizon = 'coversHidden' in VIEWSHED_MODES[MODES[mode]];
  const at = reserve(scratch.workspace, 16 * width);
  for (const rows of feed.bands([0, height], 1)) {
    await feed.run({ rows, held: rows, prepared: [0, 0], wedges: [], reach: 0 });
    const kernel = enterScene(feed.scene, 0);
    const [slopes, limits] = [0, 1].map(
      (i) => new Float64Array(scratch.workspace.memory.buffer, at + 8 * i * width, width),
    );
    for (let row = rows[0]; row < rows[1]; row++) {
      await yieldToEventLoop(feed.options.signal);
      kernel.measureRow(row, slopes.byteOffset, limits.byteOffset);
      // Adding keeps a NaN.
      if (needsEveryHorizon) for (let i = 0; i < width; i++) limits[i] += Infinity;
      else loosen(limits, viewpoint);
      for (let first = 0; first < width; first += longest) {
        yield {
          cell: row * width + first,
          dx: left + first - viewpoint.column,
          dy: top + row - viewpoint.row,
          slopes: slopes.subarray(first, first + longest),
          limits: limits.subarray(first, first + longest),
        };
      }
      onProgress((row + 1) / height);
    }
  }
}

/** Reads the terrain again, turning each row's horizons into the result. */
export async function writeRows(
  feed: BandFeed,
  slabs: ResultSlabs,
  source: HorizonSource,
  onProgress: (done: number) => void,
): Promise<void> {
  const { workspace } = feed.scene.scratch;
  const { width, height } = feed.scene.viewpoint.window;
  const at = reserve(workspace, 8 * width);
  for (const rows of feed.bands([0, height], 1)) {
    slabs.claim(rows);
    await feed.run({ rows, held: rows, prepared: rows, wedges: [], reach: 0 });
    const kernel = enterScene(feed.scene, 0);
    const horizons = new Float64Array(workspace.memory.buffer, at, width);
    for (let row = rows[0]; row < rows[1]; row++) {
      await source(horizons, row * width);
      kernel.writeRow(row, at);
      feed.counts.visible += kernel.takeVisibleCount();
    }
    await slabs.finish(rows);
    onProgress(rows[1] / height);
  }
}
