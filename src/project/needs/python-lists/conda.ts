import { quote, type Problem } from '../../../config/problem.js';
import { readYamlFile } from '../../../config/yaml-file.js';
import { isRecord } from '../../../system/store.js';
import { normalName, parseVersions, type Requirement } from '../python-requirement.js';
import { readRequirementLines } from '../requirements-file.js';
import { pypiNameOf } from './conda-names.js';
import { preferredPython, requirementReader, type ListFormat, type PythonList } from './list.js';

// channel::name, then a version and a build, which follow an equals sign or a space.
const SPEC = /^(?:\S+::)?(\w[\w.-]*) ?(?:\[(.*)\]|([=<>!~\d*].*))?$/;

/** conda's environment.yml. The app gets its packages from PyPI, so each name is translated. */
export const condaEnvironment: ListFormat = {
  names: ['environment.yml', 'environment.yaml'],
  read(file, problems) {
    const yaml = readYamlFile(file, problems);
    const entries = yaml?.root.dependencies;
    if (!yaml || !entries) return undefined;
    const lineOf = (...keys: (string | number)[]) =>
      yaml.lines.get(['dependencies', ...keys].join('.')) ?? 1;
    const report = (severity: Problem['severity'], line: number, message: string) =>
      void problems.push({ severity, file, line, message });
    if (!Array.isArray(entries))
      return report('error', lineOf(), 'dependencies must be a list. Start each line with "- ".');

    const list: PythonList = { packages: [] };
    const pipLines: { line: number; content: string }[] = [];
    const unknown = new Map<string, number>();
    const require = requirementReader(file, problems);
    for (const [index, entry] of entries.entries()) {
      const line = lineOf(index);
      if (entry === null) continue;
      if (isRecord(entry) && 'pip' in entry) {
        for (const [at, content] of [entry.pip ?? []].flat().entries()) {
          const place = yaml.lines.get(`dependencies.${index}.pip.${at}`) ?? line;
          if (typeof content === 'string') pipLines.push({ line: place, content: content.trim() });
          else if (content)
            report('error', place, 'Each entry under pip must be one line of text.');
        }
        continue;
      }
      const typed = typeof entry === 'string' ? entry : JSON.stringify(entry);
      const [, name, options, plain] = SPEC.exec(typed.replaceAll(/\s+/g, ' ').trim()) ?? [];
      const inOptions = /version ?= ?(?:'([^']*)'|"([^"]*)"|([^,]*))/.exec(options ?? '');
      const versions = pipVersions(plain ?? inOptions?.slice(1).find(Boolean) ?? '');
      if (!name || versions === undefined) {
        const forms = 'name, name=1.2 or name>=1.2';
        report('error', line, `${quote(typed)} is not a conda package. Write ${forms}.`);
      } else if (name.toLowerCase() === 'python') {
        const isOne = versions.startsWith('==');
        list.runtimeConstraint = isOne ? preferredPython(versions.slice(2)) : versions;
      } else {
        const known = pypiNameOf(name);
        if (known === undefined) unknown.set(name, line);
        if (known)
          list.packages.push(...require(known.name + (known.sameVersions ? versions : ''), line));
      }
    }

    const pip = readRequirementLines(file, pipLines, problems);
    // conda runs pip last, so what pip is told holds.
    const byPip = new Set(pip.packages.map(({ name }) => normalName(name)));
    const isLeft = ({ name }: Pick<Requirement, 'name'>) => !byPip.has(normalName(name));
    for (const [name, line] of unknown) {
      if (!isLeft({ name })) continue;
      const message = `conda's ${quote(name)} is not installed, because its name on PyPI is not known. If the app needs it, list it under "- pip:" or in dependencies.python.packages.`;
      report('warning', line, message);
    }
    return { ...list, ...pip, packages: [...list.packages.filter(isLeft), ...pip.packages] };
  },
};

/** conda's `=1.2` means any 1.2.x. Builds and alternatives have no counterpart, and are dropped. */
function pipVersions(typed: string): string | undefined {
  const [, wish = '', build] =
    /^(.*?)((?<=[\w*])[= ][\w*].*)?$/.exec(typed.replaceAll(/([=<>~,|]) | (?=[,|])/g, '$1')) ?? [];
  if (wish.includes('|')) return '';
  const clauses = wish.split(',').flatMap((clause) => {
    const [, sign = '', version = '', star] = /^([=<>!~]*)(.*?)(\.?\*)?$/.exec(clause) ?? [];
    if (!version) return sign.length > 0 && !star ? clause : [];
    const isSeries =
      star !== undefined || (sign === '=' && !build && /^\d+(?:\.\d+)?$/.test(version));
    const operator = sign === '' || sign === '=' ? '==' : sign;
    return operator + version + (isSeries && /^[=!]=$/.test(operator) ? '.*' : '');
  });
  return parseVersions(clauses.join(','))?.join(',');
}
