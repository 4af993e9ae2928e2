// A text DXF file as a list of entities, each a list of numbered values.

import { SightlineError } from '../../core/errors.js';
import { isPause, type Steps } from '../../core/steps.js';
import { invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import type { Feature, Position } from './features.js';

/** An entity takes as much memory as about this many of its values. */
const ENTITY_COST = 12;
const FROZEN = 1;
const MAX_VALUES = 50_000_000;

export class Entity {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** A polyline's vertices, or a block's entities. */
  readonly children: Entity[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
  ) {}

  text(code: number): string | undefined {
    return this.values[this.codes.indexOf(code)];
  }

  number(code: number, absent = 0): number {
    const index = this.codes.indexOf(code);
    return index < 0 ? absent : this.numberAt(index);
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((found, index) => (found === code ? [this.numberAt(index)] : []));
  }

  numberAt(index: number): number {
    const number = parseTypedNumber(this.values[index]);
    if (!Number.isNaN(number)) return number;
    throw invalid(`The entity at line ${this.line} has ${excerpt(this.values[index])} where a number belongs.`);
  }

  /** The runs of values that each start with this code, up to the first of the `stops` among them. */
  split(code: number, stops: readonly number[] = []): Entity[] {
    const parts: Entity[] = [];
    for (const [index, found] of this.codes.entries()) {
      if (parts.length > 0 && stops.includes(found)) break;
      if (found === code) parts.push(new Entity(this.type, this.line));
      parts.at(-1)?.codes.push(found);
      parts.at(-1)?.values.push(this.values[index]);
    }
    return parts;
  }

  /** The point whose x has this code. */
  point(code: number): number[] {
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }
}

export interface Drawing {
  entities: Entity[];
  /** By their names in upper case. */
  blocks: Map<string, Entity>;
  /** The value of $INSUNITS. */
  units: number;
  /** The layers that are frozen or switched off. */
  hiddenLayers: string[];
  /** Whether any block is shown only within a boundary, as by XCLIP. */
  hasClips: boolean;
}

function* forEachValue(text: string, onValue: (code: number, value: string, line: number) => void): Steps<void> {
  let code: number | undefined;
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const value = text.slice(start, end).trim();
    start = end + 1;
    if (isPause(line)) yield;
    if (code !== undefined) {
      onValue(code, value, line);
      if (code === 0 && value.toUpperCase() === 'EOF') return;
      code = undefined;
    } else if (/^-?\d+$/.test(value)) code = Number(value);
    else if (value !== '') throw invalid(`Line ${line}: ${excerpt(value)} is not a DXF group code.`);
  }
}

/** Counts the values before any is kept. Each takes three characters at least, so a short text needs no counting. */
function* checkBulk(text: string): Steps<void> {
  if ((text.length / 3) * ENTITY_COST <= MAX_VALUES) return;
  let cost = 0;
  yield* forEachValue(text, (code) => {
    cost += code === 0 ? ENTITY_COST : 1;
    if (cost <= MAX_VALUES) return;
    throw new SightlineError('LIMIT_EXCEEDED', 'The drawing has over 50 million values. Save only the layers needed.');
  });
}

function* entitiesOf(text: string): Steps<Entity[]> {
  yield* checkBulk(text);
  const entities: Entity[] = [];
  yield* forEachValue(text, (code, value, line) => {
    if (code === 0) entities.push(new Entity(value.toUpperCase(), line));
    else {
      entities.at(-1)?.codes.push(code);
      entities.at(-1)?.values.push(value);
    }
  });
  const last = entities.pop()?.type;
  if (last !== 'EOF' && last !== 'ENDSEC') throw invalid('The drawing is cut short.');
  return entities;
}

export function* readDrawing(text: string): Steps<Drawing> {
  const drawing: Drawing = { entities: [], blocks: new Map(), units: 0, hiddenLayers: [], hasClips: false };
  let list: Entity[] | undefined;
  for (const entity of yield* entitiesOf(text)) {
    if (entity.type === 'SECTION') {
      list = entity.text(2)?.toUpperCase() === 'ENTITIES' ? drawing.entities : undefined;
      const units = entity.values.indexOf('$INSUNITS');
      if (units >= 0) drawing.units = Number(entity.values[units + 1]);
    } else if (entity.type === 'BLOCK') {
      drawing.blocks.set(entity.text(2)?.toUpperCase() ?? '', entity);
      list = entity.children;
    } else if (entity.type === 'ENDBLK' || entity.type === 'ENDSEC') list = undefined;
    else if (entity.type === 'SPATIAL_FILTER') drawing.hasClips = true;
    else if (entity.type === 'LAYER') {
      if (Number(entity.text(70)) & FROZEN || Number(entity.text(62)) < 0)
        drawing.hiddenLayers.push(entity.text(2) ?? '');
    } else if (entity.type === 'VERTEX') list?.at(-1)?.children.push(entity);
    else list?.push(entity);
  }
  return drawing;
}

/** The points along an entity. */
export interface Shape {
  type: Feature['type'];
  path: Position[];
  holes?: Position[][];
  /** True when the points are in the entity's own plane, and not yet in the drawing's coordinates. */
  planar?: boolean;
}
