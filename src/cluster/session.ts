// One terrain that a worker has open and cached. It lasts from chunk to chunk, and through runs that need the same cache.
import { SightlineError } from '../core/errors.js';
import { checkCount } from '../core/options/checks.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { MB } from '../core/units.js';
import { ObserverSet } from '../grid/observers/observer-set.js';
import { checkGrids } from '../grid/observers/options.js';
import { NO_RUNS, reduceViews, type View, type ViewReducer } from '../grid/observers/views.js';
import { type SightOptions, sightOptionsOf } from '../grid/options.js';
import { type CachedTerrain, withCachedTerrain } from '../grid/row-cache/cached-terrain.js';
import { type Allowance, type CacheDemand, planRowCache, prepareInputs } from '../grid/row-cache/plan.js';
import type { RowCache } from '../grid/row-cache/row-cache.js';
import type { HeightInput } from '../grid/sweep/height-store.js';
import { computeDemand, createRowMaker, planTotal, STRIP_ROWS } from '../grid/total/total-rows.js';
import type { GridSource } from '../raster/grid.js';
import { packRows, packViews, type RunSpec, type Work } from './protocol.js';
import { openRecorded } from './terrain-files.js';

export interface Machine {
  /** A real path. */
  data: string;
  allowed: Allowance;
  threads?: number;
  tempDir?: string;
}

export interface Session {
  work(work: Work, sight: SightOptions): Promise<Buffer>;
  close(): Promise<void>;
}

/** What a kind of task needs cached, and how it then does a chunk. */
interface Method {
  demand: CacheDemand;
  on(cached: CachedTerrain): Session['work'];
}

/** A chunk's results, and their copies on the way to Redis. */
const RESULT_BYTES = 32 * MB;
/** For an observer on nodata, which the submitter finds and names itself. */
const INVALID_VIEW: View = { targets: 0, visible: 0, runs: NO_RUNS };

function malformed(): SightlineError {
  return new SightlineError('INVALID_INPUT', 'The job is malformed. Submit it with the same version of Sightline.');
}

async function computeViews(cached: CachedTerrain, sight: SightOptions, work: Work): Promise<Buffer> {
  if (!('observers' in work)) throw malformed();
  const observerSet = await ObserverSet.create(work.observers, cached.cache.grid, { ...sight, skipInvalid: true });
  const { largest } = cached.plan;
  if (observerSet.largest.width > largest.width || observerSet.largest.height > largest.height) throw malformed();
  const views = work.observers.map(() => INVALID_VIEW);
  const add: ViewReducer['add'] = ({ index }, view) => {
    views[index] = view;
  };
  await reduceViews(cached, observerSet, { add }, { reportsInvalid: false });
  return packViews({ views, completeRows: work.survey && cached.completeRows() });
}

async function methodFor(
  { task, ...spec }: RunSpec,
  grid: RowCache['grid'],
  inputs: HeightInput[],
  threads?: number,
): Promise<Method> {
  if (task.kind === 'cumulative') {
    const largest = {
      width: checkCount('width', task.largest.width),
      height: checkCount('height', task.largest.height),
    };
    const demand = { inputs, largest, threads: await chooseThreads(threads, Infinity), otherBytes: 0, whole: true };
    return { demand, on: (cached) => (work, sight) => computeViews(cached, sightOptionsOf(sight), work) };
  }
  if (task.kind !== 'total') throw malformed();
  const plan = await planTotal(grid, { ...sightOptionsOf(spec.sight), directions: task.directions });
  const on: Method['on'] = (cached) => {
    const make = createRowMaker(cached, plan);
    return async (work) => {
      const [first, end] = 'rows' in work && work.rows.every(Number.isInteger) ? work.rows : [0, 0];
      if (!(first >= 0 && end > first && end <= Math.min(first + STRIP_ROWS, grid.height))) throw malformed();
      return packRows(await make([first, end]));
    };
  };
  return { demand: await computeDemand(plan, inputs, threads), on };
}

/** Runs `use` with the terrain of a run cached. */
async function withRun(spec: RunSpec, machine: Machine, use: (work: Session['work']) => Promise<void>): Promise<void> {
  const { data, allowed, threads, tempDir } = machine;
  const sources: GridSource[] = [];
  try {
    for (const record of spec.ground ? [spec.terrain, spec.ground] : [spec.terrain]) {
      sources.push(await openRecorded(data, record, { memory: allowed.ceiling, threads, tempDir }));
    }
    const [terrain, ground] = sources;
    const grid = await checkGrids(terrain, { ground });
    const { demand, on } = await methodFor(spec, grid, await prepareInputs(terrain, ground), threads);
    const plan = planRowCache({ ...demand, otherBytes: demand.otherBytes + RESULT_BYTES }, allowed);
    await withCachedTerrain(grid, plan, {}, (cached) => use(on(cached)));
  } finally {
    for (const source of sources) await source.close();
  }
}

/** The same for two runs that one session can serve. */
export function sessionKey({ task, terrain, ground, sight }: RunSpec): string {
  return JSON.stringify([task, terrain, ground, task?.kind === 'total' && sight]);
}

/** The terrain stays cached inside `withRun`, which is kept waiting until the session is closed. */
export function openSession(spec: RunSpec, machine: Machine): Promise<Session> {
  return new Promise((opened, failed) => {
    const over = withRun(
      spec,
      machine,
      (work) =>
        new Promise((end) => {
          const close = (): Promise<void> => {
            end();
            return over;
          };
          opened({ work, close });
        }),
    ).catch(failed);
  });
}
