// The viewpoints of `profile map`: by number, by x, or from a file.
import { SightlineError, withFileName } from '../../core/errors.js';
import { formatNumber, lengthUnitNamed } from '../../core/units.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import { breathingChunksOf } from '../../io/bytes/byte-source.js';
import { Inputs } from '../../io/bytes/inputs.js';
import { dateOrderOf, parseMoment } from '../../io/profile/dates.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { excerpt } from '../../io/text/decode.js';
import { parseTypedNumber } from '../../io/text/numbers.js';
import { convertLength, isAngle, type LengthUnit, splitLength } from '../../io/text/quantities.js';
import { findLengthUnit } from '../../io/text/statements.js';
import { openTable, type Row, type Table } from '../../io/text/table.js';
import { xAt } from '../../profile/calendar.js';
import { splitList } from '../legacy-flags.js';
import { labelOf } from './input.js';

export interface ViewpointFlags {
  viewpoints?: string;
  viewpointsX?: string;
  viewpointsFile?: string;
  encoding?: string;
}

/** The other columns of a table of viewpoints, which the map's table carries. */
export interface ViewpointList {
  /** The heading of the column that places them. */
  placedBy?: string;
  headings: string[];
  /** By vertex. */
  cells: Map<number, string[]>;
}

/** Headings that look as if they raise the eye. */
const LIKE_HEIGHTS = /height|hgt|^eye|offseta|agl/i;

class Viewpoints {
  readonly vertices = new Set<number>();
  /** The x that lay farthest from its vertex. */
  moved?: { typed: string; vertex: number; by: number };

  private readonly dateOrder: ReturnType<typeof dateOrderOf>;

  constructor(
    readonly profile: LoadedProfile,
    private readonly warn: WarningHandler,
  ) {
    this.dateOrder = dateOrderOf(profile.dates ?? []);
  }

  /** Returns the vertex, as `addX` does. */
  addNumber(text: string, place: string): number {
    const vertex = parseTypedNumber(text.trim());
    const last = this.profile.x.length - 1;
    if (Number.isInteger(vertex) && vertex >= 0 && vertex <= last) this.vertices.add(vertex);
    else {
      const remedy = `Give whole numbers from 0 to ${last}, or values of x with --viewpoints-x.`;
      throw new SightlineError('INVALID_OBSERVER', `${place}: there is no vertex ${excerpt(text)}. ${remedy}`);
    }
    return vertex;
  }

  /** `at` is the text's value, where a table has read it. */
  addX(text: string, place: string, at = this.parseX(text.trim())): number {
    const { profile } = this;
    const { x } = profile;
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
    return vertex;
  }

  toProfileUnit(amount: number, unit: LengthUnit): number {
    const own = lengthUnitNamed(this.profile.units?.x ?? '');
    if (!own && unit !== 'm')
      this.warn(`A viewpoint is in ${unit}, and the profile's x has no stated unit, so it is taken as metres.`);
    return convertLength(amount, unit, own ?? 'm');
  }

  private parseX(text: string): number {
    const { calendar } = this.profile;
    const length = calendar ? undefined : splitLength(text);
    if (length) return this.toProfileUnit(parseTypedNumber(length.digits), length.unit);
    if (!calendar) return parseTypedNumber(text);
    const moment = parseMoment(text, this.dateOrder ?? dateOrderOf([text]));
    return moment ? xAt(calendar, moment.time + 1000 * Number(`0.${moment.fraction}`)) : Number.NaN;
  }
}

async function addTable(table: Table, viewpoints: Viewpoints, warn: WarningHandler): Promise<ViewpointList> {
  const byNumber = table.find('viewpoint');
  const byX = byNumber < 0 ? table.find('x', 'distance', 'chainage', 'date', 'time', 'month') : -1;
  if (byNumber < 0 && byX < 0 && (table.header || (table.width > 1 && table.sample.length > 1))) {
    await table.close();
    throw new SightlineError('INVALID_INPUT', 'No column is named viewpoint (for vertex numbers) or x. Name one so.');
  }
  const { header = [] } = table;
  const placing = Math.max(byNumber, byX);
  const others = header.flatMap((_, column) => (column === placing ? [] : [column]));
  const headings = others.map((column) => header[column] || `column_${column + 1}`);
  const unit = byX < 0 ? undefined : findLengthUnit(table, byX, warn);
  const readX = (row: Row): number | undefined => {
    if (viewpoints.profile.calendar) return undefined;
    if (isAngle(row.text(byX))) return row.degrees(byX);
    return unit ? viewpoints.toProfileUnit(row.number(byX, unit), unit) : row.number(byX);
  };
  const cells = new Map<number, string[]>();
  let shared: string | undefined;
  await table.readRows((row) => {
    const place = `Line ${row.line}`;
    if (placing < 0) {
      for (let column = 0; column < table.width; column++) viewpoints.addNumber(row.text(column), place);
      return;
    }
    const vertex =
      byX < 0 ? viewpoints.addNumber(row.text(byNumber), place) : viewpoints.addX(row.text(byX), place, readX(row));
    if (cells.has(vertex)) shared ??= `${place} stands on vertex ${vertex}, as an earlier row does`;
    else
      cells.set(
        vertex,
        others.map((column) => row.text(column)),
      );
  });
  if (shared && others.length > 0) warn(`${shared}. The earlier row's cells are the ones written.`);
  // The table that `profile index` writes has the ground's height.
  const height = headings.find(
    (heading) => LIKE_HEIGHTS.test(heading) && (heading !== 'height' || !header.includes('index')),
  );
  if (height) warn(`${excerpt(height)} does not raise the eyes. They all stand at --observer-height.`);
  if (table.sample.length === 0)
    throw new SightlineError('INVALID_INPUT', 'It lists no viewpoints. Give it one on each line.');
  return { placedBy: header[placing], headings, cells };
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
): Promise<{ viewpoints: number[]; list?: ViewpointList }> {
  const viewpoints = new Viewpoints(profile, warningOnce(warn));
  let list: ViewpointList | undefined;
  for (const text of splitList(flags.viewpoints)) viewpoints.addNumber(text, '--viewpoints');
  for (const text of splitList(flags.viewpointsX)) viewpoints.addX(text, '--viewpoints-x');
  if (flags.viewpointsFile !== undefined) {
    const inputs = await Inputs.create();
    try {
      const [source] = await inputs.open(flags.viewpointsFile);
      const options = { encoding: flags.encoding, warn: (message: string) => warn(`${source.name}: ${message}`) };
      list = await withFileName(source.name, async () =>
        addTable(await openTable(breathingChunksOf(source), options), viewpoints, options.warn),
      );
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
  return { viewpoints: [...vertices].sort((a, b) => a - b), list };
}
