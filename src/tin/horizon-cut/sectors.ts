// Shares the sectors of a view between threads (the paper's section 3.3).

import type { Bounds } from '../../core/geometry/union.js';
import { shareOut } from '../../core/parallel/threads.js';
import type { RunOptions } from '../../core/run.js';
import type { TinPartition, TinSchedule } from '../options.js';
import { partition } from './partition.js';
import type { WedgeState } from './radial-sort.js';
import { bearingOf } from './ring-builder.js';
import { sectorTask, type WedgeResult } from './sector-task.js';
import type { TinView } from './view.js';

export interface Plan extends RunOptions {
  partition: TinPartition;
  schedule: TinSchedule;
  sectors: number;
  threads: number;
  /** Under the adaptive partition, the length of front and horizon at which a wedge is split. */
  splitLoad: number;
}

/** The box round the ground within the radius and the observer, in metres from the observer. */
function boxOf({ x, y, xScale, yScale, radius }: TinView, [west, south, east, north]: Bounds): Bounds {
  const reach = (metres: number): number => Math.min(Math.max(metres, 0), radius);
  return [
    -reach((x - west) * xScale),
    -reach((y - south) * yScale),
    reach((east - x) * xScale),
    reach((north - y) * yScale),
  ];
}

/** Static scheduling gives each thread its run of sectors beforehand. */
function assignStatically(sectors: WedgeState[][], threads: number): WedgeState[][] {
  const firstOf = (thread: number): number => Math.round((thread * sectors.length) / threads);
  return Array.from({ length: threads }, (_, thread) => sectors.slice(firstOf(thread), firstOf(thread + 1)).flat());
}

/**
 * Solves every sector, and gives the results of each item of each round. The halves that busy wedges split off make the
 * next round. Whether a wedge splits depends on its own load alone, so the wedges are the same for any threads.
 */
export async function solveSectors(view: TinView, bounds: Bounds, plan: Plan): Promise<WedgeResult[][][]> {
  const { threads, signal } = plan;
  const kind = plan.partition === 'adaptive' ? 'equal-area' : plan.partition;
  const splitLoad = plan.partition === 'adaptive' ? plan.splitLoad : Infinity;
  const rounds: WedgeResult[][][] = [];
  const widthOf = (wedges: WedgeState[]): number => wedges.reduce((sum, { from, to }) => sum + (to - from) / 8, 0);
  let sectors: WedgeState[][] = partition(kind, boxOf(view, bounds), plan.sectors);
  for (let done = 0; sectors.length > 0; ) {
    const items = plan.schedule === 'static' ? assignStatically(sectors, threads) : sectors;
    const fraction = (1 - done) * (splitLoad < Infinity ? 0.5 : 1);
    const onProgress = (part: number): void => plan.onProgress?.(done + 0.99 * fraction * part);
    const round = await shareOut(sectorTask, { view, items, splitLoad }, items.length, {
      threads,
      signal,
      onProgress,
    });
    rounds.push(round);
    sectors = round.flat().flatMap(({ rest }) => rest.map((wedge) => [wedge]));
    done = Math.max(done + 0.99 * fraction, 0.99 * (1 - widthOf(sectors.flat())));
  }
  return rounds;
}

export function inOrder(rounds: WedgeResult[][][]): WedgeResult[] {
  return rounds.flat(2).sort((a, b) => bearingOf(a.quarter, a.from) - bearingOf(b.quarter, b.from));
}
