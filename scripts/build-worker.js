// Makes one file of a browser's worker, without the code that starts workers. A user's bundler would follow that code
// from the worker back to the worker's own file, and Turbopack never ends if it does.

const NO_HOST = `
  export const findObstacle = () => 'a worker may not start another.';
  export { coreCount, importModule, machineMemory, residentMemory } from './core/parallel/thread-host.browser.js';`;

const withoutHost = {
  name: 'without-host',
  setup(build) {
    build.onResolve({ filter: /^#thread-host$/ }, ({ path }) => ({ path, namespace: 'no-host' }));
    build.onLoad({ filter: /./, namespace: 'no-host' }, () => ({ contents: NO_HOST, resolveDir: 'dist' }));
    build.onResolve({ filter: /^[^.#/]/ }, ({ path }) => ({ path, external: true }));
  },
};

export async function buildWorker() {
  const { build } = await import('esbuild');
  await build({
    entryPoints: ['./dist/browser-worker.js'],
    outfile: 'dist/browser-worker.bundle.js',
    bundle: true,
    format: 'esm',
    target: 'es2022',
    plugins: [withoutHost],
  });
}
