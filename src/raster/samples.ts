// The number types that a grid's cells come in.
import { SightlineError } from '../core/errors.js';

export type GridData =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export type SampleType = 'int8' | 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'float32' | 'float64';

interface SampleArrayConstructor {
  new (length: number): GridData;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): GridData;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** The kernels number the types in this order. */
export const SAMPLE_ARRAYS: Readonly<Record<SampleType, SampleArrayConstructor>> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export const SAMPLE_TYPES = Object.keys(SAMPLE_ARRAYS) as readonly SampleType[];

export function sampleTypeOf(data: GridData): SampleType {
  // The tag, unlike instanceof, also knows arrays from another frame or context.
  const tag = data?.[Symbol.toStringTag];
  const type = SAMPLE_TYPES.find((name) => SAMPLE_ARRAYS[name].name === tag);
  if (type) return type;
  throw new SightlineError('INVALID_INPUT', "A grid's data must be a typed array of numbers, such as a Float32Array.");
}

export const FLOAT32_MAX = 3.4028234663852886e38;

/**
 * The inclusive range of stored values that a nodata value stands for; NaN for none. A Float32 tag is often written
 * with too few digits: -9999.9 for the nearest Float32, or -3.4e38 for the lowest.
 */
export function nodataRange(nodata: number | undefined, type: SampleType): [low: number, high: number] {
  if (nodata === undefined) return [Number.NaN, Number.NaN];
  const size = Math.abs(nodata);
  if (size >= 3.399e38 && size <= FLOAT32_MAX * 1.001)
    return nodata < 0 ? [-Infinity, -3.399e38] : [3.399e38, Infinity];
  const stored = type === 'float32' ? Math.fround(nodata) : nodata;
  return [stored, stored];
}

/** Makes the test for a sample that is no height: the nodata value, NaN or an infinity. */
export function nodataTest(nodata: number | undefined, type: SampleType): (sample: number) => boolean {
  const [low, high] = nodataRange(nodata, type);
  return (sample: number): boolean => (sample >= low && sample <= high) || !Number.isFinite(sample);
}

/** The first `count` samples that some bytes hold, without a copy. */
export const viewSamples = (bytes: Uint8Array, type: SampleType, count: number): GridData =>
  new SAMPLE_ARRAYS[type](bytes.buffer, bytes.byteOffset, count);

/** In stored values. With no heights at all, `lowest` is above `highest`. */
export interface SampleStatistics {
  nodataCells: number;
  lowest: number;
  highest: number;
}

/** Adds samples to the statistics. `[low, high]` is from `nodataRange`. */
export function addStatistics(total: SampleStatistics, samples: GridData, [low, high]: readonly number[]): void {
  let { nodataCells, lowest, highest } = total;
  for (let i = 0; i < samples.length; i++) {
    const value = samples[i];
    if (!Number.isFinite(value) || (value >= low && value <= high)) nodataCells++;
    else {
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
  }
  Object.assign(total, { nodataCells, lowest, highest });
}

export const emptyStatistics = (): SampleStatistics => ({ nodataCells: 0, lowest: Infinity, highest: -Infinity });
