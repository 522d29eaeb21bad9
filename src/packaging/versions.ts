/** `app.version` without a leading v: for file names and for people. */
export const plainVersion = (version: string): string => version.replace(/^v/, '');

/** `app.version` as strict semver that sorts as the author's versions do. Updates compare these. */
export function semanticVersion(version: string): string {
  const { numbers, preRelease } = split(version);
  const [major = '0', minor = '0', patch = '0', fourth = '0'] = numbers;
  const tags = preRelease.map((tag) => (/^\d+$/.test(tag) ? withoutZeros(tag) : tag));
  // R's 1.0.0.9000 comes after 1.0.0 and before 1.0.1.
  if (fourth !== '0') {
    return `${major}.${minor}.${BigInt(patch) + 1n}-${['0', fourth, ...tags].join('.')}`;
  }
  return `${major}.${minor}.${patch}${tags.length > 0 ? `-${tags.join('.')}` : ''}`;
}

/** For deb and rpm, where a hyphen starts the packager's revision and a tilde sorts first. */
export function linuxPackageVersion(version: string): string {
  const { numbers, preRelease } = split(version);
  const tag = preRelease.join('.').replaceAll('-', '.');
  return numbers.join('.') + (tag && `~${tag}`);
}

function split(version: string): { numbers: string[]; preRelease: string[] } {
  const [, core = '', tag = ''] = /^v?([\d.]+)(?:-([^+]*))?/.exec(version) ?? [];
  return { numbers: core.split('.').map(withoutZeros), preRelease: tag.split('.').filter(Boolean) };
}

const withoutZeros = (digits: string) => digits.replace(/^0+(?=\d)/, '');
