// Many viewsheds on held terrain. Each thread sweeps whole observers, so none waits for another.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { kernelFor, type RowCache, sweepView, type Tally } from '../row-cache/row-cache.js';
import type { Viewpoint } from '../viewpoint.js';

export interface ViewJob {
  hold: RowCache;
  sights: Viewpoint[];
  /** What each adds to the hold's sums. Without these, each gives its runs instead. */
  amounts?: number[];
}

export interface View extends Tally {
  /** See runs.ts. */
  runs: Uint8Array;
}

const NO_RUNS = new Uint8Array(0);

function takeViews({ hold, sights, amounts }: ViewJob, thread: number): Item<View> {
  const { runs: at, mask } = hold.desks[thread];
  return (index: number): View => {
    const { column, row, width, height } = sights[index].window;
    const tally = sweepView(hold, sights[index], thread);
    const kernel = kernelFor(hold);
    const bytes = kernel.packRuns(mask, (width + 1) * height, at);
    if (!amounts) return { ...tally, runs: new Uint8Array(hold.scratch.workspace.memory.buffer, at, bytes).slice() };
    kernel.addRuns(at, bytes, column, row, width, height, amounts[index]);
    return { ...tally, runs: NO_RUNS };
  };
}

export const viewTask = defineTask('grid/observers/view-task', 'views', takeViews);
