import { failure, type Failure } from '../../../shared/failure.js';
import { message, text, type Message } from '../../../shared/messages.js';
import { FailureError, messageOf } from '../../../system/failure.js';
import type { TaskContext } from '../../../system/task-context.js';
import { unlessMissing, type Engine } from '../engine/engine.js';
import { findCredentials } from './credentials.js';
import { readEvents } from './events.js';
import { layerProgress } from './layer-progress.js';
import type { ImageReference } from './reference.js';

// With a copy at hand, a registry that does not answer must not hold up the start for long.
const REFRESH_MS = 10_000;
// Podman says nothing while it unpacks a large layer.
const SILENCE_MS = 600_000;

export const inspectImage = (engine: Engine, name: string) =>
  engine.client.getImage(name).inspect().catch(unlessMissing);

/** Pulls an image that is missing, or is to be refreshed. A failed refresh leaves the old one. */
export async function obtainImage(
  engine: Engine,
  image: ImageReference,
  refresh: boolean,
  context: TaskContext,
) {
  const present = await inspectImage(engine, image.full);
  if (present && !refresh) return present;
  context.report({
    detail: text(present ? 'progress.refreshing-image' : 'progress.pulling-image'),
  });
  try {
    await pull(engine, image, present ? REFRESH_MS : SILENCE_MS, context);
    return await engine.client.getImage(image.full).inspect();
  } catch (error) {
    context.signal.throwIfAborted();
    if (!present) throw new FailureError(pullFailed(image, engine, messageOf(error)));
    context.log.warn(`${image.full} was not refreshed; using the copy here. ${messageOf(error)}`);
    return present;
  }
}

async function pull(engine: Engine, image: ImageReference, waitMs: number, context: TaskContext) {
  const credentials = await findCredentials(image, engine.name, context);
  const silence = new AbortController();
  let timer = setTimeout(() => silence.abort(), waitMs);
  try {
    const stream = await engine.client.createImage({
      fromImage: image.repository,
      tag: image.version,
      platform: engine.platform,
      authconfig: credentials,
      abortSignal: AbortSignal.any([context.signal, silence.signal]),
    } as Parameters<Engine['client']['createImage']>[0]);
    const track = layerProgress();
    for await (const event of readEvents(stream)) {
      const progress = track(event);
      if (!progress) continue;
      clearTimeout(timer);
      timer = setTimeout(() => silence.abort(), SILENCE_MS);
      context.report(progress);
    }
  } catch (error) {
    throw silence.signal.aborted ? new Error(`${image.registry} does not answer.`) : error;
  } finally {
    clearTimeout(timer);
  }
}

function pullFailed(image: ImageReference, { name, platform }: Engine, log: string): Failure {
  const signIn = message('advice.pull-sign-in', { command: `${name} login ${image.registry}` });
  const otherPlatform = message('advice.pull-other-platform', { platform });
  const remedies: [RegExp, Message][] = [
    [/no space left/i, message('advice.pull-free-space')],
    [/no matching manifest|no image found in (?:manifest|image index)/i, otherPlatform],
    [/unauthorized|authentication required|access.*denied|denied:|no basic auth/i, signIn],
    [/manifest unknown|not found/i, message('advice.pull-no-such-image')],
  ];
  const [, advice = 'advice.pull-check-connection'] =
    remedies.find(([said]) => said.test(log)) ?? [];
  return failure('image-pull-failed', { image: image.full, advice, log });
}
