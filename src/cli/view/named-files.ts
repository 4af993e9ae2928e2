// The files that `sightline view` was given, with their sidecars: the only data that its server gives out.
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, extensionOf, findSidecar } from '../../io/bytes/byte-source.js';
import { Inputs } from '../../io/bytes/inputs.js';
import { findNonTerrain } from '../../io/raster/choose-tiles.js';
import { noGridIn, TILE_NAMES } from '../../io/raster/open-raster.js';

/** Those that a reader may look for, as `findSidecar` takes them. */
function sidecarPatterns({ name, remote }: ByteSource): string[] {
  const extension = extensionOf(name);
  if (extension === '.shp') return ['*.prj', '*.shx', '*.dbf', '*.cpg'];
  const placing = ['*.prj', '+.prj', '*.tfw', `*${extension || '.tif'}w`, '*.wld', '+.aux.xml'];
  return remote ? placing : [...placing, '+.msk'];
}

export class NamedFiles {
  private inputs?: Inputs;
  private sources: ByteSource[] = [];

  constructor(
    readonly paths: readonly string[],
    private readonly warn: WarningHandler,
  ) {}

  /** Opens them afresh, so that reloading the page shows a file that has changed. Gives their names. */
  async list(): Promise<string[]> {
    if (this.paths.length === 0) return [];
    const inputs = await Inputs.create();
    const found = new Map<string, ByteSource>();
    try {
      const sources = await inputs.open(this.paths, TILE_NAMES);
      // The page takes every file that it is given for one that was named.
      const skipped = await findNonTerrain(sources, (source) => !inputs.found.has(source), this.warn);
      for (const source of sources.filter((source) => !skipped.has(source))) {
        found.set(source.name, source);
        // Windows lets nobody replace a file that is open. A closed one is opened again for each read.
        if (process.platform === 'win32' && !source.remote) source.close?.();
        for (const pattern of sidecarPatterns(source)) {
          const sidecar = await findSidecar(source, pattern);
          // The page finds sidecars by name, so each keeps its file's folder just as that was typed.
          if (sidecar) found.set(source.name.replace(/[^/\\]*$/, '') + sidecar.name.replace(/^.*[/\\]/, ''), sidecar);
        }
      }
      if (found.size === 0) throw noGridIn(this.paths[0]);
    } catch (error) {
      await inputs.close();
      throw error;
    }
    await this.inputs?.close();
    [this.inputs, this.sources] = [inputs, [...found.values()]];
    return [...found.keys()];
  }

  /** By its place in the last list. */
  at(index: number): ByteSource | undefined {
    return this.sources[index];
  }
}
