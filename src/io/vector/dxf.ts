// The model space of a DXF drawing, with its blocks put in place.

import { isPause, runAsync, type Steps } from '../../core/steps.js';
import type { XyUnit } from '../../polygon/options.js';
import { type ByteSource, readAll } from '../bytes/byte-source.js';
import { decodeText, type TextOptions } from '../text/decode.js';
import { type ReadContext, readPrj } from '../text/read-text.js';
import { findDecoder } from './code-pages.js';
import { type Drawing, type Entity, readDrawing } from './dxf-entities.js';
import { cross, normalOf, traceEntity } from './dxf-shapes.js';
import { buildFeature, checkNesting, checkVertexCount, type Feature, type Parsed, type Position } from './features.js';

type Placement = (point: Position) => Position;

/** Lettering and the like, which nobody expects to block sight. */
const NOTES = /^(?:M?TEXT|ATTRIB|ATTDEF|SEQEND|(?:ARC_)?DIMENSION|(?:M|MULTI)?LEADER|TOLERANCE|VIEWPORT)$/;
/** By the value of $INSUNITS. 0 states none. */
const UNITS: Readonly<Record<number, XyUnit>> = {
  1: 'in',
  2: 'ft',
  3: 'mi',
  4: 'mm',
  5: 'cm',
  6: 'm',
  7: 'km',
  10: 'yd',
  14: 'dm',
  21: 'us-ft',
};
const HIDDEN_LAYERS = 'these layers are frozen or off in the drawing, and are read all the same';
const WIDE_LAYERS = 'polylines on these layers have a width, and only their centre lines are read';
/** A block's flag. */
const EXTERNAL = 4;
/** An entity takes as much memory as about this many vertices. */
const ENTITY_COST = 8;
const HEAD_BYTES = 4096;

const normalize = (vector: Position): number[] => vector.map((value) => value / Math.hypot(...vector));

