// The WebAssembly memory that the threads of one job share.
import { option, SightlineError } from '../../core/errors.js';
import { trackSharedMemory } from '../../core/parallel/threads.js';
import { MB } from '../../core/units.js';
import { compileKernel, createMemory, instantiate } from '../../core/wasm.js';
import type { SweepKernel } from './kernel.js';

/** Plain enough to be sent to a worker. */
export interface Workspace {
  id: number;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** WebAssembly addresses 4 GB. */
export const MAX_WORKSPACE_BYTES = 4000 * MB;
/** Idle workspaces up to this size in all are safe from the garbage collector: the next job finds its pages mapped. */
const MAX_KEPT_BYTES = 256 * MB;

let module: WebAssembly.Module | undefined;
/** Shared memory does not prompt garbage collection, so each workspace is used again for as long as it exists. */
let idle: { ref: WeakRef<Workspace>; keptBytes: number; kept?: Workspace }[] = [];
let workspaceCount = 0;
let current: { id: number; kernel: SweepKernel } | undefined;
/** How much of each workspace's memory `trackSharedMemory` knows of. */
const trackedBytes = new WeakMap<Workspace, number>();
const kernels = new WeakMap<Workspace, SweepKernel>();

/** This thread's instance of the kernel. Jobs that run at once never share one. */
export function getKernel(workspace: Workspace): SweepKernel {
  // A worker gets a fresh copy of the workspace in every message, so it goes by the id.
  const known = kernels.get(workspace) ?? (current?.id === workspace.id ? current.kernel : undefined);
  const kernel = known ?? instantiate<SweepKernel>(workspace.module, workspace.memory);
  kernels.set(workspace, kernel);
  current = { id: workspace.id, kernel };
  return kernel;
}

/** Memory for the rest of the job, not cleared. Views of the memory made before this call may be stale after it. */
export function reserve(workspace: Workspace, bytes: number): number {
  return getKernel(workspace).reserve(Math.min(bytes, MAX_WORKSPACE_BYTES)) >>> 0;
}

function takeIdle(): Workspace | undefined {
  idle = idle.filter(({ ref }) => ref.deref());
  return idle.pop()?.ref.deref();
}

function release(workspace: Workspace, isReusable: boolean): void {
  const bytes = workspace.memory.buffer.byteLength;
  trackSharedMemory(workspace, bytes - (trackedBytes.get(workspace) ?? 0));
  trackedBytes.set(workspace, bytes);
  current = undefined;
  if (!isReusable) return;
  const isKept = idle.reduce((sum, { keptBytes }) => sum + keptBytes, bytes) <= MAX_KEPT_BYTES;
  idle.push({ ref: new WeakRef(workspace), keptBytes: isKept ? bytes : 0, kept: isKept ? workspace : undefined });
}

/** Runs `work` with an empty workspace that may grow to `limit` bytes. */
export async function withWorkspace<T>(limit: number, work: (workspace: Workspace) => Promise<T>): Promise<T> {
  module ??= compileKernel((await import('../../generated/sweep.js')).binaries, true);
  const workspace = takeIdle() ?? { id: workspaceCount++, module, memory: createMemory(true) };
  const kernel = getKernel(workspace);
  kernel.resetHeap(Math.min(limit, MAX_WORKSPACE_BYTES));
  let isReusable = true;
  try {
    return await work(workspace);
  } catch (error) {
    // A refusal or an abort comes between the kernel's calls; any other error may have left it halfway through one.
    isReusable = error instanceof SightlineError && !kernel.isHeapFull();
    if (!kernel.isHeapFull()) throw error;
    const remedy = `${limit < MAX_WORKSPACE_BYTES ? `Raise ${option('memory')}, or give` : 'Give'} a smaller ${option('radius')}.`;
    throw new SightlineError('LIMIT_EXCEEDED', `The horizons of this terrain outgrew the memory allowed. ${remedy}`);
  } finally {
    release(workspace, isReusable);
  }
}
