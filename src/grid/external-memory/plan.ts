// Shares the memory allowed between one of the paper's algorithms and the bands that feed it.
import { option, SightlineError } from '../../core/errors.js';
import { formatSize, MB } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { checkScratch, type ScratchStorage } from '../../raster/scratch-storage.js';
import { type Budget, type Demand, memoryAllowed, planBudget } from '../sweep/budget.js';
import type { Viewpoint } from '../viewpoint.js';
import { ActiveTree } from './active-tree.js';
import { Cells } from './cells.js';
import { kreveldBytes } from './kreveld.js';
import { memoryStorage } from './memory-storage.js';

export type PaperAlgorithm = 'kreveld' | 'external' | 'distribution';

export interface PaperPlan {
  algorithm: PaperAlgorithm;
  scratch: ScratchStorage;
  /** The paper's M, for the algorithms that use scratch storage. */
  workingBytes: number;
}

const MIN_WORKING_BYTES = 2 * MB;
/** More than this makes no sort faster. */
const MAX_WORKING_BYTES = 256 * MB;
/** With this much for each cell, a whole problem fits. */
const AMPLE_CELL_BYTES = 128;
/** Set aside before memory is shared out, for the process's own growth and the output. */
const KEPT_BYTES = 64 * MB;
/** What scratch files held in memory come to for each cell, with those that are removed but not yet collected. */
const SCRATCH_CELL_BYTES = { external: 192, distribution: 320 };

const isTooLittle = (error: unknown): error is SightlineError =>
  error instanceof SightlineError && error.code === 'LIMIT_EXCEEDED';

function refusal(cause: string, remedy: string): (error: unknown) => never {
  return (error) => {
    if (!isTooLittle(error)) throw error;
    throw new SightlineError('LIMIT_EXCEEDED', `${cause}. ${error.message} Or ${remedy}.`);
  };
}

export async function planPaper(
  algorithm: PaperAlgorithm,
  viewpoint: Viewpoint,
  demand: Demand,
  { memory, scratch, onWarning }: { memory?: number | string; scratch?: ScratchStorage; onWarning?: WarningHandler },
): Promise<Budget & PaperPlan> {
  if (viewpoint.model !== 'cell') {
    const message = `The ${algorithm} algorithm is for the cell model only. Add ${option('model', 'cell')}, or leave out ${option('algorithm')}.`;
    throw new SightlineError('INVALID_OPTION', message);
  }
  checkScratch(scratch);
  const cells = new Cells(viewpoint);
  const planWith = async (heldBytes: number, workingBytes: number): Promise<Budget & PaperPlan> => {
    const otherBytes = demand.otherBytes + ActiveTree.bytesFor(cells.rings) + heldBytes + workingBytes;
    // The algorithms are sequential, and a worker's memory is better spent on them.
    const budget = await planBudget({ ...demand, otherBytes, threads: 1 }, memory);
    return { ...budget, algorithm, scratch: scratch ?? memoryStorage, workingBytes };
  };
  if (algorithm === 'kreveld') {
    const remedy = `use ${option('algorithm', 'external')}, which keeps them on disk`;
    return planWith(kreveldBytes(cells), 0).catch(refusal('kreveld keeps all its events in memory', remedy));
  }

  const heldBytes = scratch ? 0 : SCRATCH_CELL_BYTES[algorithm] * cells.count;
  const { ceiling, used } = await memoryAllowed(memory);
  const available = (ceiling - used - KEPT_BYTES - heldBytes) / 2;
  const preferred = Math.max(Math.min(available, MAX_WORKING_BYTES, AMPLE_CELL_BYTES * cells.count), MIN_WORKING_BYTES);
  const planning = planWith(heldBytes, preferred).catch(() => planWith(heldBytes, MIN_WORKING_BYTES));
  if (scratch) return planning;
  const cause = `Without ${option('scratch')}, ${algorithm} keeps its scratch files in memory`;
  const remedy = "pass scratch: createScratchStorage(), from 'sightline/io'";
  const plan = await planning.catch(refusal(cause, remedy));
  onWarning?.(`${cause}, up to ${formatSize(heldBytes)}. To keep them on disk, ${remedy}.`, 'FALLBACK');
  return plan;
}
