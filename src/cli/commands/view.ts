import { spawn } from 'node:child_process';
import { SightlineError } from '../../index.js';
import { optionTypes } from '../../options.js';
import { TERRAIN_FLAGS } from '../grids.js';
import { defineCommand } from '../runner.js';
import { startServer } from '../view/server.js';

function parsePort(name: string, text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new SightlineError('INVALID_OPTION', `${name} must be a whole number from 0 to 65535, not "${text}".`);
}

const { band, nodata, zUnit, crs } = TERRAIN_FLAGS;
const READING_FLAGS = { band, nodata, zUnit, crs };

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(address: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  const apologize = (): void => console.error('The browser did not open. Paste the address into one.');
  // Detached, so that Ctrl-C here does not close the browser.
  const child = spawn(program, [...args, address], { stdio: 'ignore', detached: true });
  child.on('error', apologize).on('exit', (code) => code && apologize());
  child.unref();
}

export const command = defineCommand({
  description:
    'Serve the viewer on this machine, and open it in the browser. The page does the computing, and nothing is uploaded.',
  argument: ['[file...]', 'a grid or its tiles, a TIN, polygons or a profile; without one, the page offers samples'],
  options: {
    port: {
      type: { placeholder: 'n', parse: parsePort },
      group: 'Server',
      help: 'the port on 127.0.0.1 (default: any that is free)',
    },
    open: {
      type: optionTypes.switch(),
      group: 'Server',
      help: 'open the browser (default)',
      negated: 'only print the address',
    },
    ...READING_FLAGS,
  },
  examples: ['sightline view', 'sightline view dem.tif', 'sightline view tiles/ --port 8080 --no-open'],
  async run({ paths, flags, reporter, options }) {
    // JSON has no NaN, which counts as nodata anyway.
    const reading = { ...options(READING_FLAGS), nodata: Number.isNaN(flags.nodata) ? undefined : flags.nodata };
    const address = await startServer({ port: flags.port ?? 0, paths, reading, onWarning: reporter.warn });
    console.log(address);
    console.error('The viewer is running. Press Ctrl-C to stop it.');
    if (flags.open !== false) openBrowser(address);
    return undefined;
  },
});
