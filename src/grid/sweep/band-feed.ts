// Feeds a terrain through a workspace band by band.

import { option, withFileName } from '../../core/errors.js';
import { type ShareOptions, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted } from '../../core/run.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import type { GridWindow } from '../../raster/grid.js';
import { measureCell, type Viewpoint } from '../viewpoint.js';
import { type BandJob, bandTask, countPhaseItems, type Rows } from './band-task.js';
import { heldRows, loadsAhead } from './budget.js';
import { checkHeightRange, createHeightStore, type HeightInput, type HeightStore } from './height-store.js';
import { PEAK_BLOCK } from './kernel.js';
import { type Load, startLoad } from './load.js';
import { createScratch, getStage, type Scene } from './scene.js';
import type { Side } from './wedges.js';
import { getKernel, type Workspace } from './workspace.js';

/** Whether any cell of an area can bear on a target within the radius. */
function isNear({ column, row, metric, radius }: Viewpoint, area: GridWindow): boolean {
  const [across, down] = measureCell(metric);
  // On a sheared grid the nearest cell may not be the one found here, but it is no nearer than this fraction of it.
  const fraction = Math.sqrt(1 - Math.abs(metric[0] * metric[2] + metric[1] * metric[3]) / (across * down));
  // A cell just outside the radius may still end a segment that a sight line crosses.
  const dx = Math.max(area.column - column, column - (area.column + area.width - 1), 2) - 2;
  const dy = Math.max(area.row - row, row - (area.row + area.height - 1), 2) - 2;
  return Math.hypot(dx * across, dy * down) * fraction <= radius;
}

export interface FeedOptions extends Pick<ShareOptions, 'threads' | 'signal'> {
  /** The most rows in a band. */
  bandRows: number;
  onWarning?: WarningHandler;
}

export class BandFeed {
  readonly scene: Scene;
  readonly options: FeedOptions;
  /** The targets marked out so far, and those found visible by the threads. */
  readonly counts = { targets: 0, visible: 0 };
  private readonly inputs: HeightInput[];
  private readonly warn: WarningHandler;
  private loaded: Rows | undefined;

  constructor(
    workspace: Workspace,
    view: Omit<Scene, 'scratch' | 'stores'>,
    inputs: HeightInput[],
    options: FeedOptions,
  ) {
    const scratch = createScratch(workspace, options.threads, inputs);
    const rows = heldRows(inputs, options);
    const stores = inputs.map((input) => createHeightStore(workspace, input, view.viewpoint.window, rows));
    this.scene = Object.assign({ scratch, stores }, view);
    this.inputs = inputs;
    this.options = options;
    this.warn = warningOnce(options.onWarning);
  }

  /** Cuts rows into bands, downward or upward, at the edges of the source's blocks where those are close enough. */
  *bands([first, end]: Rows, side: Side): Generator<Rows> {
    const { row: top } = this.scene.stores[0].window;
    const { bandRows } = this.options;
    const { reader } = this.inputs[0];
    const edgeBefore = (row: number): number => (reader ? reader.rowsAround(top + row)[0] - top : row & -PEAK_BLOCK);
    const edgeAfter = (row: number): number =>
      reader ? reader.rowsAround(top + row - 1)[1] - top : edgeBefore(row + PEAK_BLOCK - 1);
    while (end - first > bandRows) {
      const fullest = side > 0 ? first + bandRows : end - bandRows;
      const edge = side > 0 ? edgeBefore(fullest) : edgeAfter(fullest);
      const cut = edge > first && edge < end ? edge : fullest;
      yield side > 0 ? [first, cut] : [cut, end];
      [first, end] = side > 0 ? [cut, end] : [first, cut];
    }
    if (end > first) yield [first, end];
  }

  /** Loads a band and has the threads work on it. Gives each wedge's suspended sectors. */
  async run(band: Omit<BandJob, 'scene' | 'loads'>, meanwhile?: () => Promise<void>): Promise<number[]> {
    const { threads, signal } = this.options;
    throwIfAborted(signal);
    const loads = band.rows === this.loaded ? [] : await this.load(band.rows);
    // In V8 a spread that adds properties takes microseconds, and a dozen would be a fifth of a small viewshed.
    const job = Object.assign({ scene: this.scene, loads }, band);
    const reports = await shareOut(bandTask, job, countPhaseItems(job), { threads, signal, meanwhile });
    for (const report of reports) {
      this.counts.targets += report?.targets ?? 0;
      this.counts.visible += report?.visible ?? 0;
    }
    await this.checkHeights(band.rows);
    return reports.slice(reports.length - band.wedges.length).map((report) => report?.list ?? 0);
  }

  /** Copies in the band after the one being worked on, unless the two share a strip of peaks. */
  async loadAhead(current: Rows, next: Rows): Promise<void> {
    if (!loadsAhead(this.inputs, this.options.threads) || Math.max(current[0], next[0]) % PEAK_BLOCK !== 0) return;
    await this.load(next);
    this.loaded = next;
  }

  private async load([first, end]: Rows): Promise<Load[]> {
    const { stores, scratch, viewpoint } = this.scene;
    const wanted = (area: GridWindow): boolean => viewpoint.radius === Infinity || isNear(viewpoint, area);
    const loads: Load[] = [];
    for (const [i, store] of stores.entries()) {
      const rows = { ...store.window, row: store.window.row + first, height: end - first };
      const load = await startLoad(getStage(scratch, 0), this.inputs[i], { store, rows }, wanted);
      if (load) loads.push(load);
    }
    return loads;
  }

  private async checkHeights(rows: Rows): Promise<void> {
    const { scratch, stores } = this.scene;
    const check = (store: HeightStore): void => checkHeightRange(getKernel(scratch.workspace), store, rows, this.warn);
    check(stores[0]);
    if (stores.length > 1) await withFileName(option('ground'), () => check(stores[1]));
  }
}
