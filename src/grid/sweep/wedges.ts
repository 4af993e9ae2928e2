// The sweep's units of work: equal slices of the four octants on one side of the observer's row.
import type { Viewpoint } from '../viewpoint.js';
import type { SweepKernel } from './kernel.js';

/** 1 for the rows from the observer's down, -1 for those from it up. */
export type Side = 1 | -1;

/** Plain data. */
export interface Wedge {
  /** Whether its layers are rows; otherwise they are columns. */
  steep: boolean;
  columnStep: number;
  rowStep: Side;
  t0: number;
  t1: number;
  /** Its suspended sectors, once it has begun. */
  list?: number;
}

/** A wedge is about this many cells wide at its far end. Narrower ones would repeat too much near the observer. */
const WEDGE_CELLS = 192;
const MAX_PER_OCTANT = 32;

/** The azimuth of a wedge's direction t. */
function computeAzimuth({ metric }: Viewpoint, { steep, columnStep, rowStep }: Wedge, t: number): number {
  const dx = columnStep * (steep ? t : 1);
  const dy = rowStep * (steep ? 1 : t);
  return (Math.atan2(metric[0] * dx + metric[2] * dy, metric[1] * dx + metric[3] * dy) * 180) / Math.PI;
}

const clockwise = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;

function meetsAzimuth(viewpoint: Viewpoint, wedge: Wedge): boolean {
  const [from, span] = viewpoint.azimuth;
  if (span === 360) return true;
  const [a, b] = [computeAzimuth(viewpoint, wedge, wedge.t0), computeAzimuth(viewpoint, wedge, wedge.t1)];
  // A degree of margin covers the cells that the limit's own tolerance lets in.
  const start = (clockwise(a, b) < 180 ? a : b) - 1;
  const width = Math.min(clockwise(a, b), clockwise(b, a)) + 2;
  return clockwise(from, start) <= span || clockwise(start, from) <= width;
}

/** They depend on the geometry alone, never on threads or memory, so that results agree to the last bit. */
export function planWedges(viewpoint: Viewpoint, rowStep: Side): Wedge[] {
  const { column, row, window } = viewpoint;
  const rows = rowStep > 0 ? window.row + window.height - 1 - row : row - window.row;
  const wedges: Wedge[] = [];
  // Those along the observer's row come first: they are the longest in any band.
  for (const steep of [false, true]) {
    for (const columnStep of [1, -1]) {
      const columns = columnStep > 0 ? window.column + window.width - 1 - column : column - window.column;
      const layers = steep ? rows : columns;
      if (layers < 1 || Math.min(rows, columns) < 0) continue;
      const count = Math.min(2 ** Math.max(0, Math.floor(Math.log2(layers / WEDGE_CELLS))), MAX_PER_OCTANT);
      for (let i = 0; i < count; i++) wedges.push({ steep, columnStep, rowStep, t0: i / count, t1: (i + 1) / count });
    }
  }
  return wedges.filter((wedge) => meetsAzimuth(viewpoint, wedge));
}

/** Sweeps a wedge through the rows within `reach` of the observer's, and gives its suspended sectors: 0 when it is done. */
export function sweepWedge(kernel: SweepKernel, wedge: Wedge, reach: number): number {
  kernel.setOctant(wedge.steep, wedge.columnStep, wedge.rowStep);
  return kernel.sweepWedge(wedge.list ?? kernel.openWedge(wedge.t0, wedge.t1), reach);
}
