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
import { SightlineError } from '../../core/errors.js';
import { chunksOf } from '../../io/bytes/byte-source.js';
import type { NamedFiles } from './named-files.js';

export interface ServerOptions {
  port: number;
  files: NamedFiles;
  /** The flags that say how the page should read them. */
  reading: object;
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

function filesIn(folder: string, address: string): [address: string, path: string][] {
  return readdirSync(folder).flatMap((name) => {
    const [path, own] = [join(folder, name), `${address}/${name}`];
    return statSync(path).isDirectory() ? filesIn(path, own) : [[own, path]];
  });
}

/** Maps each address of the page to its file. */
function listPage(): Map<string, string> {
  const folder = fileURLToPath(new URL('../../viewer', import.meta.url));
  return new Map(filesIn(folder, '')).set('/', join(folder, 'index.html'));
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

async function answer(
  { method, url = '', headers }: IncomingMessage,
  response: ServerResponse,
  { page, files, reading }: ServerOptions & { page: Map<string, string> },
): Promise<void> {
  if (!OWN_HOST.test(headers.host ?? '')) return send(response, 403, TEXT, `Open the viewer at ${ADDRESS}.`);
  if (method !== 'GET' && method !== 'HEAD') return send(response, 405, TEXT, 'The viewer only gives files out.');
  const [path] = url.split('?');
  if (path === '/launch.json') {
    const launch = { paths: files.paths, names: await files.list(), reading };
    return send(response, 200, 'application/json', JSON.stringify(launch));
  }
  const source = files.at(Number(/^\/files\/(\d+)$/.exec(path)?.[1]));
  if (source) {
    response.writeHead(200, { ...HEADERS, 'Content-Type': BYTES, 'Content-Length': source.size });
    return pipeline(method === 'HEAD' ? [] : chunksOf(source), response);
  }
  const file = page.get(path);
  if (!file) return send(response, 404, TEXT, 'Not found.');
  send(response, 200, TYPES[extname(file)] ?? BYTES, await readFile(file));
}

/** Gives the page's address once it can be opened. */
export async function startServer(options: ServerOptions): Promise<string> {
  const site = { ...options, page: listPage() };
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
