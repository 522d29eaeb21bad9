export type Fields = Partial<Record<string, string>>;

export interface RRequirement {
  name: string;
  minimumVersion?: string;
}

/** Reads DESCRIPTION and PACKAGES files: paragraphs of `Field: value`, with indented run-ons. */
export function parseControl(text: string): Fields[] {
  return text
    .replace(/^\uFEFF/, '')
    .replaceAll(/\r\n?/g, '\n')
    .split(/\n[ \t]*\n/)
    .map((paragraph) => paragraph.replaceAll(/\n[ \t]+/g, ' ').matchAll(/^([^\s:]+):(.*)$/gm))
    .map((lines) => Object.fromEntries([...lines].map(([, key, value]) => [key!, value!.trim()])))
    .filter((fields) => fields.Package);
}

/** What a package needs, R itself among it. Headers count only where it is to be compiled. */
export function requirementsOf(fields: Fields, { toBuild = false } = {}): RRequirement[] {
  return [fields.Depends, fields.Imports, toBuild ? fields.LinkingTo : undefined]
    .flatMap((list) => list?.split(',') ?? [])
    .flatMap((item) => {
      const [, name, minimumVersion] =
        /^\s*([\w.]+)\s*(?:\(\s*[>=]=?\s*([\d.-]+))?/.exec(item) ?? [];
      return name ? [{ name, minimumVersion }] : [];
    });
}
