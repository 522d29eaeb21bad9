import fs from 'node:fs/promises';
import path from 'node:path';
import { pipSettings } from '../../../packages/python/pip-settings.js';
import { PACKAGE_PARTS } from '../../../packages/source-identity.js';
import { failure } from '../../../shared/failure.js';
import { text } from '../../../shared/messages.js';
import { FailureError, messageOf } from '../../../system/failure.js';
import { isLoopback } from '../../../system/loopback.js';
import { OutputTail } from '../../../system/output-tail.js';
import { withScratch } from '../../../system/scratch.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { Engine } from '../engine/engine.js';
import { readEvents } from './events.js';
import { localName, type Recipe } from './recipe.js';

/** Holds the id of the base that an image was built on. */
export const BASE_LABEL = 'shinydesk.base';

export async function buildImage(
  engine: Engine,
  recipe: Recipe,
  baseId: string,
  context: TaskContext,
): Promise<void> {
  const detail = text('progress.building-image');
  context.report({ detail });
  context.log.info(`Building ${recipe.name} on ${recipe.base}.`);
  const output = new OutputTail();
  const follow = (chunk: string) => {
    output.push(chunk);
    context.log.output(chunk);
    const [, step, steps] = (/^step (\d+)\/(\d+)/im.exec(chunk) ?? []).map(Number);
    if (step && steps) context.report({ detail, percent: Math.round((100 * (step - 1)) / steps) });
  };
  try {
    await withScratch(context.folders.resources, async (folder) => {
      await writeContext(recipe, folder);
      const stream = await engine.client.buildImage(
        { context: folder, src: await fs.readdir(folder) },
        await buildOptions(engine, recipe, baseId, context),
      );
      for await (const event of readEvents(stream)) if (event.stream) follow(event.stream);
    });
  } catch (error) {
    context.signal.throwIfAborted();
    const log = `${output.toString()}\n\n${messageOf(error)}`.trim();
    throw new FailureError(
      failure('image-build-failed', { advice: 'advice.retry-image-build', log }),
    );
  }
}

async function buildOptions(engine: Engine, recipe: Recipe, baseId: string, context: TaskContext) {
  const routes = { ...(await proxyArguments(context)), ...indexArgument(recipe, context.env) };
  return {
    t: recipe.name,
    buildargs: { ...routes, BASE_IMAGE: recipe.base },
    labels: { [BASE_LABEL]: baseId },
    platform: engine.platform,
    forcerm: true,
    ...(needsHostNetwork(recipe, routes) && { networkmode: 'host' }),
    abortSignal: context.signal,
  };
}

async function writeContext({ files, locals }: Recipe, folder: string): Promise<void> {
  for (const [name, content] of Object.entries(files)) {
    await fs.mkdir(path.dirname(path.join(folder, name)), { recursive: true });
    // A checkout on Windows may have changed the line ends, which a shell cannot read.
    await fs.writeFile(path.join(folder, name), content.replaceAll('\r\n', '\n'));
  }
  await fs.mkdir(path.join(folder, 'local'));
  await fs.writeFile(path.join(folder, 'local', '.keep'), '');
  for (const [index, input] of locals.entries()) {
    await fs.cp(input.path, path.join(folder, 'local', String(index), localName(input)), {
      recursive: true,
      dereference: true,
      filter: (file) =>
        input.kind !== 'r-package' ||
        path.relative(input.path, path.dirname(file)) !== '' ||
        PACKAGE_PARTS.test(path.basename(file)),
    });
  }
}

/** Engines know these arguments, and leave them out of the image. */
async function proxyArguments(context: TaskContext): Promise<Record<string, string>> {
  const { env } = context;
  // Any outside address shows the system's proxy; nothing is sent to it.
  const system = await context.proxyFor?.('https://example.org/');
  const proxies = { http_proxy: system, https_proxy: system, no_proxy: 'localhost,127.0.0.1' };
  return Object.fromEntries(
    Object.entries(proxies).flatMap(([name, fallback]) => {
      const value = env[name] || env[name.toUpperCase()] || fallback;
      return value ? [[name, value]] : [];
    }),
  );
}

/** pip's own index, if the app names none. One with a login is left out: the image records it. */
function indexArgument({ files }: Recipe, env: NodeJS.ProcessEnv): Record<string, string> {
  if (files['requirements.txt']?.startsWith('--index-url') ?? true) return {};
  const index = pipSettings(env)['index-url'] ?? '';
  return /^https?:\/\/[^@]+$/.test(index) ? { PIP_INDEX_URL: index } : {};
}

/** In a network of its own, a build could not reach a repository or a proxy on this computer. */
function needsHostNetwork({ files }: Recipe, routes: Record<string, string>): boolean {
  const sources = ['repositories.txt', 'packages.dcf', 'requirements.txt'].map(
    (name) => files[name],
  );
  const addresses = [...sources, ...Object.values(routes)].join('\n').match(/https?:\/\/\S+/g);
  return addresses?.some((url) => URL.canParse(url) && isLoopback(new URL(url))) ?? false;
}
