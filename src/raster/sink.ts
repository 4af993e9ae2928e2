// Sinks take a result as it is made, a strip of rows at a time.
import { copyBytes } from '../core/copy.js';
import { SightlineError } from '../core/errors.js';
import { invalidOption } from '../core/options/checks.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { checkGrid, type Grid, type GridHeader } from './grid.js';
import { type GridData, SAMPLE_ARRAYS, type SampleType, sampleTypeOf } from './samples.js';

export interface SinkHeader extends GridHeader {
  sampleType: SampleType;
  /** The height of a strip. Every strip starts at a multiple of this, and only the bottom one may be lower. */
  bandHeight: number;
  /** For a result with several values in each cell: a name for each of these raster bands. */
  bandNames?: readonly string[];
  /** The notice that the terrain's licence asks for. */
  credit?: string;
  /** @internal The threads that the sink may use while it writes. */
  threads?: number;
  /** @internal True for the result of an analysis, which must never be taken for terrain. */
  isResult?: boolean;
}

/** A strip of whole rows of a result. */
export interface GridBand {
  /** The first row's number in the result. */
  row: number;
  height: number;
  /** Row after row. Its memory is reused once `write` is done, so copy what you keep. */
  data: GridData;
  /** Which of the header's `bandNames` these values belong to. Default 0. */
  bandIndex?: number;
}

/** Takes a result as it is made, so that the whole of it is never in memory. */
export interface GridSink<Summary = unknown> {
  /** Called once, before any strip. */
  open?(header: SinkHeader): void | Promise<void>;
  /** Every row of every raster band comes exactly once. Strips come in no set order, and one at a time. */
  write(band: GridBand): void | Promise<void>;
  /** Called once, after the last strip, with the summary that the analysis is about to return. */
  close?(summary?: Summary): void | Promise<void>;
  /** Called when the job fails once `open` has been called. */
  abort?(): void | Promise<void>;
  /** The memory that the sink holds. An analysis sets it aside from its own `memory`. */
  workingBytes?: number;
}

function allocate({ width, height, sampleType, bandNames }: SinkHeader): GridData {
  try {
    return new SAMPLE_ARRAYS[sampleType](width * height * (bandNames?.length ?? 1));
  } catch (cause) {
    const message = `A result of ${width} × ${height} cells does not fit in one array. Pass a sink, or a smaller radius.`;
    throw new SightlineError('LIMIT_EXCEEDED', message, { cause });
  }
}

/**
 * Opens a sink, has `produce` write to it, and closes it with the summary that `produce` returns. Without a sink the
 * strips are collected into `data`, one raster band after another.
 */
export async function streamTo<Summary>(
  sink: GridSink<NoInfer<Summary>> | undefined,
  header: SinkHeader,
  produce: (sink: GridSink) => Promise<Summary>,
): Promise<{ result: Summary; data?: GridData }> {
  if (!sink) {
    const data = allocate(header);
    const write = ({ row, data: strip, bandIndex = 0 }: GridBand): void =>
      copyBytes(strip, data, (bandIndex * header.height + row) * header.width * data.BYTES_PER_ELEMENT);
    return { result: await produce({ write }), data };
  }
  if (typeof sink.write !== 'function') throw invalidOption('sink', 'a sink, such as createGeoTiffSink() gives', sink);
  try {
    await sink.open?.({ isResult: true, ...header });
    const result = await produce(sink);
    await sink.close?.(result);
    return { result };
  } catch (error) {
    await sink.abort?.();
    throw error;
  }
}

/** Gives a whole grid to a sink. It counts as a result if it has a summary. */
export async function writeToSink(
  grid: Grid & { summary?: unknown },
  sink: GridSink,
  { signal, onProgress }: RunOptions = {},
): Promise<void> {
  checkGrid(grid);
  const { data, width, height, transform, crs, nodata, zUnit, credit } = grid;
  const bandHeight = 256;
  const header = { width, height, transform, crs, nodata, zUnit, sampleType: sampleTypeOf(data), bandHeight };
  await streamTo(sink, { ...header, credit, isResult: 'summary' in grid }, async () => {
    for (let row = 0; row < height; row += bandHeight) {
      await yieldToEventLoop(signal);
      const end = Math.min(row + bandHeight, height);
      await sink.write({ row, height: end - row, data: data.subarray(row * width, end * width) });
      onProgress?.(end / height);
    }
    return grid.summary;
  });
}

/**
 * Makes one sink that feeds several, in their order.
 * @example
 * const counter = { rows: 0, write({ height }) { this.rows += height; } };
 * const terrain = createGrid({ data: [0, 0, 5, 0], width: 4, height: 1 });
 * await viewshed(terrain, { observer: [0.5, 0.5], sink: joinSinks([createGeoTiffSink('joined.tif'), counter]) });
 */
export function joinSinks<Summary>(sinks: readonly GridSink<Summary>[]): GridSink<Summary> {
  const each = async (call: (sink: GridSink<Summary>) => void | Promise<void>): Promise<void> => {
    for (const sink of sinks) await call(sink);
  };
  return {
    open: (header) => each((sink) => sink.open?.(header)),
    write: (band) => each((sink) => sink.write(band)),
    close: (summary) => each((sink) => sink.close?.(summary)),
    abort: () => each((sink) => sink.abort?.()),
    workingBytes: sinks.reduce((sum, sink) => sum + (sink.workingBytes ?? 0), 0),
  };
}
