/** One requirement, as PEP 508 defines it. */
export interface Requirement {
  name: string;
  extras: string[];
  /** Such as `>=2`. */
  versions: string[];
  url?: string;
  /** A file or folder on this machine, in place of `url`. */
  path?: string;
  marker?: string;
  /** Only a lock file names it, as a need of another package. */
  indirect?: boolean;
  foundIn?: { file: string; line?: number };
}

export const REQUIREMENT_FORMS = 'name, name>=1.2, name[extra]==1.2 or name @ https://...';

export const MAX_LENGTH = 4000;
// It starts with a letter or digit, so it can never be taken for an option.
const NAME = /^[A-Za-z\d](?:[\w.-]*[A-Za-z\d])?$/;
const VERSION = /^(?:===|[=!<>~]=|[<>])v?\d[\w.*+!-]*$/;
const ADDRESS = /^(?:(?:git|hg|svn|bzr)\+(?:https?|ssh|file)|https?|file):\/\/[^\s"'`\\\p{Cc}]+$/u;
const OPERAND = String.raw`(?:"[\w .,*+!#:/()-]*"|'[\w .,*+!#:/()-]*'|python_(?:full_)?version|os_name|sys_platform|platform_(?:release|system|version|machine|python_implementation)|implementation_(?:name|version)|extra)`;
const COMPARISON = new RegExp(
  String.raw`${OPERAND} ?(?:===|[=!<>~]=|[<>]|not in|in) ?${OPERAND}`,
  'g',
);

/** Undefined for anything that is not exactly one requirement. */
export function parseRequirement(typed: string): Requirement | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const text = typed.replaceAll(/\s+/g, ' ').trim();
  const [, name = '', extraList = '', rest = ''] =
    /^([\w.-]+) ?(?:\[([^\]]*)\])? ?(.*)$/.exec(text) ?? [];
  const extras = extraList
    .split(',')
    .map((extra) => extra.trim())
    .filter(Boolean);
  if (![name, ...extras].every((word) => NAME.test(word)) || isArchive(name)) return undefined;
  const hasUrl = rest.startsWith('@');
  // A semicolon may be part of an address.
  const [, wish = '', marker] =
    (hasUrl ? /^@ ?(.*?)(?:(?: ; ?|; )(.*))?$/ : /^(.*?)(?:; ?(.*))?$/).exec(rest) ?? [];
  if (marker && !isMarker(marker)) return undefined;
  const common = { name, extras, ...(marker && { marker }) };
  if (hasUrl) return ADDRESS.test(wish) ? { ...common, versions: [], url: wish } : undefined;
  const versions = parseVersions(wish);
  return versions && { ...common, versions };
}

/** The parts of `>=1, <3` or `(>=2)`. */
export function parseVersions(text: string): string[] | undefined {
  const parts = text
    .trim()
    .replace(/^\((.*)\)$/, '$1')
    .split(',');
  const versions = parts.map((part) => part.trim().replace(/^([=!<>~]+) /, '$1')).filter(Boolean);
  return versions.every((version) => VERSION.test(version)) ? versions : undefined;
}

export function formatRequirement({ name, extras, versions, url, marker }: Requirement): string {
  const head = extras.length > 0 ? `${name}[${extras.join(',')}]` : name;
  const wish = url ? ` @ ${url}` : versions.join(',');
  return head + wish + (marker ? `${url ? ' ' : ''}; ${marker}` : '');
}

/** The form in which two spellings of one package are equal. */
export const normalName = (name: string): string => name.toLowerCase().replaceAll(/[-_.]+/g, '-');

export const isArchive = (text: string): boolean => /\.(?:whl|zip|tar\.gz|tgz)$/i.test(text);

// Comparisons become line breaks, which the text cannot hold, and are then joined until one is left.
function isMarker(marker: string): boolean {
  let shape = marker.replaceAll(COMPARISON, '\n').replaceAll(' ', '');
  for (let before = ''; before !== shape;) {
    before = shape;
    shape = shape.replaceAll(/\(\n\)|\n(?:and|or)\n/g, '\n');
  }
  return shape === '\n';
}
