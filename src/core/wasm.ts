import { SightlineError } from './errors.js';
import { canShareMemory } from './parallel/threads.js';

/** A kernel as `scripts/build-kernels.js` embeds it: one build for private memory and one for shared. */
export interface KernelBinaries {
  plain: string;
  shared: string;
}

export const PAGE_BYTES = 65_536;
/** A memory's greatest size is reserved at once, and phones refuse the whole 4 GB: the first that is granted is used. */
const MAX_PAGES = [65_536, 32_768, 16_384, 4096];

/** That flag is set for a limited address space, of which the first few memories must not take all. */
function isAddressSpaceShort(): boolean {
  const { env, execArgv } = globalThis.process ?? {};
  return `${env?.NODE_OPTIONS} ${execArgv}`.includes('--disable-wasm-trap-handler');
}

/** The error for a process that may not reserve the address space that WebAssembly wants. */
export function addressSpaceError(cause: unknown): SightlineError {
  const remedy = globalThis.process?.versions?.node
    ? 'Lift the limit on virtual memory (ulimit -v unlimited), or set NODE_OPTIONS=--disable-wasm-trap-handler, ' +
      'which needs far less of it and Node 20.15 or later.'
    : 'Close other tabs, or use a 64-bit browser.';
  return new SightlineError('LIMIT_EXCEEDED', `There is no address space left for WebAssembly. ${remedy}`, { cause });
}

/** Compiles a kernel for memory made by `createMemory` with the same `shared`. A module can be sent to workers. */
export function compileKernel(binaries: KernelBinaries, shared: boolean): WebAssembly.Module {
  const text = shared && canShareMemory ? binaries.shared : binaries.plain;
  const bytes = globalThis.Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
  return new WebAssembly.Module(bytes);
}

/** The first page is kept for a kernel's own constants. Memory is shared only where the platform allows it. */
export function createMemory(shared: boolean): WebAssembly.Memory {
  let refusal: unknown;
  for (const maximum of MAX_PAGES.slice(isAddressSpaceShort() ? (shared ? 1 : 3) : 0)) {
    try {
      return new WebAssembly.Memory({ initial: 1, maximum, shared: shared && canShareMemory });
    } catch (error) {
      refusal = error;
    }
  }
  throw addressSpaceError(refusal);
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
