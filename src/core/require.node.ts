import Module from 'node:module';

// Bundlers rewrite a call of `createRequire` that they can recognise, and CommonJS bundles have no URL.
const makeRequire: typeof Module.createRequire = Reflect.get(Module, 'createRequire');

/** Loads one of Node's modules, or an optional package, in a way that bundlers leave alone. */
export const requireAtRunTime: NodeJS.Require = makeRequire(import.meta.url ?? __filename);
