import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, joinSinks, viewshed } from '../../dist/index.js';
import { MemoryWriter } from '../../dist/io/byte-writer.js';
import { createGeoTiffSink, createOutlineSink, readGrid } from '../../dist/io/index.js';

test('joined sinks each get the cells, and the summary as they close', async () => {
  // On a lon/lat grid, a cell at the observer has another area than one at the centre.
  const data = Array.from({ length: 400 }, (_, i) => (i % 7) * 30);
  const terrain = createGrid({ data, width: 20, height: 20, transform: [10, 0.01, 0, 60, 0, -0.01], crs: 'EPSG:4326' });
  const options = { observer: [10.035, 59.985], observerHeight: 50 };
  const [tiff, outline, closed] = [new MemoryWriter(), new MemoryWriter(), []];
  const own = { write() {}, close: (summary) => closed.push(summary) };
  const sink = joinSinks([createGeoTiffSink(tiff), createOutlineSink(outline, { viewshed: options }), own]);
  const { summary } = await viewshed(terrain, { ...options, sink });
  assert.deepEqual(closed, [summary]);
  assert.deepEqual((await readGrid(tiff.bytes())).data, (await viewshed(terrain, options)).data);
  const { features } = JSON.parse(Buffer.from(outline.bytes()));
  const area = features.reduce((sum, { properties }) => sum + properties.area, 0);
  assert.ok(Math.abs(area / summary.visibleArea - 1) < 1e-9);
});
