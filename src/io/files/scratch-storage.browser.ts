import { SightlineError } from '../../core/errors.js';
import type { ScratchStorage } from '../../raster/scratch-storage.js';

export function storageIn(): ScratchStorage {
  const message = 'A browser has no temporary folder. Leave out scratch, or pass a storage of your own.';
  throw new SightlineError('UNAVAILABLE', message);
}
