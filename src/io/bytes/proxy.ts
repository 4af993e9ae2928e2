// Requests through the proxy that the environment names. It is for Node, whose own fetch ignores those variables.
import type { Dispatcher } from 'undici';
import type { WarningHandler } from '../../core/warnings.js';

const agents = new Map<string, Dispatcher>();

const readVariable = (name: string): string => (process.env[name] || process.env[name.toUpperCase()] || '').trim();

/** As in curl, an entry of NO_PROXY covers its subdomains too. */
function isExempt({ hostname, port, protocol }: URL): boolean {
  const host = `.${hostname.replace(/^\[|\]$/g, '')}`;
  const names = [host, `.${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`, `.${hostname}`];
  const entries = readVariable('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/);
  return entries.some((entry) => entry === '*' || names.some((name) => name.endsWith(entry.replace(/^\*?\.?/, '.'))));
}

/** The proxy for an address, if there is one. */
export function findProxy(url: URL, onWarning?: WarningHandler): URL | undefined {
  const name = `${url.protocol.slice(0, -1)}_proxy`;
  const text = readVariable(name);
  if (!text || isExempt(url)) return undefined;
  const address = text.includes('://') ? text : `http://${text}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // The value is not quoted, as it may hold a password.
  onWarning?.(`${name.toUpperCase()} is not used: it must be an address such as http://proxy:3128.`, 'DOUBTFUL_OPTION');
  return undefined;
}

/** `fetch`, with the proxy chosen anew after each redirect. undici's own choice is experimental, and prints a warning. */
export async function fetchByProxy(
  url: string,
  init: { headers: Record<string, string>; signal: AbortSignal },
): Promise<Response> {
  const undici = await import('undici');
  const route: Dispatcher['dispatch'] = (request, handler) => {
    const uri = findProxy(new URL(request.origin as string))?.href;
    // Many proxies allow a tunnel only to port 443, so plain HTTP goes without one.
    if (uri && !agents.has(uri)) agents.set(uri, new undici.ProxyAgent({ uri, proxyTunnel: false }));
    return (agents.get(uri ?? '') ?? undici.getGlobalDispatcher()).dispatch(request, handler);
  };
  const dispatcher = Object.assign(new undici.Dispatcher(), { dispatch: route });
  return (await undici.fetch(url, { ...init, dispatcher })) as unknown as Response;
}
