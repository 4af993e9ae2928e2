// One query on a device: upload, dispatch and read back.
import { SightlineError } from '../core/errors.js';
import { boxAround } from '../core/geometry/union.js';
import { formatCount } from '../core/units.js';
import type { Chain } from '../polygon/chain.js';
import type { VisibleEdges } from '../polygon/outline.js';
import { EAST, type QueryPoint } from '../polygon/query-point.js';
import { ENTRY_POINTS, KERNELS, type Kernel, SHADER, VERTEX_BITS, WORKGROUP_SIZE } from './phases.wgsl.js';
import { type Dispatch, levelsOf, schedule } from './schedule.js';

export interface Program {
  device: GPUDevice;
  layout: GPUBindGroupLayout;
  pipelines: Record<Kernel, GPUComputePipeline>;
  /** Why the device was lost, once it has been, as when its driver restarts. */
  loss?: string;
}

// WebGPU's flags, which Node does not have as globals.
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [1, 4, 8, 64, 128];
const COMPUTE = 4;
/** The last is reported first, since a buffer that finds no memory also makes each use of it invalid. */
const ERROR_FILTERS = ['validation', 'internal', 'out-of-memory'] as const;
/** Every device takes uniforms at multiples of this. */
const JOB_BYTES = 256;
const TALLY_BYTES = 12;
const VERTEX_BYTES = 16;
/** Smaller offsets from the observer are rounded up to this, which the shader's error bound allows for. */
const LEAST_OFFSET = 2 ** -100;

export async function compile(device: GPUDevice): Promise<Program> {
  const module = device.createShaderModule({ code: SHADER + ENTRY_POINTS });
  const { messages } = await module.getCompilationInfo();
  const failure = messages.find(({ type }) => type === 'error');
  if (failure) throw new Error(`The shader does not compile, at line ${failure.lineNum}: ${failure.message}`);
  const entries = Array.from({ length: 9 }, (_, binding): GPUBindGroupLayoutEntry => {
    const type = binding === 0 ? 'uniform' : binding <= 2 ? 'read-only-storage' : 'storage';
    return { binding, visibility: COMPUTE, buffer: { type, hasDynamicOffset: binding === 0 } };
  });
  const layout = device.createBindGroupLayout({ entries });
  const shared = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const pipelines = KERNELS.map(async (kernel) => {
    const compute = { module, entryPoint: `run_${kernel}` };
    return [kernel, await device.createComputePipelineAsync({ layout: shared, compute })];
  });
  const program: Program = { device, layout, pipelines: Object.fromEntries(await Promise.all(pipelines)) };
  void device.lost.then(({ message }) => {
    program.loss = `it was lost: ${message}`;
  });
  return program;
}

export function gpuFailure(error: unknown, cause = (error as Error).message): SightlineError {
  const message = `The GPU failed (${cause.split('\n')[0]}). Open it again, or use the algorithm stack.`;
  return new SightlineError('UNAVAILABLE', message, { cause: error });
}

/** WebGPU throws few errors. The rest go to scopes, and the calls after one do nothing, which would leave zeros. */
async function checked<T>(device: GPUDevice, calls: () => T): Promise<T> {
  for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
  // The scopes are the device's, so they are closed before another query can run, whatever `calls` does.
  const outcome = new Promise<T>((resolve) => resolve(calls()));
  const [result, ...errors] = await Promise.all([outcome, ...ERROR_FILTERS.map(() => device.popErrorScope())]);
  for (const error of errors) if (error) throw error;
  return result;
}

/** Fills the shader's `doubles` and `floats`. */
function writePoints({ points, x, y }: QueryPoint, doubles: Float64Array, floats: Float32Array): void {
  const [west, south, east, north] = boxAround([points]);
  const scale = 2 ** -Math.ceil(Math.log2(Math.max(east - x, x - west, north - y, y - south)));
  for (let at = 0; at < points.length; at++) {
    // Adding zero turns -0 into 0, so that equal points have equal bits.
    doubles[at] = points[at] + 0;
    const offset = (points[at] - (at & 1 ? y : x)) * scale;
    floats[at] = Math.abs(offset) < LEAST_OFFSET ? Math.sign(offset) * LEAST_OFFSET : offset;
  }
  doubles.set([x, y, x + Math.abs(x) + 1, y], points.length);
  floats.set([0, 0, 1, 0], points.length);
}

function writeJobs(jobs: Int32Array, dispatches: readonly Dispatch[], vertices: number, chain: Chain): void {
  const { edges, step, first, from, fromHalf, toHalf } = chain;
  const common = [vertices, edges, step / 2, from === EAST ? -1 : first / 2, fromHalf, toHalf];
  for (const [index, { count, stage = 0, start = 0, end = 0 }] of dispatches.entries()) {
    jobs.set([count, stage, start, end, ...common], (index * JOB_BYTES) / 4);
  }
}

