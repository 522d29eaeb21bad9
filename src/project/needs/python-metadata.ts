/** Reads the METADATA file of a Python package, and gives the first line of each field of a name. */
export function parseMetadata(text: string): (name: string) => string[] {
  // What follows the first empty line is the package's description.
  const [headers = ''] = text.split(/\r?\n\r?\n/, 1);
  const fields = [...headers.matchAll(/^([\w-]+):(.*)/gm)];
  return (wanted) =>
    fields
      .filter(([, name]) => name!.toLowerCase() === wanted.toLowerCase())
      .map(([, , value]) => value!.trim())
      .filter(Boolean);
}
