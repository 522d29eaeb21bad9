const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** The parts of an entry's name. Throws for a name that could mean a place outside the folder. */
export function entryPath(name: string, platform: NodeJS.Platform = process.platform): string[] {
  // PowerShell's Compress-Archive separates with backslashes.
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const isUnsafe = (part: string) =>
    part === '..' ||
    part.includes('\0') ||
    (platform === 'win32' && (/:|^[. ]+$/.test(part) || WINDOWS_DEVICE.test(part)));
  if (/^([/\\]|[a-z]:)/i.test(name) || parts.some(isUnsafe)) {
    throw new Error(`the entry ${JSON.stringify(name)} would land outside the folder`);
  }
  return parts;
}
