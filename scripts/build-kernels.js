// Compiles each kernels/NAME/index.ts to WebAssembly, embedded in src/generated/NAME.ts so that it loads the same way
// in Node, in workers and through any bundler.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { filesUnder, whenChanged } from './changes.js';

// Warning 112 is about vectors that reach JavaScript, and is also given for those passed between a kernel's files.
const FLAGS =
  '-O3 --disableWarning 112 --noAssert --runtime stub --use abort= --importMemory --noExportMemory --maximumMemory 65536';

async function compile(name, shared) {
  const { default: asc } = await import('assemblyscript/asc');
  const args = [`kernels/${name}/index.ts`, '-o', 'kernel.wasm', '--enable', 'simd,threads', ...FLAGS.split(' ')];
  if (shared) args.push('--sharedMemory');
  if (process.env.SIGHTLINE_KERNEL_NAMES) args.push('--debug');
  let binary;
  const { error } = await asc.main(args, {
    stderr: process.stderr,
    writeFile(path, contents) {
      if (path.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) process.exit(1);
  return Buffer.from(binary).toString('base64');
}

export async function buildKernels() {
  mkdirSync('src/generated', { recursive: true });
  for (const name of readdirSync('kernels').filter((name) => existsSync(`kernels/${name}/index.ts`))) {
    const output = `src/generated/${name}.ts`;
    const files = [...filesUnder(`kernels/${name}`), ...filesUnder('kernels/zlib'), 'scripts/build-kernels.js'];
    await whenChanged(`kernel-${name}`, { files, text: process.env.SIGHTLINE_KERNEL_NAMES, output }, async () => {
      const builds = { plain: await compile(name, false), shared: await compile(name, true) };
      writeFileSync(output, `export const binaries: { plain: string; shared: string } = ${JSON.stringify(builds)};\n`);
    });
  }
}
