// Serves the built page and the named files to this machine. No path is ever made from a request: each thing that can
// be had is listed beforehand.
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { SightlineError, type WarningHandler } from '../../index.js';
import { type InputFiles, openInputFiles } from '../../io/index.js';

interface ServerOptions {
  port: number;
  /** These files and their sidecars are the only data that the server gives out. */
  paths: readonly string[];
  /** The options that say how the page should read them. */
  reading: object;
  onWarning: WarningHandler;
}

interface Site extends ServerOptions {
  page: Map<string, string>;
  opened?: InputFiles;
}

const ADDRESS = '127.0.0.1';
/** Any other name is that of a site which has pointed itself at this machine. The port may be a tunnel's. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const BYTES = 'application/octet-stream';
const TEXT = 'text/plain; charset=utf-8';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.txt': TEXT,
};
const HEADERS = {
  // These two let the page's threads share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Content-Security-Policy': "connect-src 'self' data:; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

function listFiles(folder: string, address: string): [address: string, path: string][] {
  return readdirSync(folder).flatMap((name) => {
    const [path, own] = [join(folder, name), `${address}/${name}`];
    return statSync(path).isDirectory() ? listFiles(path, own) : [[own, path]];
  });
}

/** Maps each address of the page to its file. */
function listPage(): Map<string, string> {
  const folder = fileURLToPath(new URL('../../viewer', import.meta.url));
  return new Map(listFiles(folder, '')).set('/', join(folder, 'index.html'));
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

/** Opens the files afresh, so that reloading the page shows one that has changed. Gives their names. */
async function reopenFiles(site: Site): Promise<string[]> {
  if (site.paths.length === 0) return [];
  const opened = await openInputFiles(site.paths, { onWarning: site.onWarning });
  await site.opened?.close();
  site.opened = opened;
  return opened.files.map(({ name }) => name);
}

async function answer(
  { method, url = '', headers }: IncomingMessage,
  response: ServerResponse,
  site: Site,
): Promise<void> {
  if (!OWN_HOST.test(headers.host ?? '')) return send(response, 403, TEXT, `Open the viewer at ${ADDRESS}.`);
  if (method !== 'GET' && method !== 'HEAD') return send(response, 405, TEXT, 'The viewer only gives files out.');
  const [path] = url.split('?');
  if (path === '/launch.json') {
    const launch = { paths: site.paths, names: await reopenFiles(site), reading: site.reading };
    return send(response, 200, 'application/json', JSON.stringify(launch));
  }
  const source = site.opened?.files[Number(/^\/files\/(\d+)$/.exec(path)?.[1])];
  if (source) {
    response.writeHead(200, { ...HEADERS, 'Content-Type': BYTES, 'Content-Length': source.size });
    return pipeline(method === 'HEAD' ? [] : source.chunks(), response);
  }
  const file = site.page.get(path);
  if (!file) return send(response, 404, TEXT, 'Not found.');
  send(response, 200, TYPES[extname(file)] ?? BYTES, await readFile(file));
}

/** Gives the page's address once it can be opened. */
export async function startServer(options: ServerOptions): Promise<string> {
  const site = { ...options, page: listPage() };
  // A file that is not there is refused at once, as by any other command.
  await reopenFiles(site);
  const server = createServer((request, response) => {
    answer(request, response, site).catch((error: Error) => {
      if (response.headersSent) response.destroy();
      else send(response, 500, TEXT, error.message);
    });
  });
  try {
    await once(server.listen(options.port, ADDRESS), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${message})`;
    throw new SightlineError('UNAVAILABLE', `Port ${options.port} ${cause}. Give another --port, or leave it out.`);
  }
  return `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`;
}
