import { directLoopback, namesProxy } from '../interpreters/environment.js';
import type { TaskContext } from '../system/task-context.js';

/** Hands the system's proxy to an installer, which knows only of the environment's. */
export async function withProxy(
  env: NodeJS.ProcessEnv,
  url: string | undefined,
  context: TaskContext,
): Promise<NodeJS.ProcessEnv> {
  const proxy = !namesProxy(env) && url?.startsWith('http') && (await context.proxyFor?.(url));
  if (!proxy) return env;
  const proxied = { ...env, http_proxy: proxy, https_proxy: proxy };
  return { ...proxied, ...directLoopback(proxied, process.platform) };
}
