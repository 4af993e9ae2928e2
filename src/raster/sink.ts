import { copyBytes } from '../core/copy.js';
import { SightlineError } from '../core/errors.js';
import { invalidOption } from '../core/options/checks.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { checkGrid, type Grid, type GridHeader } from './grid.js';
import { type GridData, SAMPLE_ARRAYS, type SampleType, sampleTypeOf } from './samples.js';

export interface SinkHeader extends GridHeader {
  sampleType: SampleType;
  /** Every band starts at a multiple of this, and all but the bottom one are this high. */
  bandHeight: number;
  /** @internal The threads that the sink may use while it writes. */
  threads?: number;
  /** @internal True for the result of an analysis, which must never be taken for terrain. */
  isResult?: boolean;
}

/** Whole rows of a result. */
export interface GridBand {
  /** The first row's number in the result. */
  row: number;
  height: number;
  /** Row after row. Its memory is reused once `write` is done, so copy what you keep. */
  data: GridData;
}

/** Takes a result as it is made, so that the whole of it is never in memory. */
export interface GridSink {
  /** Called once, before any band. */
  open?(header: SinkHeader): void | Promise<void>;
  /** Every row comes exactly once. Bands come in no set order, and one at a time. */
  write(band: GridBand): void | Promise<void>;
  /** Called once, after the last band. */
  close?(): void | Promise<void>;
  /** Called when the job fails once `open` has been called. */
  abort?(): void | Promise<void>;
  /** @internal The memory to set aside for the sink. */
  workingBytes?: number;
}

function allocate({ width, height, sampleType }: SinkHeader): GridData {
  try {
    return new SAMPLE_ARRAYS[sampleType](width * height);
  } catch (cause) {
    const message = `A result of ${width} × ${height} cells does not fit in one array. Pass a sink, or a smaller radius.`;
    throw new SightlineError('LIMIT_EXCEEDED', message, { cause });
  }
}

/** Opens a sink, has `produce` write to it, and closes it. Without a sink the bands are collected into `data`. */
export async function streamTo<T>(
  sink: GridSink | undefined,
  header: SinkHeader,
  produce: (sink: GridSink) => Promise<T>,
): Promise<{ result: T; data?: GridData }> {
  if (!sink) {
    const data = allocate(header);
    const rowBytes = header.width * data.BYTES_PER_ELEMENT;
    return { result: await produce({ write: (band): void => copyBytes(band.data, data, band.row * rowBytes) }), data };
  }
  if (typeof sink.write !== 'function') throw invalidOption('sink', 'a sink, such as createGeoTiffSink() gives', sink);
  try {
    await sink.open?.({ isResult: true, ...header });
    const result = await produce(sink);
    await sink.close?.();
    return { result };
  } catch (error) {
    await sink.abort?.();
    throw error;
  }
}

/** Gives a whole grid to a sink. It counts as a result if it has a summary. */
export async function writeToSink(grid: Grid, sink: GridSink, { signal, onProgress }: RunOptions = {}): Promise<void> {
  checkGrid(grid);
  const { data, width, height, transform, crs, nodata, zUnit } = grid;
  const bandHeight = 256;
  const header = { width, height, transform, crs, nodata, zUnit, sampleType: sampleTypeOf(data), bandHeight };
  await streamTo(sink, { ...header, isResult: 'summary' in grid }, async () => {
    for (let row = 0; row < height; row += bandHeight) {
      await yieldToEventLoop(signal);
      const end = Math.min(row + bandHeight, height);
      await sink.write({ row, height: end - row, data: data.subarray(row * width, end * width) });
      onProgress?.(end / height);
    }
  });
}

/** One sink that feeds several. */
export function joinSinks(sinks: readonly GridSink[]): GridSink {
  const each = async (call: (sink: GridSink) => void | Promise<void>): Promise<void> => {
    for (const sink of sinks) await call(sink);
  };
  return {
    open: (header) => each((sink) => sink.open?.(header)),
    write: (band) => each((sink) => sink.write(band)),
    close: () => each((sink) => sink.close?.()),
    abort: () => each((sink) => sink.abort?.()),
    workingBytes: sinks.reduce((sum, sink) => sum + (sink.workingBytes ?? 0), 0),
  };
}
