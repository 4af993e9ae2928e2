// One job as each of its threads sees it: numbered items, claimed in order from a shared counter.
import { type ErrorCode, SightlineError } from '../errors.js';
import { loadTask, type Task } from './tasks.js';

/**
 * Called once on each thread that joins a job, it returns the function that does one item. `thread` is 0 on the calling
 * thread and below the job's thread count on the others, so it can index per-thread scratch space. Only items
 * may write to shared memory: a slow worker may still be in this call when the job is over and the memory reused.
 */
export type Work<Input, Result> = (input: Input, thread: number) => Item<Result> | Promise<Item<Result>>;
export type Item<Result> = (index: number) => Result | Promise<Result>;

export interface Job<Input = unknown, Result = unknown> {
  id: number;
  task: Task<Work<Input, Result>>;
  input: Input;
  /** The number of the first item of each phase, then the number of items. */
  bounds: number[];
  /** NEXT, DONE and STOP, then from JOINED a flag for each thread. */
  counters: Int32Array;
  thread: number;
}

export interface Reply<Result = unknown> {
  id: number;
  results: [index: number, result: Result][];
  failure?: { code?: ErrorCode; message: string; stack?: string };
  /** The failure is that the worker could not start, or died. */
  lost?: boolean;
}

const NEXT = 0;
export const DONE = 1;
export const STOP = 2;
/** A thread sets its flag before it claims an item. */
export const JOINED = 3;

/** How long the calling thread works, or waits for others, before it looks up. */
const SLICE_MS = 10;
const maySleep = typeof document === 'undefined';

/** One thread's place in a job. */
interface ThreadState<Result> {
  counters: Int32Array;
  bounds: number[];
  item: Item<Result>;
  results: Reply<Result>['results'];
  /** The item that it has claimed, and that item's phase. */
  index: number;
  phase: number;
}

function finishItem<Result>(state: ThreadState<Result>, result: Result): void {
  const { counters, bounds } = state;
  state.results.push([state.index, result]);
  if (Atomics.add(counters, DONE, 1) + 1 === bounds[state.phase + 1]) Atomics.notify(counters, DONE);
  state.index = Atomics.add(counters, NEXT, 1);
}

const isOver = <Result>({ counters, bounds, index }: ThreadState<Result>): boolean =>
  index >= bounds[bounds.length - 1] || Atomics.load(counters, STOP) !== 0;

/**
 * Does items until the time `until`, or until one gives a promise. It is kept apart from `takeItems` because compiling
 * a hot async function costs V8 more than this loop ever does.
 */
function runItemsUntil<Result>(state: ThreadState<Result>, until: number): Promise<Result> | undefined {
  const { counters, bounds } = state;
  do {
    while (state.index >= bounds[state.phase + 1]) state.phase++;
    const done = Atomics.load(counters, DONE);
    if (done >= bounds[state.phase]) {
      const result = state.item(state.index);
      if (result instanceof Promise) return result;
      finishItem(state, result);
    } else if (maySleep) Atomics.wait(counters, DONE, done, SLICE_MS);
  } while (!isOver(state) && Date.now() < until);
  return undefined;
}

/** Does items until none is left, adding to `results`. `between` runs after the first, and then now and again. */
export async function takeItems<Input, Result>(
  { task, input, bounds, counters, thread }: Job<Input, Result>,
  results: Reply<Result>['results'],
  between?: () => Promise<void>,
): Promise<void> {
  // A worker gets ready before it claims anything, so that nobody waits for it to start.
  const work = await loadTask(task);
  if (Atomics.load(counters, STOP) !== 0 || Atomics.load(counters, NEXT) >= bounds[bounds.length - 1]) return;
  const item = await work(input, thread);
  Atomics.store(counters, JOINED + thread, 1);
  const state: ThreadState<Result> = {
    counters,
    bounds,
    item,
    results,
    index: Atomics.add(counters, NEXT, 1),
    phase: 0,
  };
  for (let until = 0; !isOver(state); until = Date.now() + SLICE_MS) {
    const pending = runItemsUntil(state, until);
    if (pending) finishItem(state, await pending);
    await between?.();
  }
}

/** A worker's whole part in a job. */
export async function serve(job: Job): Promise<Reply> {
  const reply: Reply = { id: job.id, results: [] };
  try {
    await takeItems(job, reply.results);
  } catch (error) {
    Atomics.store(job.counters, STOP, 1);
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    reply.failure = { code: error instanceof SightlineError ? error.code : undefined, message, stack };
  }
  return reply;
}
