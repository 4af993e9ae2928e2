// The rows of a text grid, parsed once and kept as blocks, each in the narrowest type that holds it exactly.
import type { Block } from '../../raster/blocks.js';
import type { GridWindow } from '../../raster/grid.js';
import { type SampleType, viewSamples } from '../../raster/samples.js';
import type { Inputs } from '../bytes/inputs.js';
import { BLOCK_BYTES, type BlockRef, type Encoding, plainEncoding, type Storage } from './raster.js';

type Size = { width: number; height: number };

const countBlockRows = ({ width, height }: Size): number =>
  Math.min(height, Math.max(1, Math.floor(BLOCK_BYTES / 4 / width)));

/** Stands for the rows that `load` gives, and calls it only once one of them is wanted. */
export function putOffRows(grid: Size, load: () => Promise<Storage>): Storage {
  const rows = countBlockRows(grid);
  return {
    codecs: [],
    workingBytes: BLOCK_BYTES,
    blockCells: rows * grid.width,
    rowsAround: (row) => [row - (row % rows), Math.min(row - (row % rows) + rows, grid.height)],
    blocks: async (window, wanted) => (wanted(window) ? (await load()).blocks(window, wanted) : [window]),
  };
}

export class KeptRows implements Storage {
  readonly codecs = [];
  readonly workingBytes = BLOCK_BYTES;
  readonly blockRows: number;
  readonly blockCells: number;
  private readonly kept: Required<Block<BlockRef>>[] = [];
  private readonly encodings: Partial<Record<SampleType, Encoding>> = {};
  private readonly narrowed: Uint8Array;
  private allIntegers = true;
  private allFloats = true;

  constructor(
    private readonly grid: { name: string; width: number; height: number },
    private readonly inputs: Inputs,
  ) {
    this.blockRows = countBlockRows(grid);
    this.blockCells = this.blockRows * grid.width;
    this.narrowed = new Uint8Array(8 * this.blockCells);
  }

  /** The type that holds every value so far. */
  get sampleType(): SampleType {
    return this.allIntegers ? 'int32' : this.allFloats ? 'float32' : 'float64';
  }

  /** Adds the next `blockRows` rows, or the last few. */
  async add(values: Float64Array): Promise<void> {
    const { name, width } = this.grid;
    let [integers, floats] = [true, true];
    for (let i = 0; i < values.length && (integers || floats); i++) {
      const value = values[i];
      if ((value | 0) !== value) integers = false;
      if (Math.fround(value) !== value && !Number.isNaN(value)) floats = false;
    }
    this.allIntegers &&= integers;
    this.allFloats &&= floats;
    const type = integers ? 'int32' : floats ? 'float32' : 'float64';
    const samples = viewSamples(this.narrowed, type, values.length);
    samples.set(values);
    const extent = await this.inputs.keep([this.narrowed.subarray(0, samples.byteLength)]);
    this.encodings[type] ??= plainEncoding(name, type, width);
    const rows = values.length / width;
    const ref = { encoding: this.encodings[type], pieces: [{ extent, rows }] };
    this.kept.push({ column: 0, row: this.kept.length * this.blockRows, width, height: rows, ref });
  }

  rowsAround(row: number): [number, number] {
    const block = this.kept[Math.floor(row / this.blockRows)];
    return [block.row, block.row + block.height];
  }

  async blocks({ row, height }: GridWindow, wanted: (area: GridWindow) => boolean): Promise<Block<BlockRef>[]> {
    const blocks = this.kept.slice(Math.floor(row / this.blockRows), Math.ceil((row + height) / this.blockRows));
    return blocks.map(({ ref, ...area }) => (wanted(area) ? { ...area, ref: { ...ref } } : area));
  }
}
