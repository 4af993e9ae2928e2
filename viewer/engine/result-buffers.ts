import type { GridBand, GridSink, SinkHeader } from 'sightline';

/** Larger results are made anew each time, so that the tab does not hold two for good. */
const MAX_SPARE_BYTES = 2 ** 26;

/**
 * Collects viewsheds into two buffers in turn, as fresh memory can take as long to map as the sweep takes to fill it.
 * So one result can be painted while the next is made, and the one after that overwrites it.
 */
export class ResultBuffers implements GridSink {
  /** The cells of the latest result. */
  data: Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer> = new Uint8Array(0);
  private spare = new ArrayBuffer(0);
  private width = 0;

  open({ width, height, sampleType }: SinkHeader): void {
    const Samples = sampleType === 'uint8' ? Uint8Array : Float32Array;
    const bytes = width * height * Samples.BYTES_PER_ELEMENT;
    const buffer = bytes <= this.spare.byteLength ? this.spare : new ArrayBuffer(bytes);
    this.spare = this.data.buffer.byteLength <= MAX_SPARE_BYTES ? this.data.buffer : new ArrayBuffer(0);
    this.data = new Samples(buffer, 0, width * height);
    this.width = width;
  }

  write({ row, data }: GridBand): void {
    this.data.set(data, row * this.width);
  }
}
