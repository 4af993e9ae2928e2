import { invalidOption } from '../../core/options/checks.js';
import { MEMORY_OPTIONS } from '../../core/options/common.js';
import { checkOptions, type Options } from '../../core/options/declarations.js';
import type { ScratchFile, ScratchStorage } from '../../raster/scratch-storage.js';

export type ScratchStorageOptions = Options<Pick<typeof MEMORY_OPTIONS, 'tempDir'>>;

/**
 * Scratch files on Node, in a private folder that exists only while it holds any. Jobs may share one storage.
 * @example
 * const terrain = createGrid({ data: [0, 0, 5, 0], width: 4, height: 1 });
 * await viewshed(terrain, { observer: [0.5, 0.5], model: 'cell', algorithm: 'external', scratch: createScratchStorage() });
 */
export function createScratchStorage(options: ScratchStorageOptions = {}): ScratchStorage {
  checkOptions(options, { tempDir: MEMORY_OPTIONS.tempDir });
  const { tempDir } = options;
  if (tempDir !== undefined && typeof tempDir !== 'string') throw invalidOption('tempDir', 'a path', tempDir);
  let storage: Promise<ScratchStorage> | undefined;
  return {
    async create(): Promise<ScratchFile> {
      storage ??= import('#scratch-storage').then(({ storageIn }) => storageIn(tempDir));
      return (await storage).create();
    },
  };
}
