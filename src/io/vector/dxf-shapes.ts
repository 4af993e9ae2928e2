// The points along each kind of DXF entity.
import { bulged, RADIANS, splinePoints, sweep } from './dxf-curves.js';
import type { Entity, Shape } from './dxf-entities.js';
import { hatch } from './dxf-hatch.js';
import type { Position } from './features.js';

const [CLOSED, POLYLINE_3D, MESH, POLYFACE] = [1, 8, 16, 64];
const [SPLINE_FRAME, MESH_VERTEX] = [16, 64];

export const cross = (a: Position, b: Position): number[] => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const normalOf = (entity: Entity): number[] => [entity.number(210), entity.number(220), entity.number(230, 1)];

function arc(entity: Entity): Shape[] {
  const radius = entity.number(40);
  const axes = [
    [radius, 0, 0],
    [0, radius, 0],
  ];
  const path = sweep(entity.point(10), axes, entity.number(50) * RADIANS, entity.number(51) * RADIANS);
  return [{ type: 'line', path, planar: true }];
}

function ellipse(entity: Entity): Shape[] {
  const major = entity.point(11);
  const minor = cross(normalOf(entity), major).map((value) => value * entity.number(40, 1));
  return [{ type: 'line', path: sweep(entity.point(10), [major, minor], entity.number(41), entity.number(42)) }];
}

function lightPolyline(entity: Entity): Shape[] {
  const vertices: number[][] = [];
  const z = entity.number(38);
  for (const [index, code] of entity.codes.entries()) {
    if (code === 10) vertices.push([entity.numberAt(index), Number.NaN, z, 0]);
    const slot = code === 20 ? 1 : code === 42 ? 3 : 0;
    if (slot > 0 && vertices.length > 0) vertices[vertices.length - 1][slot] = entity.numberAt(index);
  }
  return [{ type: 'line', path: bulged(vertices, (entity.number(70) & CLOSED) !== 0), planar: true }];
}

function polyline(entity: Entity): Shape[] | undefined {
  const flags = entity.number(70);
  if (flags & MESH) return undefined;
  if (flags & POLYFACE) {
    const corners = entity.children.filter((vertex) => vertex.number(70) & MESH_VERTEX);
    return entity.children
      .filter((vertex) => !(vertex.number(70) & MESH_VERTEX))
      .map((face) => {
        const numbers = [71, 72, 73, 74].map((code) => Math.abs(face.number(code))).filter(Boolean);
        return { type: 'polygon', path: numbers.map((number) => corners[number - 1]?.point(10) ?? []) };
      });
  }
  const planar = !(flags & POLYLINE_3D);
  const vertices = entity.children
    .filter((vertex) => !(vertex.number(70) & SPLINE_FRAME))
    .map((at) => [at.number(10), at.number(20), at.number(30) || (planar ? entity.number(30) : 0), at.number(42)]);
  return [{ type: 'line', path: bulged(vertices, (flags & CLOSED) !== 0), planar }];
}

function spline(entity: Entity): Shape[] | undefined {
  const path = splinePoints(entity, entity.number(71, 3), entity.numbers(41));
  return path && [{ type: 'line', path }];
}

function face(entity: Entity): Shape[] {
  const path = [10, 11, 12, 13].filter((code) => entity.text(code) !== undefined).map((code) => entity.point(code));
  return [{ type: 'polygon', path: String(path[3]) === String(path[2]) ? path.slice(0, 3) : path }];
}

const SHAPES: Readonly<Record<string, (entity: Entity) => Shape[] | undefined>> = {
  POINT: (entity) => [{ type: 'point', path: [entity.point(10)] }],
  LINE: (entity) => [{ type: 'line', path: [entity.point(10), entity.point(11)] }],
  LWPOLYLINE: lightPolyline,
  POLYLINE: polyline,
  ARC: arc,
  CIRCLE: arc,
  ELLIPSE: ellipse,
  SPLINE: spline,
  '3DFACE': face,
  HATCH: hatch,
};

/** Undefined for an entity that is not read. */
export function traceEntity(entity: Entity): Shape[] | undefined {
  return Object.hasOwn(SHAPES, entity.type) ? SHAPES[entity.type](entity) : undefined;
}
