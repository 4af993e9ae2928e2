// A source that wraps another and changes its heights cell by cell, on whichever thread decodes them.
import { defineTask, loadTask, type Task } from '../core/parallel/tasks.js';
import { type Block, type BlockDecoder, type BlockReader, blockReaderOf, isScaled, splitWindow } from './blocks.js';
import { checkGrid, type GridSource, type GridWindow } from './grid.js';
import { convertSamples, type HeightEncoding, readSamples } from './heights.js';
import { SAMPLE_ARRAYS, sampleTypeOf, viewSamples } from './samples.js';
import { copyOrigin, describeSource, formatHeader, type HeightEditor, type WindowReader } from './source.js';
import { overlap } from './transform.js';

export type HeightArray = Float32Array | Float64Array;
/** One of Sightline's own editors, which also take single precision. Infinities may reach them. */
export type OwnEditor<Settings> = (heights: HeightArray, area: GridWindow, settings: Settings) => void;

interface Edit {
  editor: Task<OwnEditor<unknown>>;
  settings: unknown;
  heightType: 'float32' | 'float64';
}

interface EditConfig extends Edit, HeightEncoding, Pick<BlockReader, 'decoder' | 'config' | 'sampleType'> {
  /** The scratch space holds the edited heights, and from this byte on belongs to the wrapped decoder. */
  innerScratchAt: number;
}

const decoderTask = defineTask('raster/edit', 'decoder', async (job: unknown): Promise<BlockDecoder> => {
  const config = job as EditConfig;
  const decode = await (await loadTask(config.decoder))(config.config);
  const edit = await loadTask(config.editor);
  const areHeights =
    config.heightType === 'float32' && config.sampleType === 'float32' && Number.isNaN(config.nodata ?? Number.NaN);
  return ({ ref, ...area }, scratch) => {
    const { width, height } = area;
    let heights = viewSamples(scratch, config.heightType, width * height) as HeightArray;
    if ((ref as Block).ref === undefined) heights.fill(Number.NaN);
    else {
      const { data, stride } = decode(ref as Block, scratch.subarray(config.innerScratchAt));
      // Heights that were decoded into the scratch space are edited where they lie.
      if (areHeights && stride === width && data.buffer === scratch.buffer)
        heights = data.subarray(0, width * height) as HeightArray;
      else {
        for (let y = 0; y < height; y++)
          convertSamples(
            data.subarray(y * stride),
            heights.subarray(y * width, (y + 1) * width),
            config,
            config.sampleType,
          );
      }
    }
    edit(heights, area, config.settings);
    return { data: heights, stride: width };
  };
});

function editBlocks(inner: BlockReader, { zUnit }: GridSource, edit: Edit): BlockReader {
  const { decoder, config, sampleType, nodata, scale, offset } = inner;
  const cells = Math.max(inner.scratchBytes / SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT, 256 * 256);
  const innerScratchAt = 16 * Math.ceil((cells * SAMPLE_ARRAYS[edit.heightType].BYTES_PER_ELEMENT) / 16);
  return {
    sampleType: edit.heightType,
    nodata: Number.NaN,
    scale: 1,
    offset: 0,
    scratchBytes: innerScratchAt + inner.scratchBytes,
    workingBytes: inner.workingBytes,
    decoder: decoderTask,
    config: { ...edit, decoder, config, sampleType, nodata, scale, offset, zUnit, innerScratchAt } satisfies EditConfig,
    rowsAround: (row) => inner.rowsAround(row),
    async blocks(window, wanted) {
      // The editor may fill a block that is all nodata, and such a block can be of any size.
      const blocks = (await inner.blocks(window, wanted)).flatMap((block): Block[] =>
        block.ref === undefined && wanted(block) ? splitWindow(overlap(block, window) ?? block, 256) : [block],
      );
      return blocks.map((block) => (block.ref !== undefined || wanted(block) ? { ...block, ref: block } : block));
    },
  };
}

function wrapSource(source: GridSource, edit: Edit): GridSource {
  const { width, height, transform, crs } = source;
  const read: WindowReader = async (window) => {
    const samples = await readSamples(source, window);
    const heights = new SAMPLE_ARRAYS[edit.heightType](samples.length) as HeightArray;
    convertSamples(samples, heights, { nodata: source.nodata, zUnit: source.zUnit }, sampleTypeOf(samples));
    (await loadTask(edit.editor))(heights, window, edit.settings);
    return heights;
  };
  const blocks = blockReaderOf(source);
  read.blocks = blocks && editBlocks(blocks, source, edit);
  return {
    width,
    height,
    transform,
    crs,
    nodata: Number.NaN,
    zUnit: 'm',
    ...copyOrigin(source),
    read,
    close: () => source.close(),
  };
}

/** As `editSource`, but heights that single precision holds exactly stay in it, which halves their memory. */
export async function applyEditor<Settings>(
  source: GridSource,
  editor: Task<OwnEditor<Settings>>,
  settings: Settings,
): Promise<GridSource> {
  const blocks = blockReaderOf(source);
  const type = blocks?.sampleType ?? sampleTypeOf(await source.read({ column: 0, row: 0, width: 1, height: 1 }));
  const isSingle = /8|16|float32/.test(type) && !isScaled(blocks ?? {}) && (source.zUnit ?? 'm') === 'm';
  return wrapSource(source, { editor, settings, heightType: isSingle ? 'float32' : 'float64' } as Edit);
}

/**
 * Wraps a source so that its heights pass through an editor, which is named by its module's URL and its export so that
 * every thread can load it. `settings` is plain data. The result is in metres, and closing it closes `source`.
 * @example
 * const code = 'export const flood = (heights, area, level) => heights.forEach((z, i) => { if (!(z > level)) heights[i] = level; })';
 * const source = await openGrid(await encodeGeoTiff(createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 })));
 * const flooded = editSource(source, { module: `data:text/javascript,${code}`, name: 'flood' }, 2.5);
 * await flooded.read({ column: 0, row: 0, width: 2, height: 2 }); // 2.5, 2.5, 3, 4
 */
export function editSource<Settings>(
  source: GridSource,
  editor: Task<HeightEditor<Settings>>,
  settings?: Settings,
): GridSource {
  checkGrid(source);
  const edited = wrapSource(source, { editor, settings, heightType: 'float64' } as Edit);
  const inner = describeSource(source);
  const edit = { editor: editor as Task<HeightEditor>, settings };
  edited.read.description = inner && { kind: 'edit', source: inner, ...edit, header: formatHeader(edited) };
  return edited;
}
