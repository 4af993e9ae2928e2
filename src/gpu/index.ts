// sightline/gpu: chain merging as WebGPU compute shaders, in browsers and in Node.
import { findWebGpu } from '#gpu-host';
import { SightlineError } from '../core/errors.js';
import type { GeoJson } from '../core/geometry/geojson.js';
import type { Pair } from '../core/options/checks.js';
import { borderChain, castRay, chainFromEdge, notSimple, outsideError, type RayCast } from '../polygon/chain.js';
import { detach } from '../polygon/edge-kinds.js';
import type { IsovistGpu, VisibilityPolygonOptions } from '../polygon/options.js';
import { createChainView, traceOutline, type View } from '../polygon/outline.js';
import type { QueryPoint } from '../polygon/query-point.js';
import { splitIntoRuns } from '../polygon/runs.js';
import { startQuery } from '../polygon/visibility-polygon.js';
import { compile, gpuFailure, type Program, runQuery } from './query.js';

/** A GPU with the shaders compiled. Give it to `isovist` as `gpu`, or query it directly. */
export interface Gpu extends IsovistGpu {
  /** The same ring as `visibilityPolygon` gives, number for number. */
  visibilityPolygon(
    ring: ArrayLike<number> | GeoJson,
    observer: Pair | GeoJson,
    options?: VisibilityPolygonOptions,
  ): Promise<Float64Array>;
  close(): void;
}

async function viewOn(
  program: Program,
  query: QueryPoint,
  cast: RayCast,
): Promise<(View & { exactTests: number }) | undefined> {
  const border = borderChain(query, cast);
  if (border === null) return undefined;
  const chain = border ?? chainFromEdge(query, 0, cast.winding);
  const { exactTests, ...edges } = await runQuery(program, query, chain);
  if (edges.count === 0) throw notSimple('it crosses itself');
  return { ...createChainView(query, chain, edges), exactTests };
}

async function openProgram(): Promise<{ program: Program; adapter: string }> {
  const found = await (await findWebGpu()).requestAdapter({ powerPreference: 'high-performance' });
  if (!found) {
    const remedy =
      'Install a driver for Vulkan, Metal or Direct3D 12, or use the algorithm stack, which gives the same region.';
    throw new SightlineError('UNAVAILABLE', `WebGPU finds no adapter. ${remedy}`);
  }
  const { maxStorageBufferBindingSize, maxBufferSize } = found.limits;
  const { vendor, architecture, description } = found.info ?? {};
  const adapter = [vendor, architecture].filter(Boolean).join(' ') || description || 'unnamed';
  let device: GPUDevice | undefined;
  try {
    // In all else the shaders keep within the limits that every device has.
    device = await found.requestDevice({ requiredLimits: { maxStorageBufferBindingSize, maxBufferSize } });
    return { program: await compile(device), adapter };
  } catch (error) {
    device?.destroy();
    throw gpuFailure(error);
  }
}

/**
 * Finds an adapter and compiles the shaders. Without an adapter it rejects with the code `UNAVAILABLE`.
 * @example
 * const gpu = await openGpu().catch(() => undefined);
 * await gpu?.visibilityPolygon([0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4], [3, 1]);
 * gpu?.close();
 */
export async function openGpu(): Promise<Gpu> {
  const { program, adapter } = await openProgram();
  let isOpen = true;
  const view = (query: QueryPoint, cast = castRay(query, splitIntoRuns(query))): ReturnType<Gpu['view']> => {
    if (isOpen) return viewOn(program, query, cast);
    throw new SightlineError('UNAVAILABLE', 'The GPU has been closed. Open it again.');
  };
  return {
    adapter,
    view,
    async visibilityPolygon(ring, observer, options = {}): Promise<Float64Array> {
      const { query, cast } = startQuery(ring, observer, options);
      const seen = await view(query, cast);
      if (!seen) throw outsideError(query);
      return detach(traceOutline(seen).ring);
    },
    close(): void {
      isOpen = false;
      program.device.destroy();
    },
  };
}
