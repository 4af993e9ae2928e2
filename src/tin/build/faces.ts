// Checks that a mesh is a height field, and links its faces.

import { option, SightlineError } from '../../core/errors.js';
import { nextEdge } from '../../core/geometry/half-edges.js';
import { orient } from '../../core/geometry/predicates.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import type { Steps } from '../../core/steps.js';
import { formatCount, formatPoint } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { cornersOf, type Mesh } from '../tin.js';
import { createSlots, findDuplicates, hashWord } from './hashing.js';
import { findOverlap } from './overlap.js';

/** Files round their coordinates, which flips slivers and lets edges overlap by about this many units. */
const ROUNDING = 1e-3;
/** On a small mesh, or one in degrees, the allowance is this fraction of its size instead. */
const ROUNDING_FRACTION = 1e-5;

type Faces = Omit<Mesh, 'twinEdges'>;

function refusal(given: Faces, face: number, name: string, fault: string): SightlineError {
  const [ax, ay, bx, by, cx, cy] = cornersOf(given, face);
  return new SightlineError(
    'INVALID_INPUT',
    `The mesh is not a height field: ${name}, near ${formatPoint([(ax + bx + cx) / 3, (ay + by + cy) / 3])}, ` +
      `${fault}. To make a surface from its highest points, build a TIN from it with ${option('pointsOnly')}.`,
  );
}

/** Copies the mesh, with equal vertices made one. */
function weld(xyz: ArrayLike<number>, corners: ArrayLike<number>): Faces {
  const vertices = new Float64Array(sharedBuffer(8 * xyz.length));
  vertices.set(xyz);
  const twins = findDuplicates(vertices, 3);
  const triangles = new Uint32Array(corners.length);
  for (let i = 0; i < corners.length; i++) {
    if (!Number.isInteger(corners[i]) || corners[i] < 0 || corners[i] >= twins.length) {
      const cause = `Face ${Math.floor(i / 3) + 1} names vertex ${corners[i]}`;
      throw new SightlineError('INVALID_INPUT', `${cause}, but they run from 0 to ${twins.length - 1}. Correct it.`);
    }
    triangles[i] = twins[corners[i]];
  }
  return { vertices, triangles };
}

/** Each face's width in plan, which is negative if it runs clockwise, and the allowance for rounding. */
function measureWidths(given: Faces): { widths: Float64Array; slack: number } {
  const widths = new Float64Array(given.triangles.length / 3);
  const [x, y] = cornersOf(given, 0);
  let size = 0;
  for (let face = 0; face < widths.length; face++) {
    const [ax, ay, bx, by, cx, cy] = cornersOf(given, face);
    const longest = Math.max(
      (bx - ax) ** 2 + (by - ay) ** 2,
      (cx - bx) ** 2 + (cy - by) ** 2,
      (ax - cx) ** 2 + (ay - cy) ** 2,
    );
    widths[face] = orient(ax, ay, bx, by, cx, cy) / Math.sqrt(longest) || 0;
    size = Math.max(size, Math.sqrt(longest), Math.abs(ax - x), Math.abs(ay - y));
  }
  return { widths, slack: Math.min(ROUNDING, ROUNDING_FRACTION * size) };
}

/** Whether a face with no area in plan has some when seen from the side. */
function isWall({ vertices, triangles }: Faces, face: number): boolean {
  const [a, b, c] = [0, 1, 2].map((k) => 3 * triangles[3 * face + k]);
  return [0, 1].some((axis) => {
    const [p, q, r] = [vertices[a + axis], vertices[b + axis], vertices[c + axis]];
    const area = orient(p, vertices[a + 2], q, vertices[b + 2], r, vertices[c + 2]);
    return Math.abs(area) > ROUNDING * (Math.max(p, q, r) - Math.min(p, q, r));
  });
}

/** Gathers counter-clockwise faces. In a height field no two of them then have the same edge in the same direction. */
class Linker {
  count = 0;
  readonly triangles: Uint32Array;
  readonly twinEdges: Int32Array;
  private readonly slots: Int32Array;

