// NAIVE, the paper's baseline: every vertex looks both ways.
import { type RunOptions, yieldToEventLoop } from '../../core/run.js';
import type { Ground } from '../ground.js';
import type { Counts } from './counts.js';

/** How many vertices `eye` sees as far as `last`, which lies `step`-ward of it. */
function countSeen(ground: Ground, eye: number, last: number, step: number): number {
  if (eye === last) return 0;
  let seen = 1;
  for (let horizon = eye + step, target = horizon; target !== last; ) {
    target += step;
    if (!ground.clears(eye, horizon, target, step)) continue;
    horizon = target;
    seen++;
  }
  return seen;
}

export async function countNaively(ground: Ground, { left, right }: Counts, run: RunOptions): Promise<void> {
  const { count } = ground;
  const eyesPerPause = Math.ceil(2 ** 20 / count);
  for (let eye = 0; eye < count; eye++) {
    if (eye % eyesPerPause === 0) {
      run.onProgress?.(eye / count);
      await yieldToEventLoop(run.signal);
    }
    left[eye] = countSeen(ground, eye, 0, -1);
    right[eye] = countSeen(ground, eye, count - 1, 1);
  }
  run.onProgress?.(1);
}
