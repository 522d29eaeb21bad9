import type { Dispatcher } from 'undici';
import { isLoopback } from '../system/loopback.js';
import type { TaskContext } from '../system/task-context.js';

/** `fetch` that honours HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, as Node's own does not. */
export function proxyFetch(env: NodeJS.ProcessEnv): TaskContext['fetch'] {
  const setting = (name: string) => env[name] || env[name.toUpperCase()];
  const agents: Record<string, Dispatcher> = {};
  return async (address, init) => {
    const url = new URL(address);
    const proxy = setting(`${url.protocol.slice(0, -1)}_proxy`) || setting('all_proxy');
    if (!proxy || isLoopback(url)) return fetch(address, init);
    const undici = await import('undici');
    const uri = proxy.includes('://') ? proxy : `http://${proxy}`;
    // As in curl, a name stands for itself and its subdomains. undici wants both spelt out.
    const noProxy = (setting('no_proxy') ?? '').replaceAll(/(?:\*?\.)?([^\s,]+)/g, '$1,.$1');
    const options = { httpProxy: uri, httpsProxy: uri, noProxy };
    const dispatcher = (agents[uri] ??= quietly(() => new undici.EnvHttpProxyAgent(options)));
    // The agent fits the `fetch` of its own version, which need not be Node's.
    const through = undici.fetch as unknown as typeof fetch;
    return through(address, { ...init, dispatcher } as RequestInit);
  };
}

/** undici 6 warns that its agent is experimental, which is of no use to an author. */
function quietly<T>(make: () => T): T {
  const emitWarning = process.emitWarning.bind(process);
  process.emitWarning = () => {};
  try {
    return make();
  } finally {
    process.emitWarning = emitWarning;
  }
}
