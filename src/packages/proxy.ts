import { directLoopback } from '../interpreters/environment.js';
import type { TaskContext } from '../system/task-context.js';

/** Hands the system's proxy to an installer, which knows only of the environment's. */
export async function withProxy(
  env: NodeJS.ProcessEnv,
  url: string | undefined,
  context: TaskContext,
): Promise<NodeJS.ProcessEnv> {
  const isStated = Object.keys(env).some((key) => /^(https?|all)_proxy$/i.test(key));
  const proxy = isStated || !url?.startsWith('http') ? undefined : await context.proxyFor?.(url);
  if (!proxy) return env;
  const proxied = { ...env, http_proxy: proxy, https_proxy: proxy };
  return { ...proxied, ...directLoopback(proxied, process.platform) };
}
