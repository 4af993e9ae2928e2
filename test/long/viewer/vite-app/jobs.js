// Jobs large enough for two threads, which Node and the browser both run.
import {
  createGrid,
  createTin,
  cumulativeViewshed,
  tinViewshed,
  viewshed,
  visibilityIndex,
  visibilityPolygon,
} from 'sightline';
import { createLonLatConverter, encodeGeoTiff, readGrid } from 'sightline/io';

/** Whole numbers, so that no engine's rounding of sines can change the ground. */
const heightAt = (x, y) => Math.abs((x % 190) - 95) + Math.abs(((y + 2 * x) % 310) - 155) + ((x * y) % 3);
const digest = (values) => values.reduce((hash, value) => (Math.imul(hash, 31) + value) | 0, 0);

export async function runJobs() {
  const [side, threads] = [2100, 2];
  const data = new Int16Array(side * side).map((_, i) => heightAt(i % side, Math.floor(i / side)));
  const made = createGrid({ data, width: side, height: side, transform: [5e5, 10, 0, 4e6, 0, -10], crs: 'EPSG:32611' });
  const grid = await readGrid(await encodeGeoTiff(made));
  const sight = { observerHeight: 200, threads };
  const counts = await cumulativeViewshed(grid, {
    ...sight,
    observers: [
      [505_000, 3_995_000],
      [515_000, 3_985_000],
    ],
  });
  const seen = await viewshed(grid, { ...sight, observer: [510_000, 3_990_000] });
  const points = Array.from({ length: 330 ** 2 }, (_, i) => [i % 330, Math.floor(i / 330), data[i] / 10]);
  const onTin = await tinViewshed(createTin(points.flat()), { observer: [160.5, 160.25], observerHeight: 50, threads });
  const lonLat = (await createLonLatConverter(grid.crs)).toLonLat([5e5, 4e6]);
  return {
    threads: [seen, counts, onTin].map(({ summary }) => summary.threads),
    answers: {
      viewshed: [seen.summary.visibleCells, digest(seen.data)],
      counts: digest(counts.data),
      tin: Math.round(onTin.visibleArea),
      index: digest(await visibilityIndex(data.subarray(0, 400_000), { threads })),
      ring: [...visibilityPolygon([0, 0, 4, 0, 4, 4, 2, 2, 0, 4], [1, 2])],
      lonLat: lonLat.map((degrees) => degrees.toFixed(8)),
    },
  };
}
