import { checkKnown, invalidOption } from '../../core/options/checks.js';
import type { ScratchFile, ScratchStorage } from '../../raster/scratch-storage.js';

export interface ScratchStorageOptions {
  /** Where the private folder is made. Default: the system's folder for temporary files. */
  tempDir?: string;
}

/** Scratch files on Node, in a private folder that exists only while it holds any. Jobs may share one storage. */
export function createScratchStorage(options: ScratchStorageOptions = {}): ScratchStorage {
  checkKnown(options, ['tempDir']);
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
