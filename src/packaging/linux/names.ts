import type { Manifest } from '../../config/manifest.js';

/** The processors as Debian and snaps spell them, and as the rest of Linux does. */
export const DEBIAN_ARCH = { x64: 'amd64', arm64: 'arm64' };
export const LINUX_ARCH = { x64: 'x86_64', arm64: 'aarch64' };

/** The app id as desktop files, AppStream, D-Bus and Flatpak all take it. */
export function linuxAppId({ appId }: Pick<Manifest, 'appId'>): string {
  const parts = appId.split('.');
  const last = parts.length - 1;
  const withoutHyphens = (part: string) => part.replaceAll('-', '_');
  // Only the last part may hold a hyphen, and none may start with a hyphen or a digit.
  const safe = parts
    .map((part, index) => (index === last ? part : withoutHyphens(part)))
    .map((part) => part.replace(/^(?=[\d-])/, '_'));
  return safe.length < 3 ? withoutHyphens(`${safe.join('.')}.app`) : safe.join('.');
}

/** The name of the deb or rpm. Debian wants two characters or more. */
export const packageName = ({ slug }: Manifest): string => (slug.length > 1 ? slug : `${slug}-app`);

export const summaryOf = ({ config, name }: Manifest): string =>
  config.app.description || `${name}, a Shiny app for the desktop`;
