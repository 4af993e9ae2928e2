// Carries the radial order across holes and bays, which the paper's meshes do not have.
//
//   eye ====exit     entry======exit   entry=====     One sight line, over ground (=) and gaps. A sweep by direction
//               `---^               `-^               links each exit to the entry that follows it.
import { Face } from './face.js';
import type { Quarter, TinView } from './view.js';

/** Where sight lines go on after a gap: triangle, from and to, over and over, in order of direction. */
export type Reentries = number[];

/** The key for sight lines that start over a gap. */
export const FROM_OBSERVER = -1;

interface BoundaryEdge {
  edge: number;
  /** True where sight lines enter the mesh, and false where they leave it. */
  entry: boolean;
  from: number;
  to: number;
  reentries: Reentries;
}

function findBoundaryEdges(view: TinView, face: Face): BoundaryEdge[] {
  const sides: BoundaryEdge[] = [];
  for (const edge of view.border) {
    const k = edge % 3;
    face.load((edge - k) / 3);
    for (const chain of [face.near, face.far]) {
      const [from, to] = [Math.max(face.from[k], -1), Math.min(face.to[k], 1)];
      if (from >= to) continue;
      for (let i = 0; i < chain.count; i++) {
        if (chain.edges[i] === k) sides.push({ edge, entry: chain === face.near, from, to, reentries: [] });
      }
    }
  }
  return sides;
}

/** Adds a boundary edge to a list that is in order of distance. */
function insertByDistance(list: BoundaryEdge[], side: BoundaryEdge, face: Face): void {
  const point = new Float64Array(3);
  const distance = ({ edge }: BoundaryEdge, t: number): number => {
    face.load(Math.floor(edge / 3));
    face.pointOn(edge % 3, t, point, 0);
    return point[0];
  };
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const t = (side.from + Math.min(side.to, list[middle].to)) / 2;
    if (distance(list[middle], t) < distance(side, t)) low = middle + 1;
    else high = middle;
  }
  list.splice(low, 0, side);
}

function addReentry(reentries: Reentries, { edge }: BoundaryEdge, from: number, to: number): void {
  const triangle = Math.floor(edge / 3);
  const end = reentries.length;
  if (end > 0 && reentries[end - 3] === triangle && reentries[end - 1] === from) reentries[end - 1] = to;
  else reentries.push(triangle, from, to);
}

/**
 * The re-entries beyond each border edge in one quarter. Along a sight line exits and entries alternate, so they are
 * paired by rank. An exit is never compared with an entry: at a crack or a T-junction the two coincide.
 */
export function bridgeGaps(view: TinView, quarter: Quarter): Map<number, Reentries> {
  const face = new Face(view, quarter);
  const sides = findBoundaryEdges(view, face);
  if (!sides.some((side) => side.entry)) return new Map();
  const starting = sides.toSorted((a, b) => a.from - b.from);
  const ending = sides.toSorted((a, b) => a.to - b.to);
  const exits: BoundaryEdge[] = [];
  const entries: BoundaryEdge[] = [];
  const first: Reentries = [];
  for (let started = 0, ended = 0, t = starting[0].from; ; ) {
    // Drop the edges that end in this direction, and insert those that start in it.
    for (; ending[ended]?.to === t; ended++) {
      const list = ending[ended].entry ? entries : exits;
      list.splice(list.indexOf(ending[ended]), 1);
    }
    if (ended === ending.length) break;
    for (; starting[started]?.from === t; started++) {
      insertByDistance(starting[started].entry ? entries : exits, starting[started], face);
    }
    const next = Math.min(starting[started]?.from ?? Infinity, ending[ended].to);
    // There is one more exit than entries where the sight line starts on the mesh.
    const lead = exits.length - entries.length - 1;
    for (let i = 0; i < entries.length; i++)
      addReentry(i + lead < 0 ? first : exits[i + lead].reentries, entries[i], t, next);
    t = next;
  }
  return new Map([[FROM_OBSERVER, first], ...sides.map(({ edge, reentries }) => [edge, reentries] as const)]);
}
