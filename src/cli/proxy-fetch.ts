import type { Dispatcher } from 'undici';
import { isLoopback } from '../system/loopback.js';
import type { TaskContext } from '../system/task-context.js';

/** `fetch` that honours HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, as Node's own does not. */
export function proxyFetch(env: NodeJS.ProcessEnv): TaskContext['fetch'] {
  const agents = new Map<string, Dispatcher>();
  return async (url, init) => {
    const proxy = proxyFromEnv(new URL(url), env);
    if (!proxy) return fetch(url, init);
    const undici = await import('undici');
    const dispatcher = agents.get(proxy) ?? new undici.ProxyAgent(proxy);
    agents.set(proxy, dispatcher);
    // The agent fits the `fetch` of its own version, which need not be Node's.
    const through = undici.fetch as unknown as typeof fetch;
    return through(url, { ...init, dispatcher } as RequestInit);
  };
}

export function proxyFromEnv(url: URL, env: NodeJS.ProcessEnv): string | undefined {
  const setting = (name: string) => env[name] || env[name.toUpperCase()];
  const proxy = setting(`${url.protocol.slice(0, -1)}_proxy`) || setting('all_proxy');
  if (!proxy || isLoopback(url)) return undefined;
  const host = `.${url.hostname}`;
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const isExempt = (pattern: string) => {
    const suffix = `.${pattern.toLowerCase().replace(/^\*?\./, '')}`;
    return pattern === '*' || host.endsWith(suffix) || `${host}:${port}`.endsWith(suffix);
  };
  if (
    setting('no_proxy')
      ?.split(/[\s,]+/)
      .filter(Boolean)
      .some(isExempt)
  )
    return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}
