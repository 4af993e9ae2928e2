// Chooses the viewsheds that together cover the most. Greedy choice is within 1 − 1/e of the best (Nemhauser, Wolsey and
// Fisher, "An analysis of approximations for maximizing submodular set functions"), and swaps then improve on it.
//
//     wanted  ############     greedy takes B, which sees most, then A: 10 cells
//     A       ######           the swap of B for C then covers all 12
//     B          #######
//     C             ######
import { type RunOptions, yieldToEventLoop } from '../../core/run.js';
import type { GridHeader, GridWindow } from '../../raster/grid.js';
import type { GridSink } from '../../raster/sink.js';
import { overlap } from '../../raster/transform.js';
import { forEachRun } from '../observers/runs.js';
import { CellSet } from './cell-set.js';

export interface Candidate {
  index: number;
  window: GridWindow;
  runs: Uint8Array;
  /** The wanted cells that it sees. */
  alone: number;
}

export interface Choice<C> {
  candidate: C;
  /** The cells that it adds to those before it. */
  gain: number;
}

/** Stops at `count` candidates, or once they cover `cells`. */
export interface Goal {
  count: number;
  cells: number;
}

/** Swaps end after reading this many bytes of runs: a few seconds' worth, counted so that the choice never varies. */
const SWAP_BYTES = 4e8;
export const MASK_ROWS = 64;
const YIELD_BYTES = 2 ** 20;

export function countIn(cells: CellSet, { runs, window }: Pick<Candidate, 'runs' | 'window'>): number {
  let count = 0;
  forEachRun(runs, window, (row, first, end) => {
    count += cells.count(row, first, end);
  });
  return count;
}

export class Cover<C extends Candidate> {
  /** The wanted cells that no chosen candidate sees. */
  private readonly open: CellSet;
  private chosen: C[] = [];
  private covered = 0;
  private bytesRead = 0;
  private bytesAtYield = 0;
  private done = 0;
  /** Those that see most come first. */
  private readonly candidates: C[];

  constructor(
    private readonly grid: GridHeader,
    private readonly wanted: CellSet,
    candidates: readonly C[],
    private readonly run: RunOptions = {},
  ) {
    this.open = new CellSet(grid);
    this.candidates = candidates.toSorted((a, b) => b.alone - a.alone || a.index - b.index);
  }

  /** The chosen, each the one that adds most to those before it. */
  async choose(goal: Goal): Promise<Choice<C>[]> {
    await this.takeGreedily(this.candidates, goal);
    [this.bytesRead, this.bytesAtYield] = [0, 0];
    await this.swap(Infinity);
    let best = this.chosen;
    // One fewer may do, once they are better placed.
    while (this.covered >= goal.cells && this.chosen.length > 1) {
      best = this.chosen;
      await this.takeGreedily(best, { count: best.length - 1, cells: Infinity });
      await this.swap(goal.cells);
      if (this.covered >= goal.cells) best = this.chosen;
    }
    return this.takeGreedily(best, { count: Infinity, cells: Infinity });
  }

  /** Writes 1 for a wanted cell that the chosen see, 0 for one that they do not, and 255 for any other. */
  async writeMask(sink: GridSink): Promise<void> {
    const { wanted, open } = this;
    const { width, height } = this.grid;
    const strip = new Uint8Array(MASK_ROWS * width);
    for (let first = 0; first < height; first += MASK_ROWS) {
      await yieldToEventLoop(this.run.signal);
      const end = Math.min(first + MASK_ROWS, height);
      for (let row = first, at = 0; row < end; row++) {
        for (let column = 0; column < width; column++)
          strip[at++] = wanted.has(column, row) ? Number(!open.has(column, row)) : 255;
      }
      await sink.write({ row: first, height: end - first, data: strip.subarray(0, (end - first) * width) });
    }
  }

  private get shouldYield(): boolean {
    return this.bytesRead - this.bytesAtYield > YIELD_BYTES;
  }

  /** The first choice is half of the progress, and the swaps the other half. */
  private async pause(done = this.done): Promise<void> {
    this.bytesAtYield = this.bytesRead;
    this.done = Math.min(Math.max(this.done, done), 1);
    this.run.onProgress?.(this.done);
    await yieldToEventLoop(this.run.signal);
  }

  private countGain(candidate: C): number {
    this.bytesRead += candidate.runs.length + 16;
    return countIn(this.open, candidate);
  }

  private close({ runs, window }: C): void {
    this.bytesRead += runs.length;
    forEachRun(runs, window, (row, first, end) => this.open.remove(row, first, end));
  }

  /** Starts afresh. A gain can only shrink, so an old one is a bound, and few need counting again. */
  private async takeGreedily(candidates: readonly C[], goal: Goal): Promise<Choice<C>[]> {
    this.open.words.set(this.wanted.words);
    [this.chosen, this.covered] = [[], 0];
    const choices: Choice<C>[] = [];
    const precedes = (a: Choice<C>, b: Choice<C>): number => b.gain - a.gain || a.candidate.index - b.candidate.index;
    const queue = candidates.map((candidate) => ({ candidate, gain: candidate.alone }));
    while (choices.length < goal.count && this.covered < goal.cells) {
      // Count gains again in the order of their bounds, until no bound beats the best.
      let best: Choice<C> | undefined;
      for (const entry of queue.sort(precedes)) {
        if (best && precedes(best, entry) < 0) break;
        entry.gain = this.countGain(entry.candidate);
        if (!best || precedes(entry, best) < 0) best = entry;
        if (this.shouldYield) await this.pause();
      }
      if (!best?.gain) break;
      choices.push({ ...best });
      this.chosen.push(best.candidate);
      this.covered += best.gain;
      this.close(best.candidate);
      best.gain = 0;
      await this.pause(Math.min(Math.max(choices.length / goal.count, this.covered / goal.cells), 1) / 2);
    }
    return choices;
  }

  /** Replaces each chosen candidate by any that does better in its place, until none does or `enough` is covered. */
  private async swap(enough: number): Promise<void> {
    const { chosen } = this;
    for (let turn = 0, unchanged = 0; unchanged < chosen.length; turn = (turn + 1) % chosen.length) {
      if (this.covered >= enough || this.bytesRead > SWAP_BYTES) return;
      const old = chosen[turn];
      // Reopen the cells that only `old` sees.
      forEachRun(old.runs, old.window, (row, first, end) => this.open.add(row, first, end, this.wanted));
      for (const other of chosen) if (other !== old && overlap(other.window, old.window)) this.close(other);
      // Put in its place the candidate that sees most of what is open.
      const loss = this.countGain(old);
      let most = loss;
      for (const candidate of this.candidates) {
        if (candidate.alone <= most) break;
        const gain = this.countGain(candidate);
        if (gain > most) [chosen[turn], most] = [candidate, gain];
        if (this.shouldYield) await this.pause();
      }
      this.close(chosen[turn]);
      this.covered += most - loss;
      unchanged = most > loss ? 1 : unchanged + 1;
      await this.pause((1 + this.bytesRead / SWAP_BYTES) / 2);
    }
  }
}
