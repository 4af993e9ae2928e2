// The five phases of Shoja and Ghodsi, "GPU-Based Parallel Algorithm for Computing Point Visibility Inside Simple
// Polygons", with one edge to an invocation. Chains, positions and halves are those of src/polygon/merge-chains.ts.
//
// Where the paper passes blockers between two chains, this looks for the directions in which the nearer of them
// changes. Two chains that do not cross change places at most twice, as "even, odd, even, odd" would need them to
// cross. So those two cuts say all that a merge does, and the cuts of all merges so far are a search tree for the
// edge that a chain shows in any direction.
import { Transition } from '../polygon/outline.js';
import { PREDICATES } from './predicates.wgsl.js';

export const WORKGROUP_SIZE = 128;
/** How many items an invocation takes in each level of a reduction or a prefix sum. */
export const FAN = 16;
/** The bits of a result below its transition. */
export const VERTEX_BITS = 28;

export const SHADER: string = /* wgsl */ `
struct Job {
  // The invocations that have work.
  count: i32,
  // A merge stage; or, for a level of a reduction, where its items start in \`levels\` and where they end.
  stage: i32,
  start: i32,
  end: i32,
  vertices: i32,
  edges: i32,
  step: i32,
  // For an observer on the border the chain's first vertex, else -1.
  first: i32,
  fromHalf: i32,
  toHalf: i32,
}

struct Tally {
  exactTests: atomic<i32>,
  visibleEdges: atomic<i32>,
  first: atomic<i32>,
}

// Each is 0 for none, or else one more than a position or a chain's parity.
struct Merge {
  cuts: array<atomic<i32>, 2>,
  opener: atomic<i32>,
}

@group(0) @binding(0) var<uniform> job: Job;
// The vertex and the half at each position. The two after the last are the first and last directions seen.
@group(0) @binding(3) var<storage, read_write> chain: array<vec2i>;
// The positions between whose directions each edge shows.
@group(0) @binding(4) var<storage, read_write> spans: array<vec2i>;
// Each merge, under the position of the vertex that its two chains share.
@group(0) @binding(5) var<storage, read_write> merges: array<Merge>;
@group(0) @binding(6) var<storage, read_write> levels: array<i32>;
@group(0) @binding(7) var<storage, read_write> tally: Tally;
@group(0) @binding(8) var<storage, read_write> visible: array<i32>;

const NONE = -1;
const FAN = ${FAN};

${PREDICATES}

fn after(vertex: i32) -> i32 {
  return (vertex + job.step + job.vertices) % job.vertices;
}

// Positive if the direction of position a is further round than that of b.
fn compare(a: i32, b: i32) -> i32 {
  if (chain[a].y != chain[b].y) { return chain[a].y - chain[b].y; }
  return turn(chain[b].x, chain[a].x);
}

// Prefix sums: up the levels, and down again.

fn sumUp(group: i32) {
  var sum = 0;
  for (var at = job.start + FAN * group; at < min(job.start + FAN * (group + 1), job.end); at++) { sum += levels[at]; }
  levels[job.end + group] = sum;
}

fn sumDown(group: i32) {
  var sum = select(levels[job.end + group], 0, job.count == 1);
  for (var at = job.start + FAN * group; at < min(job.start + FAN * (group + 1), job.end); at++) {
    let item = levels[at];
    levels[at] = sum;
    sum += item;
  }
}

// Phase 1: the nearest edge across the ray due east is visible. Only edges that rise can be that one.

fn markCrossing(a: i32) {
  let b = after(a);
  let crosses = floats[a].y <= 0 && floats[b].y > 0 && turn(a, b) > 0;
  levels[a] = select(NONE, a, crosses);
}

fn keepNearest(group: i32) {
  var nearest = NONE;
  for (var at = job.start + FAN * group; at < min(job.start + FAN * (group + 1), job.end); at++) {
    let a = levels[at];
    if (a != NONE && (nearest == NONE || isNearer(vec4i(a, after(a), nearest, after(nearest))))) { nearest = a; }
  }
  levels[job.end + group] = nearest;
  if (job.count == 1) { atomicStore(&tally.first, nearest); }
}

// Phase 2: rotation, which also counts the half-turns up to each vertex.

fn vertexAt(position: i32) -> i32 {
  let first = select(job.first, atomicLoad(&tally.first), job.first == NONE);
  return (first + job.step * position + 2 * job.vertices) % job.vertices;
}

fn rotate(position: i32) {
  let a = vertexAt(position);
  chain[position].x = a;
  levels[position] = 0;
  if (position < job.edges && halfOf(a) != halfOf(after(a))) { levels[position] = turn(a, after(a)); }
}

fn unwind(position: i32) {
  let isInside = job.first == NONE;
  chain[position].y = levels[position] + select(job.fromHalf, -halfOf(vertexAt(0)), isInside);
  if (position > 0) { return; }
  chain[job.edges + 1] = vec2i(select(vertexAt(0), job.vertices + 1, isInside), job.fromHalf);
  chain[job.edges + 2] = vec2i(select(vertexAt(job.edges), job.vertices + 1, isInside), job.toHalf);
}

// Phase 3: each edge starts as a chain of its own, and chains are merged in pairs.

fn openSpan(edge: i32) {
  spans[edge] = vec2i(NONE);
  let way = compare(edge + 1, edge);
  if (way == 0) { return; }
  var span = select(vec2i(edge + 1, edge), vec2i(edge, edge + 1), way > 0);
  for (var end = 0; end < 2; end++) {
    let limit = job.edges + 1 + end;
    let inward = 1 - 2 * end;
    if (inward * compare(span[1 - end], limit) <= 0) { return; }
    if (inward * compare(span[end], limit) < 0) { span[end] = limit; }
  }
  spans[edge] = span;
}

// Whether an odd number of the cuts lie before the direction, or just beyond it if \`lean\` is 1.
fn crossesOnce(cuts: vec2i, direction: i32, lean: i32) -> bool {
  var crossed = false;
  for (var i = 0; i < 2; i++) {
    if (cuts[i] != NONE && compare(direction, cuts[i]) + lean > 0) { crossed = !crossed; }
  }
  return crossed;
}

fn cutsAt(joint: i32) -> vec2i {
  return vec2i(atomicLoad(&merges[joint].cuts[0]), atomicLoad(&merges[joint].cuts[1])) - 1;
}

// The parity of the chain that a merge keeps, just before a direction or just beyond it.
fn ownerAt(joint: i32, direction: i32, lean: i32) -> i32 {
  return i32(crossesOnce(cutsAt(joint), direction, lean) != (atomicLoad(&merges[joint].opener) == 2));
}

// The edge that a chain of this stage shows there, or NONE.
fn edgeAt(head: i32, direction: i32, lean: i32) -> i32 {
  var edge = head;
  for (var length = (1 << u32(job.stage)) >> 1u; length > 0; length >>= 1u) {
    if (edge + length < job.edges) { edge += length * ownerAt(edge + length, direction, lean); }
  }
  let isSeen = compare(direction, job.edges + 1 + lean) != 0;
  return select(NONE, edge, isSeen && crossesOnce(vec2i(edge, edge + 1), direction, lean));
}

// The parity of the chain that is in front there, or NONE.
fn nearerAt(joint: i32, direction: i32, lean: i32) -> i32 {
  var ends = vec4i(NONE);
  for (var parity = 0; parity < 2; parity++) {
    let edge = edgeAt(joint - ((1 - parity) << u32(job.stage)), direction, lean);
    if (edge == NONE) { continue; }
    let isBack = i32(compare(edge, edge + 1) > 0);
    ends[2 * parity] = chain[edge + isBack].x;
    ends[2 * parity + 1] = chain[edge + 1 - isBack].x;
  }
  if (ends.z == NONE) { return select(0, NONE, ends.x == NONE); }
  return i32(ends.x == NONE || !isNearer(ends));
}

fn jointOf(edge: i32) -> i32 {
  return ((edge >> u32(job.stage)) | 1) << u32(job.stage);
}

// The chains can change places only at a window or an end of one of them, so only the edges there have work.
fn findCuts(edge: i32) {
  let joint = jointOf(edge);
  if (joint >= job.edges || spans[edge].x == NONE) { return; }
  for (var end = 0; end < 2; end++) {
    let direction = spans[edge][end];
    let neighbour = 2 * direction - edge - 1;
    let isBeside = abs(neighbour - edge) == 1 && neighbour < job.edges && (neighbour ^ edge) >> u32(job.stage) == 0;
    if (isBeside && spans[neighbour][1 - end] == direction) { continue; }
    var owners = vec2i();
    for (var lean = 0; lean < 2; lean++) { owners[lean] = nearerAt(joint, direction, lean); }
    if (owners.x == NONE) {
      atomicMax(&merges[joint].opener, owners.y + 1);
    } else if (owners.y != NONE && owners.y != owners.x) {
      atomicMax(&merges[joint].cuts[owners.y], direction + 1);
    }
  }
}

fn applyCuts(edge: i32) {
  let joint = jointOf(edge);
  let span = spans[edge];
  if (joint >= job.edges || span.x == NONE) { return; }
  let parity = i32(edge >= joint);
  let cuts = cutsAt(joint);
  var kept = span;
  for (var owner = 0; owner < 2; owner++) {
    let cut = cuts[owner];
    if (cut != NONE && compare(cut, span.x) > 0 && compare(cut, span.y) < 0) { kept[i32(owner != parity)] = cut; }
  }
  if (all(kept == span) && ownerAt(joint, span.x, 1) != parity) { kept = vec2i(NONE); }
  spans[edge] = kept;
}

// Phase 4: compaction.

fn markVisible(edge: i32) {
  levels[edge] = i32(spans[edge].x != NONE);
}

fn compact(edge: i32) {
  let shows = i32(spans[edge].x != NONE);
  if (shows == 1) { visible[levels[edge]] = chain[edge].x; }
  if (edge == job.edges - 1) { atomicStore(&tally.visibleEdges, levels[edge] + shows); }
}

// Phase 5: refinement finds the windows between the visible edges, and the base of each. The result goes to \`levels\`.

fn refine(index: i32) {
  let count = atomicLoad(&tally.visibleEdges);
  if (index >= count) { return; }
  var a = visible[(index + count - 1) % count];
  let c = visible[index];
  // Round an observer inside, the first edge may also be the last.
  if (a == c) { a = visible[(index + 2 * count - 2) % count]; }
  let b = after(a);
  var joint = ${Transition.Vertex};
  if (turn(b, c) != 0) {
    joint = select(${Transition.In}, ${Transition.Out}, isNearer(vec4i(a, b, c, after(c))));
  } else if (any(doubles[b] != doubles[c])) {
    joint = ${Transition.Aligned};
  }
  levels[index] = c | (joint << ${VERTEX_BITS}u);
}
`;

export const KERNELS = [
  'sumUp',
  'sumDown',
  'markCrossing',
  'keepNearest',
  'rotate',
  'unwind',
  'openSpan',
  'findCuts',
  'applyCuts',
  'markVisible',
  'compact',
  'refine',
] as const;
export type Kernel = (typeof KERNELS)[number];

/** The entry point `run_NAME` calls the function NAME once for each item. */
export const ENTRY_POINTS: string = KERNELS.map(
  (kernel) => /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn run_${kernel}(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = i32(id.y * groups.x * ${WORKGROUP_SIZE} + id.x);
  if (index < job.count) { ${kernel}(index); }
}`,
).join('');