/** From an entity's own plane to the space round it, by DXF's "arbitrary axis algorithm". Mirrored arcs need it. */
function findPlane(entity: Entity): Placement {
  const z = normalize(normalOf(entity));
  if (z[2] === 1) return (point) => point;
  const x = normalize(cross(Math.max(Math.abs(z[0]), Math.abs(z[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  const y = cross(z, x);
  return (point) => z.map((_, i) => point[0] * x[i] + point[1] * y[i] + point[2] * z[i]);
}

/** Where an insert puts the points of its block, for each copy of its array. */
function* listPlacements(insert: Entity, block: Entity): Generator<Placement> {
  const [base, origin, plane] = [block.point(10), insert.point(10), findPlane(insert)];
  const scale = [41, 42, 43].map((code) => insert.number(code, 1));
  const degrees = insert.number(50);
  const [cos, sin] = [Math.cos, Math.sin]
    .map((of) => of((degrees * Math.PI) / 180))
    .map((value) => (degrees % 90 === 0 ? Math.round(value) : value));
  const [columns, rows] = [70, 71].map((code) => Math.max(insert.number(code), 1));
  for (let copy = 0; copy < columns * rows; copy++) {
    const shift = [(copy % columns) * insert.number(44), Math.floor(copy / columns) * insert.number(45), 0];
    yield (point) => {
      const [x, y, z] = point.map((value, i) => (value - base[i]) * scale[i] + shift[i]);
      return plane([origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos, origin[2] + z]);
    };
  }
}

/** Counts what the blocks will unfold to before any is built, as a few nested arrays can stand for billions. */
function* countVertices(
  entities: readonly Entity[],
  drawing: Drawing,
  known: Map<Entity, number>,
  depth = 0,
): Steps<number> {
  checkNesting(depth);
  let cost = 0;
  for (const [index, entity] of entities.entries()) {
    if (isPause(index)) yield;
    const block = findBlock(entity, drawing);
    if (block && !known.has(block))
      known.set(block, ENTITY_COST + (yield* countVertices(block.children, drawing, known, depth + 1)));
    if (block) cost += (known.get(block) ?? 0) * Math.max(entity.number(70), 1) * Math.max(entity.number(71), 1);
    else
      cost += (traceEntity(entity) ?? []).reduce(
        (sum, { path, holes = [] }) => sum + path.length + holes.flat().length,
        ENTITY_COST,
      );
    checkVertexCount(cost);
  }
  return cost;
}

function findBlock(entity: Entity, { blocks }: Drawing): Entity | undefined {
  return entity.type === 'INSERT' ? blocks.get(entity.text(2)?.toUpperCase() ?? '') : undefined;
}

function findLayer(entity: Entity, inherited: string): string {
  const name = entity.text(8) ?? '0';
  return name === '0' ? inherited : unescapeName(name);
}

function unescapeName(name: string): string {
  return name.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Drawings are UTF-8 from AutoCAD 2007 (AC1021) on, whatever code page they name. */
function decodeDrawing(bytes: Uint8Array, options: TextOptions): string {
  if (options.encoding) return decodeText(bytes, options);
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const setting = (name: string): string => new RegExp(`\\$${name}\\s+\\d\\s+(\\w+)`).exec(head)?.[1] ?? '';
  const decode = setting('ACADVER') < 'AC1021' && !bytes.includes(0) ? findDecoder(setting('DWGCODEPAGE')) : undefined;
  return decode && decode !== decodeText ? decode(bytes).replace(/\r\n?/g, '\n') : decodeText(bytes, options);
}

/** A polyline's width is one value for the whole, or a start and an end for each stretch. */
function hasWidth(entity: Entity): boolean {
  if (!entity.type.endsWith('POLYLINE')) return false;
  return [entity, ...entity.children].some((part) => [40, 41, 43].some((code) => part.numbers(code).some(Boolean)));
}

function describeDoubts({ units, hasClips }: Drawing): string | undefined {
  const doubts = [
    units && !UNITS[units] && `Its unit, $INSUNITS ${units}, is not one that Sightline knows.`,
    hasClips && 'Some blocks are clipped (XCLIP), and are read whole. If that matters, explode and trim them.',
  ];
  return doubts.filter(Boolean).join(' ') || undefined;
}

function* parseDxf(bytes: Uint8Array, options: TextOptions): Steps<Parsed> {
  const drawing = yield* readDrawing(decodeDrawing(bytes, options));
  const inModelSpace = drawing.entities.filter((entity) => entity.number(67) !== 1);
  yield* countVertices(inModelSpace, drawing, new Map());
  const features: Feature[] = [];
  const skipped: NonNullable<Parsed['skipped']> = [];
  const wideLayers = new Set<string>();
  function* add(entity: Entity, place: Placement, inherited: string, record: number): Steps<void> {
    const layer = findLayer(entity, inherited);
    const block = findBlock(entity, drawing);
    if (NOTES.test(entity.type)) return;
    // The states of a dynamic block that are not in use are invisible entities.
    if (entity.number(60) === 1) return void skipped.push({ what: `invisible ${entity.type}`, layer });
    if (block && block.number(70) & EXTERNAL && block.children.length === 0) {
      skipped.push({ what: `unbound xref ${entity.text(2)}`, layer });
    }
    if (block) {
      for (const inner of listPlacements(entity, block)) {
        for (const child of block.children) yield* add(child, (point) => place(inner(point)), layer, record);
      }
      return;
    }
    const shapes = traceEntity(entity);
    if (!shapes) skipped.push({ what: entity.type, layer });
    else if (hasWidth(entity)) wideLayers.add(layer);
    for (const { type, path, holes = [], planar } of shapes ?? []) {
      const placed = [path, ...holes].map((ring) => (planar ? ring.map(findPlane(entity)) : ring).map(place));
      features.push(...buildFeature(type, placed, { properties: {}, layer, record }));
      if (features.length % 64 === 0) yield;
    }
  }
  for (const [index, entity] of inModelSpace.entries()) yield* add(entity, (point) => point, '0', index + 1);
  const hidden = new Set(drawing.hiddenLayers.map((name) => unescapeName(name).toLowerCase()));
  const layerDoubts = [...new Set(features.map(({ layer = '' }) => layer))].flatMap((layer) => [
    ...(hidden.has(layer.toLowerCase()) ? [{ layer, what: HIDDEN_LAYERS }] : []),
    ...(wideLayers.has(layer) ? [{ layer, what: WIDE_LAYERS }] : []),
  ]);
  return { features, skipped, xyUnit: UNITS[drawing.units], doubt: describeDoubts(drawing), layerDoubts };
}

export async function readDxf(source: ByteSource, context: ReadContext): Promise<Parsed> {
  const parsed = await runAsync(parseDxf(await readAll(source), context), context);
  return { ...parsed, crs: await readPrj(source) };
}
