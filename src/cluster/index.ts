// sightline/cluster: cumulative and total viewsheds on many machines. It is for Node, and needs bullmq and ioredis.
export {
  type ClusterFacts,
  type ClusterOptions,
  type ClusterTerrain,
  cumulativeOnCluster,
  type OnCluster,
  totalOnCluster,
} from './submit.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './worker.js';
