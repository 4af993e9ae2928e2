// The rows of a result that are being worked on. They are held in slabs of equal height, and each slab goes to the sink
// as soon as its last row is done.
import type { GridWindow } from '../../raster/grid.js';
import { SAMPLE_ARRAYS, type SampleType } from '../../raster/samples.js';
import type { GridSink } from '../../raster/sink.js';
import type { Rows } from './band-task.js';
import { reserve, type Workspace } from './workspace.js';

export interface ResultLayout {
  /** The terrain's cells that the result covers. */
  extent: GridWindow;
  /** Those that are computed; the rest are nodata. Rows are numbered from its corner. */
  window: GridWindow;
  sampleType: SampleType;
  slabRows: number;
}

export class ResultSlabs {
  /** The kernel's table of the rows. */
  readonly table: number;
  private readonly workspace: Workspace;
  private readonly layout: ResultLayout;
  private readonly sink: GridSink;
  private readonly rowBytes: number;
  /** The window's first row in the result. */
  private readonly top: number;
  private readonly open = new Map<number, { at: number; rowsLeft: number }>();
  private readonly free: number[] = [];

  constructor(workspace: Workspace, layout: ResultLayout, sink: GridSink) {
    this.workspace = workspace;
    this.layout = layout;
    this.sink = sink;
    this.rowBytes = layout.extent.width * SAMPLE_ARRAYS[layout.sampleType].BYTES_PER_ELEMENT;
    this.top = layout.window.row - layout.extent.row;
    this.table = reserve(workspace, 4 * layout.window.height);
  }

  /** Gives rows their memory. */
  claim([first, end]: Rows): void {
    const { extent, window, slabRows } = this.layout;
    const indent = (window.column - extent.column) * (this.rowBytes / extent.width);
    const pointers = new Uint32Array(Math.max(0, end - first));
    for (let i = 0, row = this.top + first; i < pointers.length; i++, row++) {
      pointers[i] = this.slab(Math.floor(row / slabRows)).at + (row % slabRows) * this.rowBytes + indent;
    }
    new Uint32Array(this.workspace.memory.buffer, this.table, window.height).set(pointers, first);
  }

  /** Takes rows as done. */
  async finish([first, end]: Rows): Promise<void> {
    const { slabRows, extent, sampleType } = this.layout;
    for (let row = this.top + first; row < this.top + end; ) {
      const index = Math.floor(row / slabRows);
      const slab = this.slab(index);
      const next = Math.min((index + 1) * slabRows, this.top + end);
      slab.rowsLeft -= next - row;
      row = next;
      if (slab.rowsLeft > 0) continue;
      const height = this.slabHeight(index);
      const data = new SAMPLE_ARRAYS[sampleType](this.workspace.memory.buffer, slab.at, height * extent.width);
      await this.sink.write({ row: index * slabRows, height, data });
      this.open.delete(index);
      this.free.push(slab.at);
    }
  }

  /** Takes the rows above and below the window as done. */
  async finishMargins(): Promise<void> {
    await this.finish([-this.top, 0]);
    await this.finish([this.layout.window.height, this.layout.extent.height - this.top]);
  }

  private slabHeight(index: number): number {
    return Math.min(this.layout.slabRows, this.layout.extent.height - index * this.layout.slabRows);
  }

  private slab(index: number): { at: number; rowsLeft: number } {
    let slab = this.open.get(index);
    if (slab) return slab;
    const { extent, window } = this.layout;
    const bytes = this.slabHeight(0) * this.rowBytes;
    slab = { at: this.free.pop() ?? reserve(this.workspace, bytes), rowsLeft: this.slabHeight(index) };
    // All bits set is nodata in every mode.
    if (extent.width > window.width || extent.height > window.height) {
      new Uint8Array(this.workspace.memory.buffer, slab.at, bytes).fill(255);
    }
    this.open.set(index, slab);
    return slab;
  }
}
