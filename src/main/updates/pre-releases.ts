/**
 * On GitHub, electron-updater takes the first word of a pre-release as a channel that it never
 * leaves, unless that is alpha or beta. So `1.0.0-rc.1` and R's `1.0-1` follow the plain releases.
 */
export const takesPreReleases = (version: string): boolean =>
  /^[^-]*-(alpha|beta)([.+]|$)/.test(version);
