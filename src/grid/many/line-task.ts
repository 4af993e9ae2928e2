// Many sight lines over held tiles, as the threads share them.
import type { Item } from '../../core/job.js';
import type { Pair } from '../../core/options.js';
import { defineTask } from '../../core/tasks.js';
import type { Sight } from '../sight.js';
import { Heights, type HeldTiles } from './height-tiles.js';
import { type JudgedLine, judgeLine, type Landscape } from './sight-line.js';

export type Aim = Pick<Sight, 'targetHeight' | 'targetElevation'>;

export interface Line {
  sight: Sight;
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

export const lineTask = defineTask('grid/many/line-task', 'lines', judgeLines);
