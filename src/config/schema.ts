import type { z } from 'zod';
import { app, apps, build, logging } from './keys/app.js';
import {
  icon,
  icons,
  lifecycle,
  menu,
  preloader,
  splash,
  tray,
  window,
} from './keys/appearance.js';
import { desktop, permissions } from './keys/desktop.js';
import { section } from './keys/key.js';
import { linux } from './keys/linux.js';
import { container, dependencies, server } from './keys/runtime.js';
import { flatpak, installer, signing, updates } from './keys/shipping.js';

/** Every key of the config file. The check, the type, the JSON Schema and the reference come from it. */
export const configSchema = section({
  app,
  build,
  apps,
  window,
  server,
  icon,
  icons,
  dependencies,
  container,
  splash,
  preloader,
  tray,
  menu,
  lifecycle,
  logging,
  desktop,
  permissions,
  updates,
  signing,
  installer,
  linux,
  flatpak,
});

/** The config file with its defaults filled in. An unstated key without a default is null. */
export type Config = z.output<typeof configSchema>;

export type { Author, Volume } from './keys/compound-kinds.js';
