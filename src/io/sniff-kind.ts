// Tells what kind of input some files make, from how they start and from a table's columns.
import { withFileName } from '../core/errors.js';
import { type ByteSource, breathingChunksOf, isArchive } from './bytes/byte-source.js';
import { type FileInput, Inputs } from './bytes/inputs.js';
import { FORMATS, fileNamePattern, sniffFormat } from './formats/registry.js';
import type { OpenGridOptions } from './open-grid.js';
import { findWebSource } from './web/options.js';

/** A track is a GPX file, which serves as a profile and as shapes. */
export type SniffedKind = 'grid' | 'scene' | 'tin' | 'observers' | 'profile' | 'track';

export interface SniffOptions extends OpenGridOptions {
  /** Whether a table may be a list of observers, or is known to be one. */
  list?: 'maybe' | 'yes';
}

const MAX_FILES_SNIFFED = 20;
const KIND_OF_CONTENT = { grid: 'grid', mesh: 'tin', features: 'scene' } as const;

/** For a file that is costly to open twice, as it is downloaded or unpacked, a grid's name is enough. */
const isNamedAsGrid = (name: string): boolean =>
  FORMATS.some(
    ({ holds, extensions }) => holds === 'grid' && name.toLowerCase().replace(/\.gz$/, '').endsWith(extensions[0]),
  );

async function sniffTable(source: ByteSource, inputs: Inputs, options: SniffOptions): Promise<SniffedKind> {
  const { encoding, signal, list } = options;
  if (list === 'yes') return 'observers';
  const [{ openTable }, { hasXyzColumns }, { judgeList }] = await Promise.all([
    import('./text/table.js'),
    import('./text/xyz-columns.js'),
    import('./lists/sniff.js'),
  ]);
  const table = await openTable(breathingChunksOf(source, signal), { leastColumns: 2, encoding });
  await table.close();
  const verdict = list && judgeList(table);
  if (verdict === 'sure') return 'observers';
  if (!hasXyzColumns(table)) {
    const isProse = !table.header && table.width > 2 && !fileNamePattern('table').test(source.name);
    return verdict === 'likely' ? 'observers' : isProse ? 'grid' : 'profile';
  }
  const { isXyzGrid } = await import('./raster/xyz-grid.js');
  return (await isXyzGrid(source, { inputs, encoding, sidecars: new Set(), crsGiven: true, warn() {} }))
    ? 'grid'
    : 'tin';
}

/** The files, with each archive replaced by those of its members that are named as a known format. */
async function unpackAll(files: readonly ByteSource[], inputs: Inputs): Promise<ByteSource[]> {
  const known = fileNamePattern('grid', 'mesh', 'features', 'table');
  const sources: ByteSource[] = [];
  for (const file of files) {
    const unpack = async (): Promise<ByteSource[]> => (await import('./formats/unpack.js')).unpackArchive(file, inputs);
    const members = (await isArchive(file)) ? await withFileName(file.name, unpack) : [file];
    for (const member of members) if (members.length === 1 || known.test(member.name)) sources.push(member);
  }
  return sources;
}

/** An input of no known kind counts as a grid, whose reader then says what is wrong with it. */
export async function sniffKind(input: FileInput | readonly FileInput[], options: SniffOptions): Promise<SniffedKind> {
  if (findWebSource(input, options.offline)) return 'grid';
  const first = String([input].flat()[0]);
  if (/^https?:\/\/|\.gz$/i.test(first) && isNamedAsGrid(first.replace(/\?.*/, ''))) return 'grid';
  const inputs = await Inputs.create({ ...options, onWarning: undefined });
  try {
    // A folder is read for its tiles.
    const files = await inputs.open(input, fileNamePattern('grid'));
    if (inputs.found.size > 0) return 'grid';
    const sources = await unpackAll(files.slice(0, MAX_FILES_SNIFFED), inputs);
    if (sources.some(({ packed, name }) => packed && isNamedAsGrid(name))) return 'grid';

    // A mesh may come with a texture, and anything with notes, so the surest kind among the files decides.
    const found = [];
    for (const source of sources.slice(0, MAX_FILES_SNIFFED)) {
      const { name, holds, extensions } = (await withFileName(source.name, () => sniffFormat(source))) ?? {};
      if (extensions?.length) found.push({ source, name, holds });
    }
    for (const content of ['mesh', 'grid', 'features'] as const) {
      const match = found.find(({ holds }) => holds === content);
      if (match) return match.name === 'GPX' ? 'track' : KIND_OF_CONTENT[content];
    }
    const table = found.find(({ holds }) => holds === 'table')?.source;
    return table ? await withFileName(table.name, () => sniffTable(table, inputs, options)) : 'grid';
  } finally {
    await inputs.close();
  }
}
