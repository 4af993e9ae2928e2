// REDBLUE, section 3.1 of the paper: hands the dual half-lines to a general counter of segment crossings.
import type { Ground } from '../ground.js';
import { type Counts, countsAcross } from './counts.js';
import { sweepBelow } from './plane-sweep.js';
import { countCrossings, type Segments } from './segment-tree.js';
import { overlaps, type Side } from './side.js';

/**
 * Makes a cut at each finite endpoint, in order of x, and one at each infinity. Gives the owner of each cut: p for a
 * red, and −q for a blue.
 */
function cutAtEndpoints(ground: Ground, [red, blue]: Side[], [reds, blues]: Segments[]): number[] {
  const owners = [0];
  for (let r = 1, b = blue.size - 1; r < red.size || b > 0; ) {
    if (b === 0 || (r < red.size && overlaps(ground, red, red.order[r], blue, blue.order[b]))) {
      const p = red.order[r++];
      reds.ends[2 * p] = owners.push(p) - 1;
      reds.places[2 * p] = red.first[p];
    } else {
      const q = blue.order[b--];
      blues.ends[2 * q + 1] = owners.push(-q) - 1;
      blues.places[2 * q + 1] = blue.first[q];
    }
  }
  for (let p = 0; p < red.size; p++) reds.ends[2 * p + 1] = owners.length;
  blues.ends[1] = owners.length;
  return owners;
}

export function countByRedBlue(ground: Ground, red: Side, blue: Side, counts: Counts): void {
  // The tree needs each endpoint's place among the other colour, which a first sweep gives.
  sweepBelow(ground, red, blue);
  sweepBelow(ground, blue, red);
  const sides = [red, blue];
  const colours = sides.map(({ size }) => ({
    ends: new Int32Array(2 * size),
    places: new Int32Array(2 * size),
    crossings: new Uint32Array(size),
  }));
  const owners = cutAtEndpoints(ground, sides, colours);
  const lastCut = owners.length;
  // Red is above blue until they cross, at the slope from one vertex to the other. A cut lies a hair inside its
  // half-line where grazing blocks, and a hair outside where it does not.
  const isRedAbove = (p: number, q: number, cut: number): boolean => {
    if (cut === 0 || cut === lastCut) return cut === 0;
    const owner = owners[cut];
    const from = owner > 0 ? red.vertices[owner] : blue.critical[-owner];
    const to = owner > 0 ? red.critical[owner] : blue.vertices[-owner];
    const turn = ground.cross(from, to, red.vertices[p], blue.vertices[q]);
    return turn === 0 ? owner > 0 === ground.grazingVisible : turn > 0;
  };
  countCrossings({ colours, lastCut, isRedAbove });
  for (const [colour, side] of sides.entries()) {
    const own = countsAcross(counts, side);
    for (let p = 0; p < side.size; p++) own[side.vertices[p]] += colours[colour].crossings[p];
  }
}
