// Long computations written as generators, so that one piece of code serves synchronous and asynchronous callers.
import { type RunOptions, yieldToEventLoop } from './run.js';

/** Yields wherever it may be paused: the fraction that is done, if it knows that. */
export type Steps<Result> = Generator<number | undefined, Result, undefined>;

export type StepOptions = Pick<RunOptions, 'signal' | 'onProgress'>;

/** True for every 1,024th item of a loop, which is often enough to yield. */
export const isPause = (index: number): boolean => (index & 1023) === 1023;

/** Runs to the end without a pause. */
export function runSync<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs with the event loop alive, so that `signal` and Ctrl-C can stop it. */
export async function runAsync<Result>(steps: Steps<Result>, options: StepOptions = {}): Promise<Result> {
  for (;;) {
    await yieldToEventLoop(options.signal);
    const step = steps.next();
    if (step.done) {
      options.onProgress?.(1);
      return step.value;
    }
    if (step.value !== undefined) options.onProgress?.(step.value);
  }
}

/** Runs steps as the part of a larger job between two fractions of it. */
export function* stage<Result>(from: number, to: number, steps: Steps<Result>): Steps<Result> {
  for (let done = 0; ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    done = Math.max(done, step.value ?? 0);
    yield from + (to - from) * done;
  }
}

const SORTED_AT_ONCE = 2 ** 15;

/** A stable merge sort. It may reorder `items`. */
export function* sortInSteps<Item>(items: Item[], compare: (a: Item, b: Item) => number): Steps<Item[]> {
  if (items.length <= SORTED_AT_ONCE) return items.sort(compare);
  const left = yield* sortInSteps(items.slice(0, items.length >> 1), compare);
  const right = yield* sortInSteps(items.slice(items.length >> 1), compare);
  for (let at = 0, i = 0, j = 0; at < items.length; at++) {
    items[at] = j === right.length || (i < left.length && compare(left[i], right[j]) <= 0) ? left[i++] : right[j++];
    if (isPause(at)) yield;
  }
  return items;
}
