// Many sight lines over held tiles, as the threads share them.

import type { Pair } from '../../core/options/checks.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import type { Viewpoint } from '../viewpoint.js';
import { Heights, type HeldTiles } from './height-tiles.js';
import { type JudgedLine, judgeLine, type Landscape } from './sight-line.js';

export type Aim = Pick<Viewpoint, 'targetHeight' | 'targetElevation'>;

export interface Line {
  sight: Viewpoint;
  /** The target's cell, and its height where that is not the sight's. */
  cell: Pair;
  aim?: Aim;
}

export interface LineJob {
  land: Pick<Landscape, 'grid' | 'wavelength'> & { surface: HeldTiles; ground: HeldTiles };
  lines: Line[];
}

export function landscapeOf({ surface, ground, ...rest }: LineJob['land']): Landscape {
  return { ...rest, surface: new Heights(surface), ground: new Heights(ground) };
}

function judgeLines({ land, lines }: LineJob): Item<JudgedLine> {
  const landscape = landscapeOf(land);
  return (index: number): JudgedLine => {
    const { sight, cell, aim } = lines[index];
    return judgeLine(landscape, aim ? { ...sight, ...aim } : sight, cell);
  };
}

export const lineTask = defineTask('grid/line-of-sight/line-task', 'lines', judgeLines);
