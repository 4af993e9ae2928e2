// Well-known text: any number of geometries, with or without Z and M, perhaps after PostGIS's `SRID=n;`.

import { SightlineError } from '../../core/errors.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { parseNumber } from '../text/numbers.js';
import { type ReadContext, readPrj, readText } from '../text/read-text.js';
import {
  buildFeature,
  checkNesting,
  checkShapeCount,
  type Feature,
  type Parsed,
  type Position,
  SizeGuard,
} from './features.js';

const TOKEN = /[\s;"]*([(),]|#[^\n]*|[^\s(),;"]*)/y;
const KEYWORD =
  /^(MULTI)?(POINT|LINESTRING|LINEARRING|POLYGON|TRIANGLE|TIN|POLYHEDRALSURFACE|GEOMETRYCOLLECTION)(ZM|Z|M)?$/;
const CURVED = /^(?:CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE)/;

class WktReader {
  /** The next token; empty at the end. */
  token = '';
  private end = 0;
  private parts = 0;
  /** Whether a position's third number is a measure, not a height. */
  private measured = false;

  constructor(private readonly text: string) {
    this.advance();
  }

  advance(): string {
    const passed = this.token;
    do {
      TOKEN.lastIndex = this.end;
      this.token = TOKEN.exec(this.text)?.[1].toUpperCase() ?? '';
      this.end = TOKEN.lastIndex;
    } while (this.token[0] === '#');
    return passed;
  }

  take(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  geometry(record: number, depth = 0): Feature[] {
    checkNesting(depth);
    if (CURVED.test(this.token)) {
      const remedy = 'Convert it to straight lines, as with ogr2ogr -nlt CONVERT_TO_LINEAR.';
      throw new SightlineError('UNSUPPORTED', `Geometry ${record} is curved. ${remedy}`);
    }
    const [, multi, name, suffix] = KEYWORD.exec(this.token) ?? this.fail('a geometry such as POLYGON');
    this.advance();
    this.measured = (suffix ?? (/^(?:ZM|Z|M)$/.test(this.token) ? this.advance() : '')) === 'M';
    if (name === 'GEOMETRYCOLLECTION') return this.list(() => this.geometry(record, depth + 1)).flat();
    const about = { properties: {}, record };
    const path = (): Position[] => this.list(() => this.position());
    const part = (): Feature[] => {
      checkShapeCount(++this.parts);
      if (name.startsWith('LINE')) return buildFeature('line', [path()], about);
      if (name !== 'POINT') return buildFeature('polygon', this.list(path), about);
      const points = multi && this.token !== '(' && this.token !== 'EMPTY' ? [this.position()] : path();
      return points.flatMap((point) => buildFeature('point', [[point]], about));
    };
    return multi || name === 'TIN' || name === 'POLYHEDRALSURFACE' ? this.list(part).flat() : part();
  }

  private list<T>(item: () => T): T[] {
    if (this.take('EMPTY')) return [];
    if (!this.take('(')) this.fail('"("');
    const items = [item()];
    while (this.take(',')) items.push(item());
    if (!this.take(')')) this.fail('"," or ")"');
    return items;
  }

  private position(): Position {
    const numbers: number[] = [];
    while (numbers.length < 4) {
      const number = parseNumber(this.token);
      if (Number.isNaN(number) && (numbers.length < 2 || this.token !== 'NAN')) break;
      numbers.push(number);
      this.advance();
    }
    if (numbers.length < 2) this.fail('a number with a decimal point');
    // The copy sheds the room that the list kept for growing.
    return numbers.slice(0, this.measured ? 2 : 3);
  }

  private fail(expected: string): never {
    let line = 1;
    for (let at = 0; at < this.end; at++) if (this.text[at] === '\n') line++;
    const found = this.token ? excerpt(this.token) : 'the end of the file';
    throw invalid(`Line ${line}: expected ${expected}, but found ${found}.`, 'Correct it, or export the file again.');
  }
}

/** Counts the vertices and shapes before any is built. A list of positions is a shape, or in a multipoint several. */
function checkBulk(text: string): void {
  const guard = new SizeGuard();
  let isMultipoint = false;
  for (const marks = /(multi)?point|line|poly|tin|triangle|\(\s*[-+.\d][^()]*/gi; ; ) {
    const [mark, multi] = marks.exec(text) ?? [];
    if (!mark) return;
    if (mark[0] !== '(') {
      isMultipoint = multi !== undefined;
      continue;
    }
    let vertices = 1;
    for (let at = mark.indexOf(','); at >= 0; at = mark.indexOf(',', at + 1)) vertices++;
    guard.add(vertices, isMultipoint ? vertices : 1);
  }
}

export function parseWkt(text: string): Parsed {
  checkBulk(text);
  const reader = new WktReader(text);
  const records: Feature[][] = [];
  const codes = new Set<string>();
  while (reader.token !== '') {
    if (/^SRID=\d+$/.test(reader.token)) codes.add(reader.advance().slice('SRID='.length));
    records.push(reader.geometry(records.length + 1));
    reader.take(',');
  }
  codes.delete('0');
  if (codes.size > 1) throw invalid('Its geometries have different SRIDs.', 'Bring them to one CRS.');
  return { features: records.flat(), crs: codes.size > 0 ? `EPSG:${[...codes][0]}` : undefined };
}

export async function readWkt(source: ByteSource, context: ReadContext): Promise<Parsed> {
  const parsed = parseWkt(await readText(source, context));
  return { ...parsed, crs: parsed.crs ?? (await readPrj(source)) };
}
