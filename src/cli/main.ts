import { createRequire } from 'node:module';
import type { Command, CommanderError } from 'commander';
import { SightlineError } from '../core/errors.js';
import { addressSpaceError } from '../core/wasm.js';
import { commander } from './commander.js';
import { withoutPasswords } from './passwords.js';
import { printable, ReaderLeft, standardError, standardOutput } from './terminal.js';

/** Only the command that was named is loaded. Each module keeps its heavy imports inside its action. */
const COMMANDS: Readonly<Record<string, () => Promise<{ register(program: Command): void }>>> = {
  viewshed: () => import('./commands/viewshed.js'),
  cumulative: () => import('./commands/cumulative.js'),
  total: () => import('./commands/total.js'),
  los: () => import('./commands/los.js'),
  site: () => import('./commands/site.js'),
  profile: () => import('./commands/profile.js'),
  tin: () => import('./commands/tin.js'),
  isovist: () => import('./commands/isovist.js'),
  view: () => import('./commands/view.js'),
  worker: () => import('./commands/worker.js'),
  info: () => import('./commands/info.js'),
};

async function main(args: string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new commander.Command('sightline')
    .description('What can be seen from here? Exact visibility, fast.')
    .version(version)
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText('after', '\nExample:\n  sightline viewshed dem.tif --observer 368646,4725198 -o seen.tif -o seen.png')
    .configureOutput({
      writeOut: standardOutput.write,
      writeErr: standardError.write,
      outputError: (message, write) => write(printable(withoutPasswords(message, args))),
    })
    .exitOverride();
  const loaders = Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS);
  for (const { register } of await Promise.all(loaders.map((load) => load()))) register(program);
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof commander.CommanderError) return (error as CommanderError).exitCode === 0 ? 0 : 2;
  if (error instanceof ReaderLeft) return 0;
  // Libraries that bring their own WebAssembly fail in the same way as our kernels.
  if (error instanceof RangeError && /^WebAssembly.*memory/i.test(error.message))
    return exitCodeFor(addressSpaceError(error));
  if (error instanceof SightlineError) {
    standardError.write(`error: ${printable(withoutPasswords(error.message, process.argv))}\n`);
    return 2;
  }
  console.error('Sightline failed unexpectedly. Please report this, with the command that you ran.\n', error);
  return 1;
}

process.on('uncaughtException', (error) => process.exit(exitCodeFor(error)));

main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
