// Shrinks a result, strip by strip, to about one bin for each pixel.
import { nodataTest } from '../raster/samples.js';
import type { GridBand, SinkHeader } from '../raster/sink.js';

export interface Size {
  width: number;
  height: number;
}

interface Reducer {
  add(band: GridBand): void;
  /** A value for each bin, row after row; NaN where it holds only nodata. */
  finish(): Float32Array;
}

/** The bin that holds the centre of a cell, along one axis. */
const binOf = (cell: number, cells: number, bins: number): number => Math.floor(((cell + 0.5) * bins) / cells);

const columnBins = (result: Size, bins: Size): Int32Array =>
  Int32Array.from({ length: result.width }, (_, column) => binOf(column, result.width, bins.width));

const LOW_BITS = 0x01010101;

/** Gives the share of each bin's judged cells that are visible. */
export class MaskReducer implements Reducer {
  private readonly visible: Uint16Array;
  private readonly hidden: Uint16Array;
  private readonly columns: Int32Array;
  /** One row, and each column's counts over the rows since the last flush: a byte a column, four to a word. */
  private readonly row: Int32Array;
  private readonly ones: Int32Array;
  private readonly zeros: Int32Array;

  constructor(
    private readonly result: Size,
    private readonly bins: Size,
  ) {
    this.visible = new Uint16Array(bins.width * bins.height);
    this.hidden = new Uint16Array(bins.width * bins.height);
    this.columns = columnBins(result, bins);
    [this.row, this.ones, this.zeros] = [0, 1, 2].map(() => new Int32Array(Math.ceil(result.width / 4)));
  }

  add({ row: first, height, data }: GridBand): void {
    const { width } = this.result;
    const bytes = new Uint8Array(this.row.buffer);
    const binRow = (row: number): number => binOf(first + row, this.result.height, this.bins.height);
    for (let row = 0; row < height; row++) {
      bytes.set(data.subarray(row * width, (row + 1) * width));
      this.countRow();
      if (row === height - 1 || row % 255 === 254 || binRow(row + 1) !== binRow(row)) this.flush(binRow(row));
    }
  }

  finish(): Float32Array {
    const { visible, hidden } = this;
    const shares = new Float32Array(visible.length);
    for (let bin = 0; bin < shares.length; bin++) shares[bin] = visible[bin] / (visible[bin] + hidden[bin]);
    return shares;
  }

  /** The two lowest bits tell 0, 1 and 255 apart. */
  private countRow(): void {
    const { row, ones, zeros } = this;
    for (let i = 0; i < row.length; i++) {
      const word = row[i];
      ones[i] += word & ~(word >>> 1) & LOW_BITS;
      zeros[i] += ~word & LOW_BITS;
    }
  }

  private flush(binRow: number): void {
    const start = binRow * this.bins.width;
    addCounts(this.visible.subarray(start), this.columns, new Uint8Array(this.ones.buffer));
    addCounts(this.hidden.subarray(start), this.columns, new Uint8Array(this.zeros.buffer));
  }
}

function addCounts(totals: Uint16Array, columns: Int32Array, counts: Uint8Array): void {
  for (let column = 0; column < columns.length; column++) {
    if (counts[column] > 0) totals[columns[column]] = Math.min(totals[columns[column]] + counts[column], 0xffff);
  }
  counts.fill(0);
}

/** Gives each bin's least or greatest value, whichever stands for the better view, so that no sliver is lost. */
export class ExtremeReducer implements Reducer {
  private readonly best: Float32Array;
  private readonly columns: Int32Array;
  private readonly sign: number;

  constructor(
    private readonly result: SinkHeader,
    private readonly bins: Size,
    keep: 'least' | 'greatest',
  ) {
    this.best = new Float32Array(bins.width * bins.height).fill(-Infinity);
    this.columns = columnBins(result, bins);
    this.sign = keep === 'least' ? -1 : 1;
  }

  add({ row: first, height, data }: GridBand): void {
    const { best, columns, sign, result, bins } = this;
    const isNodata = nodataTest(result.nodata, result.sampleType);
    for (let row = 0, at = 0; row < height; row++) {
      const start = binOf(first + row, result.height, bins.height) * bins.width;
      for (let column = 0; column < columns.length; column++) {
        const value = data[at++];
        const bin = start + columns[column];
        if (sign * value > best[bin] && !isNodata(value)) best[bin] = sign * value;
      }
    }
  }

  finish(): Float32Array {
    const { best, sign } = this;
    for (let bin = 0; bin < best.length; bin++) best[bin] = best[bin] === -Infinity ? Number.NaN : sign * best[bin];
    return best;
  }
}
