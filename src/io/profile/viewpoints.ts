// The viewpoints of a visibility map: by number, by x, or from a file.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { checkOptions } from '../../core/options/declarations.js';
import { formatNumber, lengthUnitNamed } from '../../core/units.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import { xAt } from '../../profile/calendar.js';
import { breathingChunksOf } from '../bytes/byte-source.js';
import { Inputs } from '../bytes/inputs.js';
import { excerpt } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import { convertLength, isAngle, type LengthUnit, splitLength } from '../text/quantities.js';
import { warnAbout } from '../text/read-text.js';
import { findLengthUnit } from '../text/statements.js';
import { openTable, type Row, type Table } from '../text/table.js';
import { findDateOrder, parseTime } from './dates.js';
import type { LoadedProfile } from './loaded.js';
import { READ_VIEWPOINTS_OPTIONS, type ReadViewpointsOptions } from './options.js';

export interface ProfileViewpoints {
  /** Vertex numbers, sorted, as `visibilityMap` takes them. */
  viewpoints: number[];
  /** In the unit of the profile's heights, likewise. */
  observerHeight: number;
  /** Of a file: the heading of the column that places them, its other headings, and the cells under those by vertex. */
  table?: { placedBy?: string; headings: string[]; cells: Map<number, string[]> };
}

/** Headings that look as if they raise the eye. */
const LIKE_HEIGHTS = /height|hgt|^eye|offseta|agl/i;

class Viewpoints {
  readonly vertices = new Set<number>();
  /** The x that lay farthest from its vertex. */
  moved?: { typed: string; vertex: number; by: number };

  private readonly dateOrder: ReturnType<typeof findDateOrder>;

  constructor(
    readonly profile: LoadedProfile,
    private readonly warn: WarningHandler,
  ) {
    this.dateOrder = findDateOrder(profile.dates ?? []);
  }

  /** Returns the vertex, as `addX` does. */
  addNumber(text: string, place: string): number {
    const vertex = parseTypedNumber(text.trim());
    const last = this.profile.x.length - 1;
    if (Number.isInteger(vertex) && vertex >= 0 && vertex <= last) this.vertices.add(vertex);
    else {
      const remedy = `Give whole numbers from 0 to ${last}, or values of x with ${option('viewpointsX')}.`;
      throw new SightlineError('INVALID_OBSERVER', `${place}: there is no vertex ${excerpt(text)}. ${remedy}`);
    }
    return vertex;
  }

  /** `at` is the text's value, where a table has read it. */
  addX(text: string, place: string, at = this.parseX(text.trim())): number {
    const { x, dates } = this.profile;
    const last = x.length - 1;
    // An end typed with fewer digits may fall just outside.
    const slack = last > 0 ? Math.min(x[1] - x[0], x[last] - x[last - 1]) / 2 : 0;
    if (!(at >= x[0] - slack && at <= x[last] + slack)) {
      const range = `${dates?.[0] ?? x[0]} to ${dates?.[last] ?? x[last]}`;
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
      this.warn(
        `A viewpoint is in ${unit}, and the profile's x has no stated unit, so it is taken as metres.`,
        'AMBIGUOUS_INPUT',
      );
    return convertLength(amount, unit, own ?? 'm');
  }

  private parseX(text: string): number {
    const { calendar } = this.profile;
    const length = calendar ? undefined : splitLength(text);
    if (length) return this.toProfileUnit(parseTypedNumber(length.digits), length.unit);
    return calendar ? xAt(calendar, parseTime(text, this.dateOrder ?? findDateOrder([text]))) : parseTypedNumber(text);
  }
}

async function addTable(
  table: Table,
  viewpoints: Viewpoints,
  warn: WarningHandler,
): Promise<ProfileViewpoints['table']> {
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
    const own = others.map((column) => row.text(column));
    if (cells.has(vertex)) shared ??= `${place} stands on vertex ${vertex}, as an earlier row does`;
    else cells.set(vertex, own);
  });
  if (shared && others.length > 0) warn(`${shared}. The earlier row's cells are the ones written.`, 'UNUSED_INPUT');
  // The table that `profile index` writes has the ground's height.
  const height = headings.find(
    (heading) => LIKE_HEIGHTS.test(heading) && (heading !== 'height' || !header.includes('index')),
  );
  if (height)
    warn(`${excerpt(height)} does not raise the eyes. They all stand at ${option('observerHeight')}.`, 'UNUSED_INPUT');
  if (table.sample.length === 0)
    throw new SightlineError('INVALID_INPUT', 'It lists no viewpoints. Give it one on each line.');
  return { placedBy: header[placing], headings, cells };
}

/**
 * Turns viewpoints as people type them, by number, by x or in a file, into the options of `visibilityMap`.
 *
 * @example
 * const profile = await readProfile('examples/ridges.csv');
 * const { viewpoints, observerHeight } = await readViewpoints(profile, { viewpointsX: ['1km'], observerHeight: 2 });
 * const map = await visibilityMap(profile, { viewpoints, observerHeight });
 */
export async function readViewpoints(
  profile: LoadedProfile,
  options: ReadViewpointsOptions,
): Promise<ProfileViewpoints> {
  checkOptions(options, READ_VIEWPOINTS_OPTIONS);
  const { viewpointsFile, encoding, signal, onWarning } = options;
  const viewpoints = new Viewpoints(profile, warningOnce(onWarning));
  let table: ProfileViewpoints['table'];
  for (const text of options.viewpoints ?? []) viewpoints.addNumber(String(text), option('viewpoints'));
  for (const text of options.viewpointsX ?? []) viewpoints.addX(String(text), option('viewpointsX'));
  if (viewpointsFile !== undefined) {
    const inputs = await Inputs.create();
    try {
      const [source] = await inputs.open(viewpointsFile);
      const warn = warnAbout(source.name, onWarning);
      table = await withFileName(source.name, async () =>
        addTable(await openTable(breathingChunksOf(source, signal), { encoding, warn }), viewpoints, warn),
      );
    } finally {
      await inputs.close();
    }
  }
  const { moved, vertices } = viewpoints;
  if (moved) {
    const at = profile.dates?.[moved.vertex] ?? formatNumber(profile.x[moved.vertex], 10);
    const most = `The one that moved most is ${moved.typed}, to vertex ${moved.vertex} at ${at}.`;
    onWarning?.(`Viewpoints stand on the nearest vertex. ${most}`, 'DOUBTFUL_OBSERVER');
  }
  const unit = lengthUnitNamed(profile.units?.heights ?? '') ?? 'm';
  const observerHeight = convertLength(options.observerHeight ?? 0, 'm', unit);
  return { viewpoints: [...vertices].sort((a, b) => a - b), observerHeight, table };
}
