// Finds the files that make up an input, for handing them on unread, as to a browser.
import { WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { type ByteSource, chunksOf, extensionOf, findSidecar } from './bytes/byte-source.js';
import { Inputs } from './bytes/inputs.js';
import { findNonTerrain } from './grids/choose-tiles.js';
import { noGridIn, openTileFiles } from './grids/open-raster.js';

/** Those that a reader may look for, as `findSidecar` takes them. */
function listSidecarPatterns({ name, remote }: ByteSource): string[] {
  const extension = extensionOf(name);
  if (extension === '.shp') return ['*.prj', '*.shx', '*.dbf', '*.cpg'];
  if (extension === '.gpkg') return ['+-wal', '+-journal'];
  const placing = ['*.prj', '+.prj', '*.tfw', `*${extension || '.tif'}w`, '*.wld', '+.aux.xml'];
  return remote ? placing : [...placing, '+.msk'];
}

export interface InputFiles {
  /** A sidecar's name has its file's folder, just as that was given, so readers find it by name. */
  files: { name: string; size: number; chunks(): AsyncIterable<Uint8Array> }[];
  close(): Promise<void>;
}

/**
 * Opens the files that paths, folders or URLs stand for, with their sidecars, such as a .prj. Close them when you are done.
 * @example
 * const { files, close } = await openInputFiles(['examples/jacksboro.tif']);
 * files.map(({ name }) => name); // ['examples/jacksboro.tif']
 * await close();
 */
export async function openInputFiles(
  paths: readonly string[],
  options: Options<typeof WARNING_OPTIONS> = {},
): Promise<InputFiles> {
  checkOptions(options, WARNING_OPTIONS);
  const inputs = await Inputs.create();
  const found = new Map<string, ByteSource>();
  try {
    const sources = await openTileFiles(paths, inputs);
    // Leave out a folder's files that are not terrain, as whoever gets the list takes each for one that was named.
    const skipped = await findNonTerrain(
      sources,
      (source) => !inputs.found.has(source),
      options.onWarning ?? (() => undefined),
    );
    for (const source of sources.filter((source) => !skipped.has(source))) {
      found.set(source.part ? `${source.name}#${source.part}` : source.name, source);
      // Windows lets nobody replace a file that is open. A closed one is opened again for each read.
      if (globalThis.process?.platform === 'win32' && !source.remote) source.close?.();
      for (const pattern of listSidecarPatterns(source)) {
        const sidecar = await findSidecar(source, pattern);
        if (sidecar) found.set(source.name.replace(/[^/\\]*$/, '') + sidecar.name.replace(/^.*[/\\]/, ''), sidecar);
      }
    }
    if (found.size === 0) throw noGridIn(paths[0]);
  } catch (error) {
    await inputs.close();
    throw error;
  }
  const files = [...found].map(([name, source]) => ({ name, size: source.size, chunks: () => chunksOf(source) }));
  return { files, close: () => inputs.close() };
}
