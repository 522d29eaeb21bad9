import { ownFlatpak } from '../../system/confinement.js';
import type { Installation } from './installation.js';

/** What differs inside the app's own Flatpak. Call it before the window is made. */
export function adaptToFlatpak({ folders }: Installation): void {
  const flatpak = ownFlatpak(folders.resources);
  if (!flatpak) return;
  // The desktop ties a window to its menu entry by this, and a devel build has an id of its own.
  process.env.CHROME_DESKTOP = `${flatpak.id}.desktop`;
  if (/^33\.[0-2]\./.test(process.versions.electron)) {
    void import('../files/portal-dialogs.js').then(({ usePortalDialogs }) => usePortalDialogs());
  }
}
