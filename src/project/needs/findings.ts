/** What one file says of an app's needs. */
export interface Findings<Package> {
  packages: Package[];
  repositories?: string[];
  /** Searched beside the repositories, not in their place. */
  extraIndexes?: string[];
  runtimeConstraint?: string;
}

const MAX_LOOK_UPS = 100;

/**
 * Finds the line on which a piece of text first comes up, for formats whose parsers keep no places.
 * It tires, so that a file full of faults is still refused quickly.
 */
export function lineFinder(text: string): (piece: string) => { line?: number } {
  let lookUps = 0;
  return (piece) => {
    const at = ++lookUps > MAX_LOOK_UPS ? -1 : text.indexOf(piece);
    return at < 0 ? {} : { line: text.slice(0, at).split('\n').length };
  };
}

/** Text pasted from a web page has no-break spaces, which TOML and JSON forbid. */
export const withPlainSpaces = (text: string): string => text.replaceAll('\u00A0', ' ');
