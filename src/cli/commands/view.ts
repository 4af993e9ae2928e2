import type { Command } from 'commander';
import { invalidOption } from '../../core/options/checks.js';
import { addExamples, addFlags, crsFlag, type FlagReader, flag, readNumber, zUnitFlag } from '../legacy-flags.js';
import { bandFlag, nodataFlag } from '../terrain.js';
import type { ViewFlags } from '../view/run.js';

const readPort: FlagReader<number> = (name, text) => {
  const port = readNumber(name, text);
  if (Number.isInteger(port) && port >= 0 && port <= 65_535) return port;
  throw invalidOption(name, 'a whole number from 0 to 65535', text);
};

export function register(program: Command): void {
  const command = program
    .command('view')
    .summary('open a file in the browser, and drag the observer')
    .description(
      'Serve the viewer on this machine, and open it in the browser. The page does the computing, and nothing is uploaded.',
    )
    .argument('[file...]', 'a grid or its tiles, a TIN, polygons or a profile; without one, the page offers samples')
    .action(async (paths: string[], flags: ViewFlags) => (await import('../view/run.js')).runView(paths, flags));
  addFlags(command, 'Server', [
    flag('--port <n>', 'the port on 127.0.0.1 (default: any that is free)', readPort),
    flag('--no-open', 'only print the address'),
  ]);
  addFlags(command, 'Input', [bandFlag(), nodataFlag(), zUnitFlag(), crsFlag()]);
  addExamples(command, ['sightline view', 'sightline view dem.tif', 'sightline view tiles/ --port 8080 --no-open']);
}
