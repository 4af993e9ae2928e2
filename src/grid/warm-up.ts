import { chooseThreads, startWorkers } from '../core/parallel/threads.js';

/** A worker repays its start only with about this many cells to itself. */
export const CELLS_PER_THREAD = 2 ** 21;

/**
 * Starts the worker threads that a job on so many cells would use, so that they boot while its terrain is opened.
 * Without this call the first job starts them.
 * @example
 * await warmUp(6000 * 6000, { threads: 2 });
 */
export async function warmUp(cells: number, { threads }: { threads?: number } = {}): Promise<void> {
  await startWorkers(await chooseThreads(threads, cells / CELLS_PER_THREAD));
}
