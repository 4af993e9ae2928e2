// The fast exact viewshed: one pass over the terrain's rows, outward from the observer's both ways. A sector needs only
// the few rows that it is crossing, so the size of the terrain does not matter.
//
//        ╲    │    ╱       ▲ the upper side, second
//      ───────○───────
//        ╱    │    ╲       rows that are done, and written to the sink
//      ╱┄┄┄┄┄┄│┄┄┄┄┄┄╲     trailing rows, which suspended sectors still need
//     ════════════════     the current band ▼
import type { BandFeed } from './band-feed.js';
import type { Rows } from './band-task.js';
import { TRAILING_ROWS } from './kernel.js';
import type { ResultSlabs } from './result-slabs.js';
import { planWedges } from './wedges.js';

const clamp = ([first, end]: Rows, [low, high]: Rows): Rows => [
  Math.min(Math.max(first, low), high),
  Math.min(Math.max(end, low), high),
];

export async function sweep(feed: BandFeed, result: ResultSlabs, onProgress?: (done: number) => void): Promise<void> {
  const { viewpoint } = feed.scene;
  const all: Rows = [0, viewpoint.window.height];
  const eyeRow = viewpoint.row - viewpoint.window.row;
  let rowsDone = 0;
  // Finished rows go to the sink while the workers start on the next band.
  let finished: Rows = [0, 0];
  for (const side of [1, -1] as const) {
    // Both sides read the observer's row, and the lower one writes its result.
    const owned = clamp(side > 0 ? [eyeRow, Infinity] : [-Infinity, eyeRow], all);
    const needed = clamp(side > 0 ? owned : [-Infinity, eyeRow + 1], all);
    if (owned[0] === owned[1]) continue;
    let wedges = planWedges(viewpoint, side);
    let unfinished = owned;
    const bands = [...feed.bands(needed, side)];
    for (const [i, rows] of bands.entries()) {
      const prepared = clamp(rows, owned);
      const held = clamp(side > 0 ? [rows[0] - TRAILING_ROWS, rows[1]] : [rows[0], rows[1] + TRAILING_ROWS], needed);
      const reach = side > 0 ? rows[1] - 1 - eyeRow : eyeRow - rows[0];
      result.claim(prepared);
      const lists = await feed.run({ rows, held, prepared, wedges, reach }, async () => {
        if (i + 1 < bands.length) await feed.loadAhead(rows, bands[i + 1]);
        await result.finish(finished);
      });
      for (const [at, wedge] of wedges.entries()) wedge.list = lists[at];
      wedges = wedges.filter(({ list }) => list !== 0);

      // A row is finished once no suspended sector can reach back to it.
      const lag = wedges.length > 0 ? TRAILING_ROWS : 0;
      finished = clamp(side > 0 ? [-Infinity, rows[1] - lag] : [rows[0] + lag, Infinity], unfinished);
      unfinished = side > 0 ? [finished[1], unfinished[1]] : [unfinished[0], finished[0]];
      rowsDone += prepared[1] - prepared[0];
      onProgress?.(rowsDone / all[1]);
    }
  }
  await result.finish(finished);
}
