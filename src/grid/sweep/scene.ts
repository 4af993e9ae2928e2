// Tells one thread's kernel about a viewshed.
import type { Viewpoint } from '../viewpoint.js';
import type { HeightInput, HeightStore } from './height-store.js';
import { KERNEL_SCRATCH_BYTES, type SweepKernel } from './kernel.js';
import type { Stage } from './load.js';
import { getKernel, reserve, type Workspace } from './workspace.js';

/** Each thread's own space in a workspace. Plain data. */
export interface Scratch {
  workspace: Workspace;
  at: number;
  /** The bytes of each thread's staging space, which follows its kernel's. */
  stageBytes: number;
}

/** All that a thread needs to work on a viewshed. Plain data. */
export interface Scene {
  scratch: Scratch;
  viewpoint: Viewpoint;
  /** The surface, then the ground if there is one. Both are for the same window. */
  stores: HeightStore[];
  /** A table of the result's rows, by the stores' rows and columns. */
  resultRows: number;
  /** An index into `MODES`. */
  mode: number;
}

const threadBytes = (stageBytes: number): number => KERNEL_SCRATCH_BYTES + 64 * Math.ceil(stageBytes / 64 + 1);

export function createScratch(workspace: Workspace, threads: number, inputs: HeightInput[]): Scratch {
  const stageBytes = Math.max(...inputs.map((input) => input.scratchBytes));
  const at = reserve(workspace, threads * threadBytes(stageBytes));
  for (let thread = 0; thread < threads; thread++) {
    new Uint8Array(workspace.memory.buffer, at + thread * threadBytes(stageBytes), 16).fill(0);
  }
  return { workspace, at, stageBytes };
}

export function getStage({ workspace, at, stageBytes }: Scratch, thread: number): Stage {
  return { workspace, at: at + thread * threadBytes(stageBytes) + KERNEL_SCRATCH_BYTES, bytes: stageBytes };
}

const RADIANS = Math.PI / 180;
const heading = (degrees: number): [number, number] => [Math.sin(degrees * RADIANS), Math.cos(degrees * RADIANS)];
export const tangent = (degrees: number): number =>
  Math.abs(degrees) === 90 ? degrees * Infinity : Math.tan(degrees * RADIANS);

export function enterScene({ scratch, viewpoint, stores, resultRows, mode }: Scene, thread: number): SweepKernel {
  const kernel = getKernel(scratch.workspace);
  const { column, row } = stores[0].window;
  const { window, azimuth } = viewpoint;
  kernel.setScratch(getStage(scratch, thread).at - KERNEL_SCRATCH_BYTES);
  kernel.setHeights(stores[0].at, stores[stores.length - 1].at);
  kernel.setResult(resultRows, mode);
  kernel.setWindow(window.column - column, window.row - row, window.width, window.height);
  kernel.setViewpoint(
    viewpoint.column - column,
    viewpoint.row - row,
    viewpoint.eye,
    viewpoint.drop,
    viewpoint.model === 'cell',
  );
  kernel.setTargets(viewpoint.targetHeight, viewpoint.targetElevation ?? Number.NaN);
  kernel.setMetric(...viewpoint.metric);
  kernel.setRadii(viewpoint.innerRadius, viewpoint.radius);
  kernel.setAzimuth(...heading(azimuth[0]), ...heading(azimuth[0] + azimuth[1]), azimuth[1]);
  kernel.setPitch(tangent(viewpoint.pitch[0]), tangent(viewpoint.pitch[1]));
  kernel.takeVisibleCount();
  return kernel;
}
