// The visible area of a grid result, as GeoJSON polygons.
import { option, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import type { Options } from '../../core/options/declarations.js';
import { runAsync } from '../../core/steps.js';
import type { Crs, GroundFrame } from '../../crs/crs.js';
import { groundFrame } from '../../crs/ground.js';
import { resolveCrs } from '../../crs/resolve.js';
import type { Transform } from '../../raster/grid.js';
import { findRuns, traceRegions, visibilityTest } from '../../raster/outline.js';
import { nodataTest } from '../../raster/samples.js';
import type { GridSink, SinkHeader } from '../../raster/sink.js';
import { toMap } from '../../raster/transform.js';
import type { ByteWriter } from '../byte-writer.js';
import { createGeoJsonWriter, type GeoJsonWriter } from '../geojson/write.js';
import { mapPaths } from '../geojson/write-path.js';
import type { OUTLINE_SINK_OPTIONS } from '../options.js';

/** `onProgress` follows the tracing and writing, which come once every row is in. */
interface OutlineOptions extends Options<typeof OUTLINE_SINK_OPTIONS> {
  writer: ByteWriter;
}

/** Metres. Edges are otherwise kept true to a hundredth of a cell's width, where it is narrowest. */
const COARSEST_TOLERANCE = 0.1;

/** What a run of cells takes until all are traced, and a corner while its polygon is written. */
const [RUN_BYTES, CORNER_BYTES] = [32, 200];

function tooIntricate(): SightlineError {
  return new SightlineError(
    'LIMIT_EXCEEDED',
    'The visible area is too intricate to trace as polygons in the memory allowed. ' +
      `Raise ${option('memory')}, give a smaller ${option('radius')}, or write a GeoTIFF.`,
  );
}

const measureCell = (t: Transform, { xScale, yScale }: GroundFrame): number =>
  Math.abs(t[1] * t[5] - t[2] * t[4]) * xScale * yScale;

function onMap(corners: Int32Array, transform: Transform): number[] {
  const ring: number[] = [];
  for (let i = 0; i < corners.length; i += 2) {
    const point = toMap(transform, corners[i], corners[i + 1]);
    ring.push(point[0], point[1]);
  }
  return ring;
}

/** Writes a feature for each region of visible cells, with its `area` in square metres. Holds only the rows' runs. */
export function createOutlineSink(options: OutlineOptions): GridSink<{ observer?: Pair }> {
  const { writer, viewshed, onWarning } = options;
  const isVisible = options.isVisible ?? (viewshed ? visibilityTest(viewshed) : (value: number) => value > 0);
  let result: SinkHeader;
  let rows: Int32Array[];
  let crs: Crs | undefined;
  let frame: GroundFrame;
  let out: GeoJsonWriter;
  let room = options.memory ?? 2 ** 31;
  return {
    workingBytes: options.memory,
    async open(header) {
      const { width, height, transform: t } = header;
      crs = header.crs === undefined ? undefined : await resolveCrs(header.crs);
      frame = await groundFrame(crs, ...toMap(t, width / 2, height / 2));
      result = header;
      rows = new Array(height);
      const sides = [1, 2].map((i) => Math.hypot(t[i] * frame.xScale, t[i + 3] * frame.yScale));
      const tolerance = Math.min(measureCell(t, frame) / Math.max(...sides) / 100, COARSEST_TOLERANCE);
      out = await createGeoJsonWriter({ writer, crs, tolerance, onWarning });
    },
    write({ row, height, data }) {
      const { width, nodata, sampleType } = result;
      const isNodata = nodataTest(nodata, sampleType);
      const isChosen = (value: number): boolean => !isNodata(value) && isVisible(value);
      for (let i = 0; i < height; i++) {
        rows[row + i] = findRuns(data.subarray(i * width, (i + 1) * width), isChosen);
        room -= (RUN_BYTES * rows[row + i].length) / 2;
      }
      if (room < 0) throw tooIntricate();
    },
    async close({ observer } = {}) {
      const cellArea = measureCell(result.transform, observer ? await groundFrame(crs, ...observer) : frame);
      const steps = traceRegions(rows, function* ({ cells, rings }) {
        if (CORNER_BYTES * rings.reduce((sum, ring) => sum + ring.length / 2, 0) > room) throw tooIntricate();
        const placed = yield* mapPaths(rings, (ring) => onMap(ring, result.transform));
        yield* out.coarsePolygon(placed, { area: Number((cells * cellArea).toPrecision(12)) });
      });
      await runAsync(steps, options);
      out.close();
    },
  };
}
