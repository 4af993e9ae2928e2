// The entry point of a browser's workers. Bundlers cannot split a worker's code, so it imports every module that
// defines a task for browsers. scripts/build-worker.js makes one file of it.
import { type Job, serve } from './core/parallel/job.js';
import './grid/row-cache/load-task.js';
import './grid/line-of-sight/line-task.js';
import './grid/cumulative/sums.js';
import './grid/total/total-task.js';
import './grid/observers/views.js';
import './grid/sweep/band-task.js';
import './polygon/merge.js';
import './profile/index/auto.js';
import './profile/index/paper.js';
import './raster/blocks.js';
import './raster/edit.js';
import './raster/sample-cells.js';
import './tin/build/background.js';
import './tin/horizon-cut/sector-task.js';

let queue = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Job>): void => {
  queue = queue.then(async () => self.postMessage(await serve(data)));
};
