import path from 'node:path';
import type { AppSpec } from '../../../config/manifest.js';
import { messageOf } from '../../../system/failure.js';
import { isRecord, openStore } from '../../../system/store.js';
import type { StartContext } from '../../backend.js';
import type { Engine } from '../engine/engine.js';
import { BASE_LABEL, buildImage } from './build.js';
import { inspectImage, obtainImage } from './pull.js';
import { recipeFor } from './recipe.js';
import { parseReference } from './reference.js';

/** The image that an app runs in: the author's own, or one built for it. */
export async function provideImage(engine: Engine, app: AppSpec, context: StartContext) {
  const { image, tag, pull_on_start } = context.manifest.config.container;
  if (!image) return generatedImage(engine, app, context);
  const own = await obtainImage(engine, parseReference(image, tag), pull_on_start, context);
  if (`linux/${own.Architecture}` !== engine.platform) {
    context.log.warn(`${image} is made for ${own.Architecture}, and needs slow emulation here.`);
  }
  return own;
}

async function generatedImage(engine: Engine, app: AppSpec, context: StartContext) {
  const { manifest } = context;
  const recipe = recipeFor(app, manifest, engine.platform, context.folders.resources);
  const base = parseReference(recipe.base);
  const [built, ownBase] = await Promise.all([
    inspectImage(engine, recipe.name),
    manifest.config.container.base_image ? inspectImage(engine, base.full) : undefined,
  ]);
  // An author who has made the base anew under the same name expects to see the change.
  if (built && (!ownBase || ownBase.Id === built.Config.Labels?.[BASE_LABEL])) return built;

  const baseImage = await obtainImage(engine, base, false, context);
  await buildImage(engine, recipe, baseImage.Id, context);
  await removePredecessor(engine, app.id, recipe.name, context);
  return engine.client.getImage(recipe.name).inspect();
}

/** Without this, each update of an app would leave an image behind. */
async function removePredecessor(engine: Engine, id: string, name: string, context: StartContext) {
  const store = openStore(path.join(context.folders.userData, 'images.json'), 1, isRecord);
  const names = store.read() ?? {};
  const previous = names[id];
  store.write({ ...names, [id]: name });
  if (typeof previous !== 'string' || previous === name) return;
  await engine.client
    .getImage(previous)
    .remove()
    .catch((error) => context.log.debug(`${previous} stays: ${messageOf(error)}`));
}
