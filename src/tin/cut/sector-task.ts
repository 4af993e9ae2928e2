// A thread's work on sectors.
import { defineTask } from '../../core/parallel/tasks.js';
import { Findings, type Found } from './findings.js';
import { HorizonCut } from './horizon-cut.js';
import { type BegunWedge, RadialSort } from './radial-sort.js';
import type { Scene, Wedge } from './scene.js';

/** The steps between two looks at a wedge's load, as a multiple of the load that splits it. */
const STEPS_PER_LOOK = 8;
const MAX_STEPS = 4096;

export interface SectorJob {
  scene: Scene;
  /** The wedges of each item. */
  items: BegunWedge[][];
  /** A wedge whose load passes this is split. */
  splitLoad: number;
}

export interface WedgeResult extends Wedge, Found {
  /** The pieces of its final horizon. */
  horizon: Float64Array;
  /** The halves that were split off, and are still to do. */
  rest: BegunWedge[];
  milliseconds: number;
}

function startSectors({ scene, items, splitLoad }: SectorJob): (item: number) => WedgeResult[] {
  const findings = new Findings(scene);
  const cutter = new HorizonCut(scene, findings);
  const sorts: RadialSort[] = [];
  const steps = Math.min(STEPS_PER_LOOK * splitLoad, MAX_STEPS);
  const solve = (wedge: BegunWedge): WedgeResult => {
    const start = performance.now();
    const { quarter } = wedge;
    sorts[quarter] ??= new RadialSort(scene, quarter, cutter);
    const sort = sorts[quarter];
    const rest: BegunWedge[] = [];
    sort.begin(wedge);
    while (sort.advance(steps)) {
      const half = sort.load > splitLoad ? sort.split() : undefined;
      if (half) rest.push(half);
    }
    const { from, to } = sort;
    const horizon = cutter.horizon.slice(from, to);
    return { quarter, from, to, ...findings.take(), horizon, rest, milliseconds: performance.now() - start };
  };
  return (item) => items[item].map(solve);
}

export const sectorTask = defineTask('tin/cut/sector-task', 'sectors', startSectors);
