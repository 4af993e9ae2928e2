// Shares the sectors of a view between threads (the paper's section 3.3).

import type { Bounds } from '../../core/geometry/union.js';
import { shareOut } from '../../core/parallel/threads.js';
import type { RunOptions } from '../../core/run.js';
import type { TinPartition, TinSchedule } from '../viewshed-options.js';
import { bearingOf } from './outliner.js';
import { partition } from './partition.js';
import type { BegunWedge } from './radial-sort.js';
import type { Scene } from './scene.js';
import { sectorTask, type WedgeResult } from './sector-task.js';

export interface Plan extends RunOptions {
  partition: TinPartition;
  schedule: TinSchedule;
  sectors: number;
  threads: number;
  /** Under the adaptive partition, the length of front and horizon at which a wedge is split. */
  splitLoad: number;
}

/** The box round the ground within the radius and the observer, in metres from the observer. */
function boxOf({ x, y, xScale, yScale, radius }: Scene, [west, south, east, north]: Bounds): Bounds {
  const reach = (metres: number): number => Math.min(Math.max(metres, 0), radius);
  return [
    -reach((x - west) * xScale),
    -reach((y - south) * yScale),
    reach((east - x) * xScale),
    reach((north - y) * yScale),
  ];
}

/** Static scheduling gives each thread its run of sectors beforehand. */
function deal(sectors: BegunWedge[][], threads: number): BegunWedge[][] {
  const firstOf = (thread: number): number => Math.round((thread * sectors.length) / threads);
  return Array.from({ length: threads }, (_, thread) => sectors.slice(firstOf(thread), firstOf(thread + 1)).flat());
}

/**
 * Solves every sector, and gives the results of each item of each round. The halves that busy wedges split off make the
 * next round. Whether a wedge splits depends on its own load alone, so the wedges are the same for any threads.
 */
export async function solveSectors(scene: Scene, bounds: Bounds, plan: Plan): Promise<WedgeResult[][][]> {
  const { threads, signal } = plan;
  const kind = plan.partition === 'adaptive' ? 'equal-area' : plan.partition;
  const splitLoad = plan.partition === 'adaptive' ? plan.splitLoad : Infinity;
  const rounds: WedgeResult[][][] = [];
  const widthOf = (wedges: BegunWedge[]): number => wedges.reduce((sum, { from, to }) => sum + (to - from) / 8, 0);
  let sectors: BegunWedge[][] = partition(kind, boxOf(scene, bounds), plan.sectors);
  for (let done = 0; sectors.length > 0; ) {
    const items = plan.schedule === 'static' ? deal(sectors, threads) : sectors;
    const share = (1 - done) * (splitLoad < Infinity ? 0.5 : 1);
    const onProgress = (part: number): void => plan.onProgress?.(done + 0.99 * share * part);
    const round = await shareOut(sectorTask, { scene, items, splitLoad }, items.length, {
      threads,
      signal,
      onProgress,
    });
    rounds.push(round);
    sectors = round.flat().flatMap(({ rest }) => rest.map((wedge) => [wedge]));
    done = Math.max(done + 0.99 * share, 0.99 * (1 - widthOf(sectors.flat())));
  }
  return rounds;
}

export function inOrder(rounds: WedgeResult[][][]): WedgeResult[] {
  return rounds.flat(2).sort((a, b) => bearingOf(a.quarter, a.from) - bearingOf(b.quarter, b.from));
}
