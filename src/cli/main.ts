import { createRequire } from 'node:module';
import type { Command, CommanderError } from 'commander';
import { SightlineError } from '../index.js';
import type { OptionDeclarations } from '../options.js';
import { commander } from './commander.js';
import { COMMANDS } from './commands/index.js';
import { addFlags, inFlagTerms } from './flags.js';
import { withoutPasswords } from './passwords.js';
import type { CommandDefinition } from './runner.js';
import { printable, ReaderLeft, standardError, standardOutput } from './terminal.js';

/** The options of the command that was named. */
let declared: OptionDeclarations = {};

const exampleText = (examples: readonly string[]): string => `\nExamples:\n  ${examples.join('\n  ')}`;

function define(command: Command, definition: CommandDefinition): void {
  const { description, argument, options, examples } = definition;
  declared = options;
  const hasLengths = Object.values(options).some(({ type }) => type.unit === 'm');
  command.description(
    inFlagTerms(description, options) + (hasLengths ? ' Lengths are metres, or have a unit: 10km, 30ft.' : ''),
  );
  if (argument) command.argument(...argument);
  const repeated = new Set<string>();
  addFlags(command, options, (flag) => repeated.add(flag));
  command.addHelpText('after', exampleText(examples)).action(async () => {
    await (await import('./runner.js')).runCommand(definition, command.args, command.opts(), repeated);
  });
}

async function main(args: string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new commander.Command('sightline')
    .description('What can be seen from here? Exact visibility, fast.')
    .version(version)
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText('after', exampleText(['sightline viewshed dem.tif --observer 368646,4725198 -o seen.tif -o seen.png']))
    .configureOutput({
      writeOut: standardOutput.write,
      writeErr: standardError.write,
      outputError: (message, write) => write(printable(withoutPasswords(message, args))),
    })
    .exitOverride();
  // Only the command that was named is loaded.
  const words = `${args.filter((arg) => arg !== 'help' && !arg.startsWith('-')).join(' ')} `;
  for (const [name, { summary, load, examples }] of Object.entries(COMMANDS)) {
    const [first, second] = name.split(' ');
    const parent = program.commands.find((command) => command.name() === first) ?? program;
    const command = parent
      .command(second ?? first)
      .description(summary)
      .summary(summary);
    if (examples) command.addHelpText('after', exampleText(examples));
    if (load && words.startsWith(`${name} `)) define(command, (await load()).command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof commander.CommanderError) return (error as CommanderError).exitCode === 0 ? 0 : 2;
  if (error instanceof ReaderLeft) return 0;
  // A library that brings its own WebAssembly may find no address space for it.
  const isOutOfSpace = error instanceof RangeError && /^WebAssembly.*memory/i.test(error.message);
  if (error instanceof SightlineError || isOutOfSpace) {
    const remedy = isOutOfSpace ? '. Lift the limit on virtual memory: ulimit -v unlimited.' : '';
    standardError.write(
      `error: ${printable(withoutPasswords(inFlagTerms(error.message, declared), process.argv))}${remedy}\n`,
    );
    return 2;
  }
  console.error('Sightline failed unexpectedly. Please report this, with the command that you ran.\n', error);
  return 1;
}

process.on('uncaughtException', (error) => process.exit(exitCodeFor(error)));

main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
