// A source that wraps another and changes its heights cell by cell, on whichever thread decodes them.
import { defineTask, loadTask, type Task } from '../core/parallel/tasks.js';
import { type Block, type BlockDecoder, type BlockReader, blockReaderOf, splitWindow } from './blocks.js';
import { checkGrid, type GridSource } from './grid.js';
import { createHeightDecoder, type HeightEncoding, readHeights } from './heights.js';
import { SAMPLE_ARRAYS } from './samples.js';
import { copyOrigin, describeSource, formatHeader, type HeightEditor, type WindowReader } from './source.js';
import { overlap } from './transform.js';

interface Edit {
  editor: Task<HeightEditor>;
  settings: unknown;
}

interface EditConfig extends Edit, HeightEncoding, Pick<BlockReader, 'decoder' | 'config' | 'sampleType'> {
  /** The scratch space holds the edited heights, and from this byte on belongs to the wrapped decoder. */
  innerScratchAt: number;
}

const decoderTask = defineTask('raster/edit', 'decoder', async (job: unknown): Promise<BlockDecoder> => {
  const config = job as EditConfig;
  const decode = await (await loadTask(config.decoder))(config.config);
  const edit = await loadTask(config.editor);
  const toMetres = createHeightDecoder(config, config.sampleType);
  return ({ ref, ...area }, scratch) => {
    const { width, height } = area;
    const heights = new Float64Array(scratch.buffer, scratch.byteOffset, width * height).fill(Number.NaN);
    if ((ref as Block).ref !== undefined) {
      const { data, stride } = decode(ref as Block, scratch.subarray(config.innerScratchAt));
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) heights[y * width + x] = toMetres(data[y * stride + x]);
      }
    }
    edit(heights, area, config.settings);
    return { data: heights, stride: width };
  };
});

function editBlocks(inner: BlockReader, { zUnit }: GridSource, edit: Edit): BlockReader {
  const { decoder, config, sampleType, nodata, scale, offset } = inner;
  const cells = Math.max(inner.scratchBytes / SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT, 256 * 256);
  const innerScratchAt = 16 * Math.ceil(cells / 2);
  return {
    sampleType: 'float64',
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
  const edit = { editor, settings } as Edit;
  const { width, height, transform, crs } = source;
  const header = { width, height, transform, crs, nodata: Number.NaN, zUnit: 'm' } as const;
  const read: WindowReader = async (window) => {
    const heights = await readHeights(source, window);
    (await loadTask(edit.editor))(heights, window, settings);
    return heights;
  };
  const [blocks, inner] = [blockReaderOf(source), describeSource(source)];
  read.blocks = blocks && editBlocks(blocks, source, edit);
  read.description = inner && { kind: 'edit', source: inner, ...edit, header: formatHeader(header) };
  return { ...header, ...copyOrigin(source), read, close: () => source.close() };
}
