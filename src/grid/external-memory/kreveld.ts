// Van Kreveld's algorithm (section 2): the events, the active structure and the horizons all in memory.
import { option, SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { Cells } from './cells.js';
import { createSweepLine, EVENT_WIDTH, eventsInto, listCells } from './events.js';
import type { Job } from './job.js';
import { Records, sortRecords } from './records.js';
import type { HorizonSource } from './terrain-rows.js';

/** The doubles swept between two pauses. */
const BATCH = EVENT_WIDTH * 2 ** 16;

const eventDoubles = ({ count, width }: Cells): number => EVENT_WIDTH * (3 * count + 2 * width);

export const kreveldBytes = (cells: Cells): number => 8 * (eventDoubles(cells) + cells.count);

function allocate(length: number): Float64Array {
  try {
    // The sort counts in 32 bits.
    if (length >= 2 ** 32) throw new RangeError('Invalid typed array length');
    return new Float64Array(length);
  } catch (cause) {
    const message = `The events of this terrain do not fit in one array, as kreveld needs. Use ${option('algorithm', 'external')}.`;
    throw new SightlineError('LIMIT_EXCEEDED', message, { cause });
  }
}

export async function kreveld({ cells, scanGrid, signal, onProgress }: Job): Promise<HorizonSource> {
  // List every cell's events.
  const records = new Records(allocate(eventDoubles(cells)), EVENT_WIDTH);
  const horizons = allocate(cells.count);
  const visitor = eventsInto(records);
  for await (const segment of scanGrid(cells.width)) listCells(cells, segment, visitor);

  // Sort them by direction.
  const events = records.take();
  await sortRecords(events, EVENT_WIDTH, signal);

  // Turn the sweep line through them, noting each cell's horizon.
  const sweep = createSweepLine(cells, (cell, horizon) => {
    horizons[cell] = horizon;
  });
  for (let at = 0; at < events.length; at += BATCH) {
    await yieldToEventLoop(signal);
    sweep(events.subarray(at, at + BATCH));
    onProgress(at / events.length);
  }
  return (row, cell) => row.set(horizons.subarray(cell, cell + row.length));
}
