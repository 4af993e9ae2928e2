// Functions cannot be sent to a worker, so they go by name.

/** Names a function that any thread can call. It is plain data, so it can be sent in a message. */
export interface Task<F> {
  /** The module that defines it, relative to `src` and without an extension. */
  readonly module: string;
  readonly name: string;
  /** Never set: it carries the function's type. */
  readonly type?: F;
}

const defined = new Map<string, unknown>();

/**
 * Call it at the top level of `module`. Node's workers import that module on first use; a browser's workers know only
 * the modules that `src/browser-worker.ts` imports.
 */
export function defineTask<F>(module: string, name: string, run: F): Task<F> {
  defined.set(`${module}#${name}`, run);
  return { module, name };
}

export async function loadTask<F>({ module, name }: Task<F>): Promise<F> {
  // Someone else's source of terrain names an export of its own module, by URL.
  if (/^[a-z]+:/.test(module)) return (await import(/* @vite-ignore */ /* webpackIgnore: true */ module))[name];
  const key = `${module}#${name}`;
  if (!defined.has(key)) await (await import('#thread-host')).importModule(module);
  if (!defined.has(key)) throw new Error(`${module} defines no task named ${name}.`);
  return defined.get(key) as F;
}
