import type { Manifest } from '../../config/manifest.js';

/** The app id as desktop files, AppStream, D-Bus and Flatpak all take it. */
export function linuxAppId({ appId }: Pick<Manifest, 'appId'>): string {
  const parts = appId.split('.');
  const last = parts.length - 1;
  const safe = parts
    .map((part, index) => (index === last ? part : part.replaceAll('-', '_')))
    .map((part) => part.replace(/^(?=[\d-])/, '_'));
  return (safe.length < 3 ? [...safe, 'app'].map((part) => part.replaceAll('-', '_')) : safe).join(
    '.',
  );
}

/** The name of the deb or rpm. Debian wants two characters or more. */
export const packageName = ({ slug }: Manifest): string => (slug.length > 1 ? slug : `${slug}-app`);

export const summaryOf = ({ config, name }: Manifest): string =>
  config.app.description || `${name}, a Shiny app for the desktop`;
