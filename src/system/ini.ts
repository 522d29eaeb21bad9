/** Reads an INI file by section. A line that is indented further continues the value above it. */
export function parseIni(text: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  let section: Map<string, string> | undefined;
  let last: { key: string; indent: number } | undefined;
  for (const raw of text.split(/\r\n?|\n/)) {
    const line = raw.trim();
    const indent = raw.search(/\S/);
    if (!line || /^[#;]/.test(line)) continue;
    const heading = /^\[(.*)\]$/.exec(line)?.[1];
    const [, key, value = ''] = /^([\w-]+)\s*[=:]\s*(.*)$/.exec(line) ?? [];
    if (last && indent > last.indent) {
      section?.set(last.key, `${section.get(last.key)} ${line}`.trim());
    } else if (heading !== undefined) {
      sections.set(heading, (section = sections.get(heading) ?? new Map<string, string>()));
      last = undefined;
    } else if (key) {
      last = { key: optionName(key), indent };
      section?.set(last.key, value);
    }
  }
  return sections;
}

export const optionName = (key: string) => key.toLowerCase().replaceAll('_', '-');
