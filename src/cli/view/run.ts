import { spawn } from 'node:child_process';
import { Reporter } from '../reporter.js';
import type { TerrainFlags } from '../terrain.js';
import { NamedFiles } from './named-files.js';
import { startServer } from './server.js';

export interface ViewFlags extends TerrainFlags {
  port?: number;
  open: boolean;
}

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

export async function runView(paths: string[], { port = 0, open, crs, zUnit, nodata, band }: ViewFlags): Promise<void> {
  const files = new NamedFiles(paths, new Reporter({}).warn);
  // A file that is not there is refused at once, as by any other command.
  await files.list();
  // JSON has no NaN, which marks voids anyway.
  const reading = { crs, zUnit, band, nodata: Number.isNaN(nodata) ? undefined : nodata };
  const address = await startServer({ port, files, reading });
  console.log(address);
  console.error('The viewer is running. Press Ctrl-C to stop it.');
  if (open) openBrowser(address);
}
