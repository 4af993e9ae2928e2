// WebGPU in Node, from Dawn. `gpu-host.browser.ts` has the same exports.
import { SightlineError } from '../core/errors.js';

/** Not a literal in the import, so that the package builds without it. */
const DAWN = 'webgpu';

/** Dawn crashes if this is collected while a device lives. */
let instance: GPU | undefined;

export async function findWebGpu(): Promise<GPU> {
  try {
    const { create } = (await import(/* webpackIgnore: true */ /* @vite-ignore */ DAWN)) as {
      create(options: string[]): GPU;
    };
    instance ??= create([]);
    return instance;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'ERR_MODULE_NOT_FOUND' ? 'is not installed' : `does not load (${message.split('\n')[0]})`;
    const remedy = 'Run npm install webgpu beside Sightline, or use the algorithm stack, which gives the same region.';
    throw new SightlineError('UNAVAILABLE', `A GPU needs the package webgpu, which ${cause}. ${remedy}`, {
      cause: error,
    });
  }
}
