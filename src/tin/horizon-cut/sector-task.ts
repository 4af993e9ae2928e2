// A thread's work on sectors.
import { defineTask } from '../../core/parallel/tasks.js';
import { HorizonCut } from './cut.js';
import { VisibleFragments, type WedgeFragments } from './fragments.js';
import { RadialSort, type WedgeState } from './radial-sort.js';
import type { TinView, Wedge } from './view.js';

/** The steps between two looks at a wedge's load, as a multiple of the load that splits it. */
const STEPS_PER_LOOK = 8;
const MAX_STEPS = 4096;

export interface SectorJob {
  view: TinView;
  /** The wedges of each item. */
  items: WedgeState[][];
  /** A wedge whose load passes this is split. */
  splitLoad: number;
}

export interface WedgeResult extends Wedge, WedgeFragments {
  /** The pieces of its final horizon. */
  horizon: Float64Array;
  /** The halves that were split off, and are still to do. */
  rest: WedgeState[];
  milliseconds: number;
}

function startSectors({ view, items, splitLoad }: SectorJob): (item: number) => WedgeResult[] {
  const fragments = new VisibleFragments(view);
  const cutter = new HorizonCut(view, fragments);
  const sorts: RadialSort[] = [];
  const steps = Math.min(STEPS_PER_LOOK * splitLoad, MAX_STEPS);
  const solve = (wedge: WedgeState): WedgeResult => {
    const start = performance.now();
    const { quarter } = wedge;
    sorts[quarter] ??= new RadialSort(view, quarter, cutter);
    const sort = sorts[quarter];
    const rest: WedgeState[] = [];
    sort.begin(wedge);
    while (sort.advance(steps)) {
      const half = sort.load > splitLoad ? sort.split() : undefined;
      if (half) rest.push(half);
    }
    const { from, to } = sort;
    const horizon = cutter.horizon.slice(from, to);
    return { quarter, from, to, ...fragments.take(), horizon, rest, milliseconds: performance.now() - start };
  };
  return (item) => items[item].map(solve);
}

export const sectorTask = defineTask('tin/horizon-cut/sector-task', 'sectors', startSectors);
