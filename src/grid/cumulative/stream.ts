// What the two ways to stream the views of a cumulative viewshed have in common.
import type { ObserverSet } from '../observers/observer-set.js';
import type { TerrainOptions } from '../observers/options.js';
import type { ViewReducer } from '../observers/views.js';
import type { Allowance, CacheDemand, CachePlan } from '../row-cache/plan.js';
import type { RowCache } from '../row-cache/row-cache.js';

export interface StreamJob {
  grid: RowCache['grid'];
  observerSet: ObserverSet;
  demand: CacheDemand;
  allowed: Allowance;
  options: TerrainOptions;
}

/** A stream of views that is planned but not started, so that a sink can be told of its threads and strips. */
export interface ViewStream extends Pick<CachePlan, 'threads' | 'slabRows'> {
  reduce(reducer: Required<ViewReducer>): Promise<void>;
}
