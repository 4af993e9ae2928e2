// A worker takes as long to start as a terrain does to open, so it is started first where the file's size shows the need.
import { existsSync, statSync } from 'node:fs';
import { chooseThreads, startWorkers } from '../core/parallel/threads.js';
import { CELLS_PER_THREAD } from '../grid/viewshed/viewshed.js';
import type { TerrainFlags } from './terrain.js';

/** For a job that reads the whole terrain. Under `--memory` the job must first find how many threads fit. */
export async function hireEarly(path: string, { memory, threads }: TerrainFlags): Promise<void> {
  if (memory !== undefined || !existsSync(path)) return;
  const cells = statSync(path).size / Float64Array.BYTES_PER_ELEMENT;
  await startWorkers(await chooseThreads(threads, cells / CELLS_PER_THREAD));
}
