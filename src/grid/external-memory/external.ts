// Section 3.1: the events carry their slopes and are sorted on disk, so only the active structure stays in memory.
import { createAnswers, inGridOrder } from './answers.js';
import { createSweepLine, EVENT_WIDTH, eventsInto, listCells, MAX_EVENTS_PER_CELL } from './events.js';
import type { ExternalJob } from './job.js';
import { MergeSort } from './merge-sort.js';
import type { HorizonSource } from './terrain-rows.js';

export async function external(job: ExternalJob): Promise<HorizonSource> {
  const { cells, disk } = job;
  // List every cell's events, in sorted runs on disk.
  const events = new MergeSort(disk, job.eventMemory, EVENT_WIDTH);
  const visitor = eventsInto(events.records);
  for await (const segment of job.scanGrid(Math.floor(disk.block / (MAX_EVENTS_PER_CELL * EVENT_WIDTH)))) {
    await events.makeRoom();
    listCells(cells, segment, visitor);
  }

  // Sweep them in order, keeping the horizons of the cells that may be visible.
  const answers = createAnswers(job);
  const sweep = createSweepLine(cells, (cell, horizon, limit) => {
    if (horizon <= limit) answers.records.add(cell, horizon);
  });
  const total = events.length;
  let done = 0;
  for await (const block of events.sorted()) {
    await answers.makeRoom();
    sweep(block);
    done += block.length;
    job.onProgress(done / total);
  }
  return inGridOrder(answers);
}
