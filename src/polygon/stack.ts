// Joe and Simpson, "Corrections to Lee's visibility polygon algorithm": one walk along the chain, with a stack of what
// is visible so far.
//
// The paper's procedures change only where the chain turns back, so the walk takes a run of edges at a step. The stack
// holds runs, each with the direction from which it shows, so no point is ever computed and every test is exact. Edges
// in line with the observer hide nothing, and are stepped over. Where the paper asks which way the chain turns at a
// vertex, this asks which of the two edges is in front, which also has an answer when such edges lie between.
//
//      advance               retard                scan
//   b <------- a        b <---------- a             .--> c
//                        `--> c                 b <-'------ a
//        q                    q                      q
//   ab turns counter-    bc turns back in front   bc turns back behind ab:
//   clockwise: push it   of ab: pop what it hides skip until it comes out
import { type Chain, notSimple } from './chain.js';
import { createChainView, type View } from './outline.js';
import type { QueryPoint } from './query-point.js';
import { RunCursor, Stop } from './run-cursor.js';
import { createScratch } from './scratch.js';

const Next = {
  Advance: 0,
  Retard: 1,
  Finish: 2,
} as const;
type Next = (typeof Next)[keyof typeof Next];

const COUNTER_CLOCKWISE = 1;
const CLOCKWISE = -1;
const NO_EDGE = -1;

const scratch = createScratch();

class StackScan {
  private readonly runs: RunCursor;
  /** The direction that the stack reaches to. */
  private tip: number;
  private tipHalf: number;
  /** The end of the last edge that hid any of the stack. */
  private cover = NO_EDGE;
  private size = 0;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** The direction from which each run shows. */
  private readonly froms: Int32Array;
  private readonly fromHalves: Int32Array;

  constructor(
    private readonly query: QueryPoint,
    private readonly chain: Chain,
    runStarts: Int32Array,
  ) {
    this.runs = new RunCursor(query, chain, runStarts);
    this.tip = chain.from;
    this.tipHalf = chain.fromHalf;
    const most = runStarts.length + 1;
    const buffer = scratch(16 * most);
    [this.starts, this.ends, this.froms, this.fromHalves] = [0, 1, 2, 3].map(
      (i) => new Int32Array(buffer, 4 * i * most, most),
    );
  }

  run(): View {
    let next = this.scan(NO_EDGE);
    while (next !== Next.Finish) next = next === Next.Advance ? this.advance() : this.retard();
    const { query, chain, starts, ends, size } = this;
    if (size === 0 || this.compare(this.tip, this.tipHalf, chain.to, chain.toHalf) !== 0) {
      throw notSimple('it crosses itself');
    }
    return createChainView(query, chain, { starts, ends, count: size, step: chain.step });
  }

  /** The current run goes counter-clockwise past the tip, and is visible so far. */
  private advance(): Next {
    const { runs } = this;
    const { to, toHalf } = this.chain;
    while (this.compare(runs.b, runs.halfB, to, toHalf) <= 0) {
      // Push the run. If the next one turns back, it either hides the stack or is hidden by it.
      const { b } = runs;
      this.push(b, b, runs.halfB);
      if (!runs.step()) return Next.Finish;
      if (runs.turn === COUNTER_CLOCKWISE) continue;
      const isInFront = this.query.isNearer(runs.after(runs.a), runs.a, runs.before(b), b);
      return isInFront ? Next.Retard : this.scan(NO_EDGE);
    }
    // Push only the part of the run that comes before the last direction.
    if (this.compare(this.tip, this.tipHalf, to, toHalf) < 0) {
      this.push(runs.reach(runs.a, runs.b, COUNTER_CLOCKWISE, to, Stop.At), to, toHalf);
    }
    return this.scan(NO_EDGE);
  }

  /** The current run goes clockwise past the tip, and hides what it passes in front of. */
  private retard(): Next {
    const { runs } = this;
    while (this.pop()) {
      if (!runs.step()) return Next.Finish;
      if (runs.turn === CLOCKWISE) continue;
      if (this.isNearer(runs.after(runs.a), COUNTER_CLOCKWISE, this.cover)) return Next.Advance;
      break;
    }
    return this.scan(this.cover);
  }

  /**
   * Skips hidden runs, until one comes into view across the tip's direction: clockwise in front of the stack, or
   * counter-clockwise in front of `cover`, if there is one. Any other crossing is behind what has been walked.
   */
  private scan(cover: number): Next {
    const { runs, tip, tipHalf, size } = this;
    while (runs.step()) {
      const way = runs.turn;
      if (way * this.compare(runs.b, runs.halfB, tip, tipHalf) <= 0) continue;
      if (way * this.compare(runs.a, runs.halfA, tip, tipHalf) > 0) continue;
      const end = runs.reach(runs.a, runs.b, way, tip, Stop.Past);
      runs.a = runs.before(end);
      if (way === COUNTER_CLOCKWISE) {
        if (cover === NO_EDGE || this.isNearer(end, way, cover)) return Next.Advance;
      } else if (size > 0 && this.isNearer(end, way, this.ends[size - 1])) return Next.Retard;
    }
    return Next.Finish;
  }

  private push(end: number, tip: number, tipHalf: number): void {
    const top = this.size++;
    this.starts[top] = this.runs.a;
    this.ends[top] = end;
    this.froms[top] = this.tip;
    this.fromHalves[top] = this.tipHalf;
    this.tip = tip;
    this.tipHalf = tipHalf;
  }

  /** Takes off the stack what the current run hides. False if it passes behind a run of the stack. */
  private pop(): boolean {
    const { runs, starts, ends, froms, fromHalves } = this;
    const { a, b, halfB } = runs;
    for (let top = this.size - 1; top >= 0; top--) {
      if (!this.isNearer(runs.reach(a, b, CLOCKWISE, this.tip, Stop.Past), CLOCKWISE, ends[top])) return false;
      const order = this.compare(b, halfB, froms[top], fromHalves[top]);
      this.cover = order >= 0 ? b : runs.reach(a, b, CLOCKWISE, froms[top], Stop.At);
      this.tip = order > 0 ? b : froms[top];
      this.tipHalf = order > 0 ? halfB : fromHalves[top];
      // Shorten the top run if it is hidden in part, and drop it if it is hidden whole.
      if (order > 0) ends[top] = runs.reach(starts[top], ends[top], COUNTER_CLOCKWISE, b, Stop.At);
      else this.size = top;
      if (order >= 0) return true;
    }
    return false;
  }

  /** Whether the edge that ends at `end`, turning this way, is in front of one that turns the other way. */
  private isNearer(end: number, way: number, otherEnd: number): boolean {
    const start = this.runs.before(end);
    const otherStart = this.runs.before(otherEnd);
    return way > 0
      ? this.query.isNearer(start, end, otherEnd, otherStart)
      : this.query.isNearer(end, start, otherStart, otherEnd);
  }

  private compare(a: number, halfA: number, b: number, halfB: number): number {
    return halfA !== halfB ? halfA - halfB : this.query.order(a, b);
  }
}

/** `runs` are those of `splitIntoRuns`. The view lasts until the next call, as it lies in scratch memory. */
export function viewByStack(query: QueryPoint, chain: Chain, runs: Int32Array): View {
  return new StackScan(query, chain, runs).run();
}
