// The viewpoints of `profile map`: by number, by x, or from a file.
import { aboutFile, SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/run.js';
import { formatNumber } from '../../core/units.js';
import { chunksOf } from '../../io/input/byte-source.js';
import { Inputs } from '../../io/input/inputs.js';
import { dateOrderOf, parseMoment } from '../../io/profile/dates.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { excerpt } from '../../io/text/decode.js';
import { parseTypedNumber } from '../../io/text/numbers.js';
import { openTable, type Table } from '../../io/text/table.js';
import { xAt } from '../../profile/calendar.js';
import { splitList } from '../flags.js';
import { labelOf } from './input.js';

export interface ViewpointFlags {
  viewpoints?: string;
  viewpointsX?: string;
  viewpointsFile?: string;
}

class Viewpoints {
  readonly vertices = new Set<number>();
  /** The x that lay farthest from its vertex. */
  moved?: { typed: string; vertex: number; by: number };

  private readonly dateOrder: ReturnType<typeof dateOrderOf>;

  constructor(private readonly profile: LoadedProfile) {
    this.dateOrder = dateOrderOf(profile.dates ?? []);
  }

  addNumber(text: string, place: string): void {
    const vertex = parseTypedNumber(text.trim());
    const last = this.profile.x.length - 1;
    if (Number.isInteger(vertex) && vertex >= 0 && vertex <= last) this.vertices.add(vertex);
    else {
      const remedy = `Give whole numbers from 0 to ${last}, or values of x with --viewpoints-x.`;
      throw new SightlineError('INVALID_OBSERVER', `${place}: there is no vertex ${excerpt(text)}. ${remedy}`);
    }
  }

  addX(text: string, place: string): void {
    const { profile } = this;
    const { x } = profile;
    const at = this.parseX(text.trim());
    const last = x.length - 1;
    // An end typed with fewer digits may fall just outside.
    const slack = last > 0 ? Math.min(x[1] - x[0], x[last] - x[last - 1]) / 2 : 0;
    if (!(at >= x[0] - slack && at <= x[last] + slack)) {
      const range = `${labelOf(profile, 0)} to ${labelOf(profile, last)}`;
      throw new SightlineError(
        'INVALID_OBSERVER',
        `${place}: ${excerpt(text)} is not on the profile. Give an x from ${range}.`,
      );
    }
    let vertex = 0;
    for (let high = last; vertex < high; ) {
      const middle = (vertex + high) >> 1;
      if (at - x[middle] > x[middle + 1] - at) vertex = middle + 1;
      else high = middle;
    }
    this.vertices.add(vertex);
    const by = Math.abs(at - x[vertex]);
    if (by > (this.moved?.by ?? 1e-6 * slack)) this.moved = { typed: text.trim(), vertex, by };
  }

  private parseX(text: string): number {
    const { calendar } = this.profile;
    if (!calendar) return parseTypedNumber(text);
    const moment = parseMoment(text, this.dateOrder ?? dateOrderOf([text]));
    return moment ? xAt(calendar, moment.time + 1000 * Number(`0.${moment.fraction}`)) : Number.NaN;
  }
}

async function addTable(table: Table, viewpoints: Viewpoints): Promise<void> {
  const byNumber = table.find('viewpoint');
  const byX = byNumber < 0 ? table.find('x', 'distance', 'date', 'time', 'month') : -1;
  if (byNumber < 0 && byX < 0 && (table.header || (table.width > 1 && table.sample.length > 1))) {
    await table.close();
    throw new SightlineError('INVALID_INPUT', 'No column is named viewpoint (for vertex numbers) or x. Name one so.');
  }
  await table.readRows((row) => {
    const place = `Line ${row.line}`;
    if (byX >= 0) viewpoints.addX(row.text(byX), place);
    else if (byNumber >= 0) viewpoints.addNumber(row.text(byNumber), place);
    else for (let column = 0; column < table.width; column++) viewpoints.addNumber(row.text(column), place);
  });
  if (table.sample.length === 0)
    throw new SightlineError('INVALID_INPUT', 'It lists no viewpoints. Give it one on each line.');
}

export function requireViewpoints({ viewpoints, viewpointsX, viewpointsFile }: ViewpointFlags): void {
  if ((viewpoints ?? viewpointsX ?? viewpointsFile) !== undefined) return;
  throw new SightlineError(
    'INVALID_OPTION',
    'Say where the viewpoints are, with --viewpoints 0,120,455, --viewpoints-x or --viewpoints-file.',
  );
}

/** All the viewpoints that the flags name, sorted. */
export async function chooseViewpoints(
  profile: LoadedProfile,
  flags: ViewpointFlags,
  warn: WarningHandler,
): Promise<number[]> {
  const viewpoints = new Viewpoints(profile);
  for (const text of splitList(flags.viewpoints)) viewpoints.addNumber(text, '--viewpoints');
  for (const text of splitList(flags.viewpointsX)) viewpoints.addX(text, '--viewpoints-x');
  if (flags.viewpointsFile !== undefined) {
    const inputs = await Inputs.create();
    try {
      const [source] = await inputs.open(flags.viewpointsFile);
      await aboutFile(source.name, async () => addTable(await openTable(chunksOf(source)), viewpoints));
    } finally {
      await inputs.close();
    }
  }
  const { moved, vertices } = viewpoints;
  if (moved) {
    const at = profile.dates?.[moved.vertex] ?? formatNumber(profile.x[moved.vertex], 10);
    warn(
      `Viewpoints stand on the nearest vertex. The one that moved most is ${moved.typed}, to vertex ${moved.vertex} at ${at}.`,
    );
  }
  return [...vertices].sort((a, b) => a - b);
}
