// From a terrain's stored samples to heights in metres. The sweep kernel has the only other copy of this rule.
import { SightlineError } from '../core/errors.js';
import { METRES_PER_UNIT } from '../core/units.js';
import type { Grid, GridHeader, GridSource, GridWindow } from './grid.js';
import { type GridData, nodataRange, nodataTest, SAMPLE_ARRAYS, type SampleType, sampleTypeOf } from './samples.js';

/** How samples stand for heights. A grid's header will do. */
export type HeightEncoding = Pick<GridHeader, 'nodata' | 'zUnit'> & { scale?: number; offset?: number };

/** Makes the function from a sample to its height in metres, which is NaN for nodata. */
export function createHeightDecoder(encoding: HeightEncoding, type: SampleType): (sample: number) => number {
  const { nodata, zUnit, scale = 1, offset = 0 } = encoding;
  const isNodata = nodataTest(nodata, type);
  const unit = METRES_PER_UNIT[zUnit ?? 'm'];
  return (sample) => (isNodata(sample) ? Number.NaN : (sample * scale + offset) * unit);
}

/** The same rule for many samples: it fills `heights`. */
export function convertSamples(
  samples: GridData,
  heights: Float32Array | Float64Array,
  { nodata, zUnit, scale = 1, offset = 0 }: HeightEncoding,
  type: SampleType,
): void {
  const [low, high] = nodataRange(nodata, type);
  const unit = METRES_PER_UNIT[zUnit ?? 'm'];
  for (let i = 0; i < heights.length; i++) {
    const sample = samples[i];
    const isNodata = (sample >= low && sample <= high) || !Number.isFinite(sample);
    heights[i] = isNodata ? Number.NaN : (sample * scale + offset) * unit;
  }
}

/** Reads the samples of a window, row after row. Whole rows of a grid in memory are not copied. */
export async function readSamples(terrain: Grid | GridSource, window: GridWindow): Promise<GridData> {
  const { column, row, width, height } = window;
  if (!('data' in terrain)) {
    const samples = await terrain.read(window);
    if (samples?.length === width * height) return samples;
    throw new SightlineError('INVALID_INPUT', "A source's read must give one cell for each of its window.");
  }
  const { data, width: stride } = terrain;
  const first = row * stride + column;
  if (width === stride || height === 1) return data.subarray(first, first + width * height);
  const samples = new SAMPLE_ARRAYS[sampleTypeOf(data)](width * height);
  for (let y = 0; y < height; y++)
    samples.set(data.subarray(first + y * stride, first + y * stride + width), y * width);
  return samples;
}

/** Reads the heights of a window in metres, row after row, with NaN for nodata. */
export async function readHeights(terrain: Grid | GridSource, window: GridWindow): Promise<Float64Array> {
  const samples = await readSamples(terrain, window);
  const toMetres = createHeightDecoder({ nodata: terrain.nodata, zUnit: terrain.zUnit }, sampleTypeOf(samples));
  const heights = new Float64Array(samples.length);
  for (let i = 0; i < heights.length; i++) heights[i] = toMetres(samples[i]);
  return heights;
}
