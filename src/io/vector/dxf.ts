// The model space of a DXF drawing, with its blocks put in place.
import { decodeText } from '../text/decode.js';
import { decoderFor } from './code-pages.js';
import { type Drawing, type Entity, readDrawing } from './dxf-entities.js';
import { cross, normalOf, type Shape, shapesOf } from './dxf-shapes.js';
import { checkNesting, checkVertexCount, type Feature, featureOf, type Parsed, type Position } from './features.js';

type Placement = (point: Position) => Position;

/** Lettering and the like, which nobody expects to block sight. */
const NOTES = /^(?:M?TEXT|ATTRIB|ATTDEF|SEQEND|(?:ARC_)?DIMENSION|(?:M|MULTI)?LEADER|TOLERANCE|VIEWPORT|XLINE|RAY)$/;
const UNITS: Readonly<Record<number, string>> = { 1: 'inches', 2: 'feet', 4: 'millimetres', 5: 'centimetres' };
/** An entity takes as much memory as about this many vertices. */
const ENTITY_COST = 8;
const HEAD_BYTES = 4096;

const unit = (vector: Position): number[] => vector.map((value) => value / Math.hypot(...vector));

/** From an entity's own plane to the space round it, by DXF's "arbitrary axis algorithm". Mirrored arcs need it. */
function planeOf(entity: Entity): Placement {
  const z = unit(normalOf(entity));
  if (z[2] === 1) return (point) => point;
  const x = unit(cross(Math.max(Math.abs(z[0]), Math.abs(z[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  const y = cross(z, x);
  return (point) => z.map((_, i) => point[0] * x[i] + point[1] * y[i] + point[2] * z[i]);
}

/** Where an insert puts the points of its block, for each copy of its array. */
function* placementsOf(insert: Entity, block: Entity): Generator<Placement> {
  const [base, origin, plane] = [block.point(10), insert.point(10), planeOf(insert)];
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
function costOf(entities: readonly Entity[], drawing: Drawing, known: Map<Entity, number>, depth = 0): number {
  checkNesting(depth);
  let cost = 0;
  for (const entity of entities) {
    const block = blockOf(entity, drawing);
    if (block && !known.has(block)) known.set(block, ENTITY_COST + costOf(block.children, drawing, known, depth + 1));
    if (block) cost += (known.get(block) ?? 0) * Math.max(entity.number(70), 1) * Math.max(entity.number(71), 1);
    else cost += (shapesOf(entity) ?? []).reduce((sum, { path }) => sum + path.length, ENTITY_COST);
    checkVertexCount(cost);
  }
  return cost;
}

function blockOf(entity: Entity, { blocks }: Drawing): Entity | undefined {
  return entity.type === 'INSERT' ? blocks.get(entity.text(2)?.toUpperCase() ?? '') : undefined;
}

function layerOf(entity: Entity, inherited: string): string {
  const name = entity.text(8) ?? '0';
  if (name === '0') return inherited;
  return name.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Drawings are UTF-8 from AutoCAD 2007 (AC1021) on, whatever code page they name. */
function textOf(bytes: Uint8Array): string {
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const setting = (name: string): string => new RegExp(`\\$${name}\\s+\\d\\s+(\\w+)`).exec(head)?.[1] ?? '';
  const decode = setting('ACADVER') < 'AC1021' && !bytes.includes(0) ? decoderFor(setting('DWGCODEPAGE')) : undefined;
  return decode && decode !== decodeText ? decode(bytes).replace(/\r\n?/g, '\n') : decodeText(bytes);
}

export function parseDxf(bytes: Uint8Array): Parsed {
  const drawing = readDrawing(textOf(bytes));
  const inModelSpace = drawing.entities.filter((entity) => entity.number(67) !== 1);
  costOf(inModelSpace, drawing, new Map());
  const features: Feature[] = [];
  const skipped: Parsed['skipped'] = [];
  const add = (entity: Entity, place: Placement, inherited: string, record: number): void => {
    const layer = layerOf(entity, inherited);
    const block = blockOf(entity, drawing);
    if (block) {
      for (const inner of placementsOf(entity, block)) {
        for (const child of block.children) add(child, (point) => place(inner(point)), layer, record);
      }
      return;
    }
    const shapes: Shape[] | undefined = shapesOf(entity);
    if (!shapes && !NOTES.test(entity.type)) skipped.push({ what: entity.type, layer });
    for (const { type, path, planar } of shapes ?? []) {
      const placed = (planar ? path.map(planeOf(entity)) : path).map(place);
      features.push(...featureOf(type, [placed], { properties: {}, layer, record }));
    }
  };
  for (const [index, entity] of inModelSpace.entries()) add(entity, (point) => point, '0', index + 1);
  return { features, skipped, drawingUnit: UNITS[drawing.units] };
}
