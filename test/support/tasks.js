import { SightlineError } from '../../dist/core/errors.js';
import { defineTask } from '../../dist/core/parallel/tasks.js';

const MODULE = '../test/support/tasks';

/** Each item gives its thread, and how many items were done when it began. The first waits for a second thread. */
export const counting = defineTask(MODULE, 'counting', ({ state, failOnWorker }, thread) => (index) => {
  const before = Atomics.load(state, 0);
  if (index === 0) Atomics.wait(state, 1, 0, 60_000);
  Atomics.store(state, 1, 1);
  Atomics.notify(state, 1);
  if (failOnWorker && thread > 0) throw new SightlineError('INVALID_INPUT', 'refused on a worker');
  Atomics.add(state, 0, 1);
  return { index, thread, before };
});
