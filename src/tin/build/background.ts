// Delaunator cannot be paused, and takes seconds on millions of points. On a worker it leaves the event loop free.
import type { Work } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { sharedBuffer, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted } from '../../core/run.js';
import type { StepOptions } from '../../core/steps.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Mesh } from '../tin.js';
import { triangulatePoints } from './points.js';

/** `done` is the fraction that is done: above 0 once a thread has taken the job. */
type Input = { xyz: Float64Array; done: Float64Array };
type Result = { mesh: Mesh; warnings: Parameters<WarningHandler>[] };

const POLL_MS = 20;
/** If no worker has started by then, the calling thread does the work. */
const MAX_WAIT_MS = 5000;

const task = defineTask<Work<Input, Result | undefined>>(
  'tin/build/background',
  'triangulate',
  ({ xyz, done }) =>
    (item) => {
      // `shareOut` starts no worker for a single item, so there is a second that does nothing.
      if (item > 0) return undefined;
      const warnings: Result['warnings'] = [];
      const steps = triangulatePoints(xyz, (...warning) => warnings.push(warning));
      for (done[0] = 0.01; ; ) {
        const step = steps.next();
        if (step.done) return { mesh: step.value, warnings };
        done[0] = step.value ?? done[0];
      }
    },
);

/** A stopped job rejects only once the worker has finished, but Ctrl-C ends a command at once. */
export async function triangulateOnWorker(
  points: Float64Array,
  warn: WarningHandler,
  options: StepOptions,
): Promise<Mesh> {
  const [xyz, done] = [points.length, 1].map((length) => new Float64Array(sharedBuffer(8 * length)));
  xyz.set(points);
  // Keep the calling thread from taking the job itself.
  const meanwhile = async (): Promise<void> => {
    for (let waited = 0; done[0] === 0 && waited < MAX_WAIT_MS; waited += POLL_MS) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  };
  const timer = setInterval(() => options.onProgress?.(done[0]), 10 * POLL_MS);
  const job = shareOut(task, { xyz, done }, 2, { threads: 2, signal: options.signal, meanwhile });
  const [{ mesh, warnings }] = (await job.finally(() => clearInterval(timer))) as Result[];
  throwIfAborted(options.signal);
  for (const warning of warnings) warn(...warning);
  return mesh;
}
