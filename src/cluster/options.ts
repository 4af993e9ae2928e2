import { MEMORY_OPTIONS, RUN_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { group } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';

/**
 * @example
 * Object.keys(CLUSTER_OPTIONS); // ['queue']
 */
export const CLUSTER_OPTIONS = group('Cluster', {
  queue: {
    type: types.text('url'),
    help: 'divide the job among the workers on this Redis server, such as redis://host:6379',
  },
});

/**
 * @example
 * WORKER_OPTIONS.data.required; // true
 */
export const WORKER_OPTIONS = {
  ...group('Worker', {
    queue: { type: types.text('url'), required: true, help: 'the Redis server, such as redis://host:6379' },
    data: {
      type: types.text('folder'),
      required: true,
      help: "holds this machine's copy of the terrain; nothing outside it is opened",
    },
    onShare: {
      type: types.object<(done: { job: string; share: number; seconds: number }) => void>(),
      help: 'called after each chunk of a job is done; `share` is its number',
    },
  }),
  threads: RUN_OPTIONS.threads,
  ...MEMORY_OPTIONS,
  ...WARNING_OPTIONS,
};
