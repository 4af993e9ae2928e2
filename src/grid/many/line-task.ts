// Many sight lines over held tiles, as the threads share them.
import type { Item } from '../../core/job.js';
import type { Pair } from '../../core/options.js';
import { defineTask } from '../../core/tasks.js';
import type { Sight } from '../sight.js';
import { Heights, type HeldTiles } from './height-tiles.js';
import { judgeLine, type Landscape, type SightLine } from './sight-line.js';

export interface Line {
  sight: Sight;
  /** The target's cell, and its own height if it has one. */
  cell: Pair;
  targetHeight?: number;
}

export interface LineJob {
  land: Pick<Landscape, 'grid' | 'wavelength'> & { surface: HeldTiles; ground: HeldTiles };
  lines: Line[];
}

export function landscapeOf({ surface, ground, ...rest }: LineJob['land']): Landscape {
  return { ...rest, surface: new Heights(surface), ground: new Heights(ground) };
}

function judgeLines({ land, lines }: LineJob): Item<SightLine> {
  const landscape = landscapeOf(land);
  return (index: number): SightLine => {
    const { sight, cell, targetHeight } = lines[index];
    return judgeLine(landscape, targetHeight === undefined ? sight : { ...sight, targetHeight }, cell);
  };
}

export const lineTask = defineTask('grid/many/line-task', 'lines', judgeLines);