function edgesOf(results: Int32Array, ringLength: number, step: number): VisibleEdges {
  const starts = results.map((result) => 2 * (result & (2 ** VERTEX_BITS - 1)));
  const ends = starts.map((start) => (start + step + ringLength) % ringLength);
  const transitions = new Uint8Array(results.length).map((_, index) => results[index] >> VERTEX_BITS);
  return { starts, ends, transitions, count: results.length };
}

class Query {
  private readonly buffers: GPUBuffer[] = [];

  constructor(private readonly program: Program) {}

  /** Gives the buffers that hold the tally and the visible edges. */
  start(query: QueryPoint, chain: Chain): [GPUBuffer, GPUBuffer] {
    const vertices = query.points.length / 2;
    const { edges } = chain;
    const dispatches = schedule(vertices, edges, chain.from === EAST);
    const jobs = this.create(JOB_BYTES * dispatches.length, UNIFORM, true);
    const [doubles, floats] = [VERTEX_BYTES, 8].map((bytes) => this.create(bytes * (vertices + 2), STORAGE, true));
    writeJobs(new Int32Array(jobs.getMappedRange()), dispatches, vertices, chain);
    writePoints(query, new Float64Array(doubles.getMappedRange()), new Float32Array(floats.getMappedRange()));
    for (const buffer of [jobs, doubles, floats]) buffer.unmap();
    const levelItems = 1 + Math.max(...levelsOf(edges + 1).map(({ end }) => end));
    const sizes = [8 * (edges + 3), 8 * edges, 12 * edges, 4 * levelItems, TALLY_BYTES, 4 * edges];
    const working = sizes.map((size) => this.create(size, STORAGE | COPY_SRC));
    this.submit(dispatches, [jobs, doubles, floats, ...working]);
    return [working[4], working[3]];
  }

  async read(source: GPUBuffer, size: number): Promise<Int32Array> {
    const { device } = this.program;
    const target = await checked(device, () => {
      const copy = this.create(size, MAP_READ | COPY_DST);
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(source, 0, copy, 0, size);
      device.queue.submit([encoder.finish()]);
      return copy;
    });
    await target.mapAsync(MAP_READ);
    return new Int32Array(target.getMappedRange());
  }

  release(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }

  private create(size: number, usage: number, mappedAtCreation = false): GPUBuffer {
    const buffer = this.program.device.createBuffer({ size, usage, mappedAtCreation });
    this.buffers.push(buffer);
    return buffer;
  }

  private submit(dispatches: readonly Dispatch[], bound: readonly GPUBuffer[]): void {
    const { device, layout, pipelines } = this.program;
    const entries = bound.map((buffer, binding) => ({
      binding,
      resource: { buffer, size: binding === 0 ? JOB_BYTES : buffer.size },
    }));
    const group = device.createBindGroup({ layout, entries });
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    for (const [index, { kernel, count }] of dispatches.entries()) {
      const groups = Math.ceil(count / WORKGROUP_SIZE);
      const rows = Math.ceil(groups / device.limits.maxComputeWorkgroupsPerDimension);
      pass.setPipeline(pipelines[kernel]);
      pass.setBindGroup(0, group, [index * JOB_BYTES]);
      pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}

function checkSize({ limits }: GPUDevice, vertices: number): void {
  const bytes = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
  const most = Math.min(Math.floor(bytes / VERTEX_BYTES) - 2, 2 ** VERTEX_BITS);
  if (vertices <= most) return;
  const cause = `The polygon has ${formatCount(vertices)} vertices, and this GPU takes ${formatCount(most)} at most.`;
  throw new SightlineError('LIMIT_EXCEEDED', `${cause} Use the algorithm stack.`);
}

/** For an observer inside, `chain.first` is not used: the first phase finds it. */
export async function runQuery(
  program: Program,
  query: QueryPoint,
  chain: Chain,
): Promise<VisibleEdges & { exactTests: number }> {
  const { device } = program;
  checkSize(device, query.points.length / 2);
  const run = new Query(program);
  try {
    const [tally, results] = await checked(device, () => run.start(query, chain));
    const [exactTests, count] = await run.read(tally, TALLY_BYTES);
    return { ...edgesOf(await run.read(results, 4 * count), query.points.length, chain.step), exactTests };
  } catch (error) {
    throw gpuFailure(error, program.loss);
  } finally {
    run.release();
  }
}
