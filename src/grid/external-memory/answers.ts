// Horizons are found in the order of the sweep. They are listed as they come, and sorted into the grid's order after it.
import type { ExternalJob } from './job.js';
import { MergeSort } from './merge-sort.js';
import type { HorizonSource } from './terrain-rows.js';

/** Cell, horizon. */
const ANSWER_WIDTH = 2;

export function createAnswers({ disk, answerMemory }: ExternalJob): MergeSort {
  return new MergeSort(disk, answerMemory, ANSWER_WIDTH);
}

/** Gives the rows from the top down. A cell without an answer is hidden. */
export function inGridOrder(answers: MergeSort): HorizonSource {
  const blocks = answers.sorted();
  let data: Float64Array = new Float64Array(0);
  let at = 0;
  return async (horizons, first): Promise<void> => {
    horizons.fill(Infinity);
    for (;;) {
      for (; at < data.length; at += ANSWER_WIDTH) {
        const column = data[at] - first;
        if (column >= horizons.length) return;
        horizons[column] = data[at + 1];
      }
      const next = await blocks.next();
      if (next.done) return;
      [data, at] = [next.value, 0];
    }
  };
}
