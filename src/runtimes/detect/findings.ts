/** What one file says of an app's needs. */
export interface Findings<Package> {
  packages: Package[];
  repositories?: string[];
  extraIndexes?: string[];
  runtimeConstraint?: string;
}

export const unique = <T>(items: T[]): T[] => [...new Set(items)];

/** The line on which a piece of text first comes up, for formats whose parsers keep no places. */
export function lineOf(text: string, piece: string): { line?: number } {
  const at = text.indexOf(piece);
  return at < 0 ? {} : { line: text.slice(0, at).split('\n').length };
}
