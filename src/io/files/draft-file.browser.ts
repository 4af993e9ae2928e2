import { SightlineError } from '../../core/errors.js';

export function locate(path: string): never {
  throw new SightlineError('UNAVAILABLE', `A browser cannot write ${path}. Use encodeGeoTiff, and save its bytes.`);
}

export class DraftFile {
  constructor(path: string) {
    locate(path);
  }
}
