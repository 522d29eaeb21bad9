/** What a document's YAML header says about Shiny. */
export interface FrontMatter {
  /** `live` is rendered for each visit, and `prerendered` once, before the server starts. */
  runtime?: 'live' | 'prerendered';
  /** The R packages of its output formats, such as flexdashboard. */
  formatPackages: string[];
}

const RUNTIMES = new Map<string, FrontMatter['runtime']>([
  ['shiny', 'live'],
  ['shiny_prerendered', 'prerendered'],
  ['shinyrmd', 'prerendered'],
]);

/** Reads the few keys that matter, without a YAML parser, which is too heavy for a launch. */
export function frontMatterOf(document: string): FrontMatter {
  const keys = topKeys(document);
  const server = keys.get('server') ?? '';
  const hasServer = /^shiny$|\btype ?: ?shiny\b/.test(server);
  const formats = (keys.get('output') ?? '').matchAll(/(?<![\w.])([A-Za-z][A-Za-z\d.]*)::/g);
  // Indented among the format's options, it still makes a document that rmarkdown::run() serves.
  const isIndented = /\bruntime ?: ?shiny(?![\w-])/.test(keys.get('output') ?? '');
  const runtime = keys.get('runtime') ?? (isIndented ? 'shiny' : '');
  return {
    runtime: hasServer ? 'prerendered' : RUNTIMES.get(runtime),
    formatPackages: [...formats].slice(0, 1).map(([, name]) => name!),
  };
}

/** Each key's value on one line, without quotes and comments. */
function topKeys(document: string): Map<string, string> {
  const [first, ...lines] = document.trimStart().split('\n');
  const end = lines.findIndex((line) => ['---', '...'].includes(line.trimEnd()));
  const values = new Map<string, string[]>();
  let current: string[] = [];
  for (const typed of first?.trimEnd() === '---' ? lines.slice(0, Math.max(end, 0)) : []) {
    const line = typed.replace(/(?:^|\s)#.*/, '').replaceAll(/["']/g, '');
    const [, key, rest = line] = /^([\w-]+) *:(?!:)(.*)/.exec(line) ?? [];
    if (key) values.set(key, (current = []));
    current.push(rest);
  }
  return new Map(
    [...values].map(([key, parts]) => [key, parts.join(' ').replaceAll(/\s+/g, ' ').trim()]),
  );
}