  constructor(faces: number) {
    this.triangles = new Uint32Array(sharedBuffer(12 * faces));
    this.twinEdges = new Int32Array(sharedBuffer(12 * faces)).fill(-1);
    this.slots = createSlots(3 * faces);
  }

  /** Adds a face, unless one has an edge of it already: that one's number is then the result, and otherwise -1. */
  add(a: number, b: number, c: number): number {
    const { slots, triangles, twinEdges } = this;
    const taken = Math.max(slots[this.slotOf(a, b)], slots[this.slotOf(b, c)], slots[this.slotOf(c, a)]);
    if (taken >= 0) return Math.floor(taken / 3);
    const first = 3 * this.count++;
    triangles[first] = a;
    triangles[first + 1] = b;
    triangles[first + 2] = c;
    for (let edge = first; edge < first + 3; edge++) {
      slots[this.slotOf(triangles[edge], triangles[nextEdge(edge)])] = edge;
      const twin = slots[this.slotOf(triangles[nextEdge(edge)], triangles[edge])];
      if (twin < 0) continue;
      twinEdges[edge] = twin;
      twinEdges[twin] = edge;
    }
    return -1;
  }

  private slotOf(from: number, to: number): number {
    const { slots, triangles } = this;
    let slot = hashWord(hashWord(0, from), to) & (slots.length - 1);
    while (slots[slot] >= 0 && (triangles[slots[slot]] !== from || triangles[nextEdge(slots[slot])] !== to)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}

/** Faces that have no area, that repeat another, or that rounding has flipped are left out. */
export function* linkFaces(
  xyz: ArrayLike<number>,
  corners: ArrayLike<number>,
  warn: WarningHandler,
  faceNumbers?: ArrayLike<number>,
): Steps<Mesh> {
  const given = weld(xyz, corners);
  const nameOf = (face: number): string => `face ${faceNumbers?.[face] ?? face + 1}`;
  const refuse = (face: number, fault: string): SightlineError => refusal(given, face, nameOf(face), fault);
  yield 0.1;
  const { widths, slack } = measureWidths(given);
  const winding = Math.sign(widths.reduce((sum, width) => sum + Math.sign(width), 0));

  // Add each face counter-clockwise. One that shares a directed edge with another repeats it or folds over it.
  const linker = new Linker(widths.length);
  const sources = new Uint32Array(widths.length);
  for (let face = 0; face < widths.length; face++) {
    if (face % 65_536 === 0) yield 0.2 + (0.6 * face) / widths.length;
    const width = widths[face];
    if (width === 0 && isWall(given, face)) throw refuse(face, 'is vertical');
    if (width === 0 || (width * winding < 0 && Math.abs(width) < slack)) continue;
    const a = given.triangles[3 * face];
    const b = given.triangles[3 * face + (width > 0 ? 1 : 2)];
    const c = given.triangles[3 * face + (width > 0 ? 2 : 1)];
    sources[linker.count] = face;
    const duplicate = linker.add(a, b, c);
    if (duplicate < 0 || Math.abs(width) < slack) continue;
    const repeats = linker.triangles
      .subarray(3 * duplicate, 3 * duplicate + 3)
      .every((v) => v === a || v === b || v === c);
    if (!repeats) throw refuse(face, `folds over ${nameOf(sources[duplicate])}`);
  }
  if (linker.count === 0) {
    throw new SightlineError('INVALID_INPUT', `No face has any area. Read it with ${option('pointsOnly')}.`);
  }
  const [triangles, twinEdges] = [linker.triangles, linker.twinEdges];
  const end = 3 * linker.count;
  const mesh = { ...given, triangles: triangles.subarray(0, end), twinEdges: twinEdges.subarray(0, end) };

  // Look for a second layer, which shares no edge with the first.
  yield 0.8;
  const overlap = findOverlap(mesh, slack);
  if (overlap) throw refuse(sources[overlap[0]], `lies over or under ${nameOf(sources[overlap[1]])}`);
  const dropped = widths.length - linker.count;
  if (dropped > 0)
    warn(`Faces that have no area or repeat another are left out: ${formatCount(dropped)}.`, 'REPAIRED_INPUT');
  return mesh;
}
