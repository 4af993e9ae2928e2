// Section 3.2: distribution sweeping. A problem too large for memory is cut into sectors, each solved in the same way.
// The queries' limits make the difference between the paper's two variants: for a viewshed, a query is dropped once it is
// known to be hidden; for a visibility grid the limits are infinite, and each query carries its horizon to the end.
//
//         ╱  sector 2    ━━━━━    A wide obstacle spans a whole sector. It raises that sector's horizon, and goes no further.
//   O ──────────────────
//         ╲  sector 1   ━  •      A narrow one, like a query (•), is passed down to the sectors that it touches.
import { createAnswers, inGridOrder } from './answers.js';
import type { Stream } from './disk.js';
import { createSweepLine, EVENT_WIDTH, eventsInto, listCells } from './events.js';
import type { ExternalJob } from './job.js';
import { MergeSort } from './merge-sort.js';
import { Records, sortRecords } from './records.js';
import { ConcentricSweep, ITEM_WIDTH, isObstacle, listsInto, type Problem, radialSweep } from './sectors.js';
import type { HorizonSource } from './terrain-rows.js';

/** A query, and the two obstacles of a cell that the sweep starts in. */
const MAX_ITEMS_PER_CELL = 3;

/** Scans the grid, and sorts its two lists: once, for all levels. */
async function sortLists(job: ExternalJob): Promise<{ radialList: Stream; whole: Problem }> {
  const { cells, disk } = job;
  const radial = new MergeSort(disk, job.answerMemory, 1);
  const concentric = new MergeSort(disk, job.eventMemory, ITEM_WIDTH);
  const counts = { queries: 0, obstacles: 0 };
  const visitor = listsInto(radial.records, concentric.records, counts);
  for await (const segment of job.scanGrid(Math.floor(disk.block / (MAX_ITEMS_PER_CELL * ITEM_WIDTH)))) {
    await radial.makeRoom();
    await concentric.makeRoom();
    listCells(cells, segment, visitor);
  }
  const radialList = await radial.sortedStream();
  return {
    radialList,
    whole: { ...counts, radial: [0, radialList.length], concentric: await concentric.sortedStream() },
  };
}

class Recursion {
  readonly answers: MergeSort;
  /** The most times that a sector was cut. */
  depth = 0;
  private readonly job: ExternalJob;
  private readonly radialList: Stream;
  /** One block to read into, and the rest of memory. */
  private readonly input: Float64Array;
  private readonly memory: Float64Array;
  private readonly sweep: (events: Float64Array) => void;

  constructor(job: ExternalJob, radialList: Stream) {
    this.job = job;
    this.radialList = radialList;
    this.input = job.disk.blockIn(job.eventMemory, 0);
    this.memory = job.eventMemory.subarray(job.disk.block);
    this.answers = createAnswers(job);
    const { records } = this.answers;
    this.sweep = createSweepLine(job.cells, (cell, horizon, high) => records.add(cell, Math.max(horizon, high)));
  }

  async solve(problem: Problem, depth: number): Promise<void> {
    this.depth = Math.max(this.depth, depth);
    let sectors: Problem[] = [];
    if (problem.queries > 0) {
      if (EVENT_WIDTH * (problem.queries + 2 * problem.obstacles) <= this.memory.length) await this.baseCase(problem);
      else if (problem.obstacles === 0) await this.answerUnobstructed(problem);
      else sectors = await this.distribute(problem);
    }
    await this.job.disk.remove(problem.concentric);
    for (const sector of sectors) await this.solve(sector, depth + 1);
    this.job.onProgress(problem.radial[1] / Math.max(this.radialList.length, 1));
  }

  private async distribute({ radial, concentric }: Problem): Promise<Problem[]> {
    const { disk, cells } = this.job;
    const wanted = Math.floor(this.memory.length / disk.block / 2);
    const sectors = await radialSweep(disk.scan(this.radialList, this.input, radial), radial, wanted);
    return new ConcentricSweep(disk, cells).run(disk.scan(concentric, this.input), sectors, this.memory);
  }

  /** The rotating sweep, over events that fit in memory. */
  private async baseCase({ concentric }: Problem): Promise<void> {
    const { disk, cells, signal } = this.job;
    const records = new Records(this.memory, EVENT_WIDTH);
    const { obstacle, query } = eventsInto(records);
    const list = (items: Float64Array): void => {
      for (let at = 0; at < items.length; at += ITEM_WIDTH) {
        const ring = items[at] >> 1;
        if (isObstacle(items[at])) obstacle(ring, items[at + 1], items[at + 2], items[at + 3]);
        else query(ring, cells.centrePosition(items[at + 1]), items[at + 1], items[at + 3]);
      }
    };
    for await (const items of disk.scan(concentric, this.input)) list(items);
    const events = records.take();
    await sortRecords(events, EVENT_WIDTH, signal);
    for (let at = 0; at < events.length; at += disk.block) {
      await this.answers.makeRoom();
      this.sweep(events.subarray(at, at + disk.block));
    }
  }

  /** Queries with no obstacle left have their horizons. So ends a sector of one ray, which no cut could make smaller. */
  private async answerUnobstructed({ concentric }: Problem): Promise<void> {
    for await (const items of this.job.disk.scan(concentric, this.input)) {
      await this.answers.makeRoom();
      for (let at = 0; at < items.length; at += ITEM_WIDTH) this.answers.records.add(items[at + 1], items[at + 3]);
    }
  }
}

export async function distribution(job: ExternalJob): Promise<{ horizons: HorizonSource; recursionDepth: number }> {
  const { radialList, whole } = await sortLists(job);
  const recursion = new Recursion(job, radialList);
  await recursion.solve(whole, 0);
  await job.disk.remove(radialList);
  return { horizons: inGridOrder(recursion.answers), recursionDepth: recursion.depth };
}
