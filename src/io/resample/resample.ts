// A source that gives another's heights on other cells, bilinearly, as it is read.
import { SightlineError } from '../../core/errors.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';
import { MB, METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { createLenientConverter } from '../../crs/convert.js';
import type { Crs } from '../../crs/crs.js';
import { crsOf } from '../../crs/resolve.js';
import type { Block, BlockReader } from '../../raster/blocks.js';
import type { GridHeader, GridSource, GridWindow } from '../../raster/grid.js';
import { SAMPLE_ARRAYS } from '../../raster/samples.js';
import { copyOrigin, describeSource, formatHeader, type ResampleDescription } from '../../raster/source.js';
import { overlap, toCells, toMap, wholeWindow } from '../../raster/transform.js';
import type { DecoderConfig } from '../raster/raster.js';
import { createWindowReader, findBlocks } from '../raster/window-reader.js';
import {
  BLOCK_HEIGHT,
  BLOCK_WIDTH,
  decoderTask,
  type InputBlock,
  KERNEL_BYTES,
  type ResampleConfig,
  type ResampleRef,
} from './decoder.js';
import { type CellMap, findSheet, fitPatches, type Patch } from './patches.js';

const MAX_CACHE_BYTES = 48 * MB;
/** The share of the memory allowed that the cache may take. */
const CACHE_SHARE = 1 / 32;
const MAX_KEPT_FITS = 1024;

/** Gives the x nearest `middle` among those that stand for one meridian, where a grid may pass 180°. */
export function createUnwrapper(crs: Crs | undefined, middle: number): (x: number) => number {
  const isMercator = crs?.projection?.method === 'webmerc';
  if (!crs || !(crs.geographic || isMercator)) return (x) => x;
  const turn = (isMercator ? 2 * Math.PI * crs.ellipsoid.semiMajor : 360) / crs.unit;
  return (x) => x + turn * Math.round((middle - x) / turn);
}

async function createCellMap(input: GridHeader, result: GridHeader, warn?: WarningHandler): Promise<CellMap> {
  const [from, to] = [await crsOf(result), await crsOf(input)];
  const convert = await createLenientConverter(from, to, warn);
  const unwrap = createUnwrapper(to, toMap(input.transform, input.width / 2, input.height / 2)[0]);
  return (column, row) => {
    const [x, y] = convert(...toMap(result.transform, column + 0.5, row + 0.5));
    const [across, down] = toCells(input.transform, unwrap(x), y);
    return [across - 0.5, down - 0.5];
  };
}

function joinWindows(a: GridWindow, b: GridWindow): GridWindow {
  const [column, row] = [Math.min(a.column, b.column), Math.min(a.row, b.row)];
  const width = Math.max(a.column + a.width, b.column + b.width) - column;
  return { column, row, width, height: Math.max(a.row + a.height, b.row + b.height) - row };
}

function resampleBlocks(
  inner: BlockReader,
  input: GridHeader,
  result: GridHeader,
  map: CellMap,
  run: { memory: number; signal?: AbortSignal },
): BlockReader<ResampleConfig, ResampleRef> {
  const { decoder, config, sampleType, nodata } = inner;
  const unit = METRES_PER_UNIT[input.zUnit ?? 'm'];
  // The cache holds the input under about two strips of the result, and no more than a small input needs.
  const slotBytes = 16 * Math.ceil(inner.scratchBytes / 16);
  const needed =
    4 * slotBytes + input.width * Math.min(2 * input.height, 1536) * SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT;
  const slotCount = Math.floor(Math.min(needed, MAX_CACHE_BYTES, run.memory * CACHE_SHARE) / slotBytes);
  const [slots, cache] = [
    new Int32Array(sharedBuffer(12 * slotCount)),
    new Uint8Array(sharedBuffer(slotCount * slotBytes)),
  ];
  const [fits, ids] = [new Map<string, Patch[]>(), new Map<string, number>()];
  let lastId = 0;

  /** Patches are fitted to fixed blocks, so that no height depends on the window that it is read in. */
  function listPatches(column: number, row: number): Patch[] {
    const area = overlap({ column, row, width: BLOCK_WIDTH, height: BLOCK_HEIGHT }, wholeWindow(result)) as GridWindow;
    const patches = fits.get(`${column},${row}`) ?? fitPatches(map, input, area);
    if (fits.size === MAX_KEPT_FITS) fits.clear();
    fits.set(`${column},${row}`, patches);
    return patches;
  }

  function identify(block: Block): InputBlock {
    const key = `${block.column},${block.row},${block.width},${block.height}`;
    const id = ids.get(key) ?? ++lastId;
    ids.set(key, id);
    return { block, id };
  }

  /** Finds the blocks of the input that lie under each sheet. */
  async function addInputs(refs: ResampleRef[]): Promise<void> {
    const window = overlap(refs.map(({ sheet }) => sheet).reduce(joinWindows), wholeWindow(input)) as GridWindow;
    const blocks = await inner.blocks(window, (area) => refs.some(({ sheet }) => overlap(sheet, area)));
    // What a block holds where tiles overlap depends on the window that it was listed for.
    if ((config as DecoderConfig).layered || ids.size > 16 * slotCount) ids.clear();
    const inputs = blocks.filter(({ ref }) => ref !== undefined).map(identify);
    for (const ref of refs) ref.inputs = inputs.filter(({ block }) => overlap(block, ref.sheet));
  }

  return {
    sampleType: 'float32',
    nodata: Number.NaN,
    scale: 1,
    offset: 0,
    scratchBytes: Math.max(inner.scratchBytes, 4 * BLOCK_WIDTH * BLOCK_HEIGHT),
    workingBytes: inner.workingBytes + KERNEL_BYTES + cache.length,
    decoder: decoderTask,
    config: {
      decoder,
      config,
      sampleType,
      nodata,
      scale: inner.scale * unit,
      offset: inner.offset * unit,
      slots,
      cache,
    },
    rowsAround: (row) => [
      row - (row % BLOCK_HEIGHT),
      Math.min(row - (row % BLOCK_HEIGHT) + BLOCK_HEIGHT, result.height),
    ],
    async blocks(window, wanted) {
      const blocks: Block<ResampleRef>[] = [];
      for (let row = window.row - (window.row % BLOCK_HEIGHT); row < window.row + window.height; row += BLOCK_HEIGHT) {
        const refs: ResampleRef[] = [];
        for (
          let column = window.column - (window.column % BLOCK_WIDTH);
          column < window.column + window.width;
          column += BLOCK_WIDTH
        ) {
          const area = overlap({ column, row, width: BLOCK_WIDTH, height: BLOCK_HEIGHT }, window) as GridWindow;
          for (const patch of wanted(area) ? listPatches(column, row) : [area as Patch]) {
            const part: Block<ResampleRef> | undefined = overlap(patch, window);
            if (!part) continue;
            const sheet = patch.terms && findSheet(patch, part);
            if (sheet && overlap(sheet, wholeWindow(input)))
              part.ref = refs[refs.push({ patch, sheet, inputs: [] }) - 1];
            blocks.push(part);
          }
        }
        if (refs.length > 0) await addInputs(refs);
        await yieldToEventLoop(run.signal);
      }
      return blocks;
    },
  };
}

/** Gives a source's heights on the cells of `target`, in metres. Closing the result closes `source`. */
export async function resampleSource(
  source: GridSource,
  target: ResampleDescription['target'],
  warn?: WarningHandler,
): Promise<GridSource> {
  const inner = findBlocks(source);
  if (!inner) throw new SightlineError('UNSUPPORTED', 'Only a terrain that openGrid has opened can be resampled.');
  const { width, height, transform, crs } = target;
  const header = { width, height, transform, crs, nodata: Number.NaN, zUnit: 'm' } as const;
  const map = await createCellMap({ ...source, crs: source.crs ?? target.inputCrs }, header, warn);
  const read = createWindowReader(
    resampleBlocks(inner.reader, source, header, map, inner.run) as unknown as BlockReader,
    header,
    inner.run,
  );
  const description = describeSource(source);
  const cells = { width, height, transform, crs, inputCrs: target.inputCrs };
  read.description = description && {
    kind: 'resample',
    source: description,
    target: cells,
    header: formatHeader(header),
  };
  return { ...header, ...copyOrigin(source), read, close: () => source.close() };
}
