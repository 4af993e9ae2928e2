// The sea as a surface: nodata, and ground below the sea's level, become that level.
import { defineTask } from '../core/parallel/tasks.js';
import type { HeightArray, OwnEditor } from './edit.js';

export const floodTask = defineTask<OwnEditor<number>>(
  'raster/sea-level',
  'flood',
  (heights: HeightArray, _, level) => {
    for (let i = 0; i < heights.length; i++) if (!(heights[i] >= level && heights[i] < Infinity)) heights[i] = level;
  },
);
