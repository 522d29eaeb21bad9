import { quote, type Problem } from '../../../config/problem.js';
import { readTextFile } from '../../../config/text-file.js';
import { readYamlFile } from '../../../config/yaml-file.js';
import { isRecord } from '../../../system/store.js';
import { normalName, parseVersions, type Requirement } from '../python-requirement.js';
import { logicalLines, readRequirementLines, type Line } from '../requirements-file.js';
import { pypiNameOf } from './conda-names.js';
import { preferredPython, requirementReader, type ListFormat, type PythonList } from './list.js';

// channel::name, then a version and a build, which follow an equals sign or a space.
const SPEC = /^(?:\S+::)?(\w[\w.-]*) ?(?:\[(.*)\]|([=<>!~\d*].*))?$/;
const MAX_NAMED = 20;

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

    const specs: Line[] = [];
    const pipLines: Line[] = [];
    for (const [index, entry] of entries.entries()) {
      const line = lineOf(index);
      if (isRecord(entry) && 'pip' in entry) {
        for (const [at, content] of [entry.pip ?? []].flat().entries()) {
          const place = yaml.lines.get(`dependencies.${index}.pip.${at}`) ?? line;
          if (typeof content === 'string') pipLines.push({ line: place, content: content.trim() });
          else if (content)
            report('error', place, 'Each entry under pip must be one line of text.');
        }
      } else if (entry !== null) {
        specs.push({ line, content: typeof entry === 'string' ? entry : JSON.stringify(entry) });
      }
    }
    return readSpecs(file, specs, pipLines, problems);
  },
};

/** A requirements.txt that "conda list --export" wrote. Undefined for any other. */
export function readCondaExport(file: string, problems: Problem[]): PythonList | undefined {
  const text = readTextFile(file, []) ?? '';
  if (!/^# \$ conda create |^[\w.-]+=[\w.+!]+=\w+[ \t]*$/m.test(text)) return undefined;
  const lines = [...logicalLines(text)];
  const isByPip = ({ content }: Line) => content.endsWith('=pypi_0');
  const pipLines = lines
    .filter(isByPip)
    .map(({ line, content }) => ({ line, content: content.split('=', 2).join('==') }));
  const specs = lines.filter((one) => !isByPip(one));
  return readSpecs(file, specs, pipLines, problems);
}

function readSpecs(file: string, specs: Line[], pipLines: Line[], problems: Problem[]): PythonList {
  const pip = readRequirementLines(file, pipLines, problems);
  // conda runs pip last, so what pip is told holds.
  const byPip = new Set(pip.packages.map(({ name }) => normalName(name)));
  const require = requirementReader(file, problems);
  const packages: Requirement[] = [];
  const unknown: Line[] = [];
  let runtimeConstraint: string | undefined;
  for (const { line, content } of specs) {
    const [, name, options, plain] = SPEC.exec(content.replaceAll(/\s+/g, ' ').trim()) ?? [];
    const inOptions = /version ?= ?(?:'([^']*)'|"([^"]*)"|([^,]*))/.exec(options ?? '');
    const versions = pipVersions(plain ?? inOptions?.slice(1).find(Boolean) ?? '');
    const known = pypiNameOf(name ?? '');
    // System libraries have versions such as 9e, which pip could not read.
    if (name && known === false) continue;
    if (!name || (versions === undefined && (known || name === 'python'))) {
      const message = `${quote(content)} is not a conda package. Write name, name=1.2 or name>=1.2.`;
      problems.push({ severity: 'error', file, line, message });
    } else if (name.toLowerCase() === 'python') {
      runtimeConstraint = versions?.startsWith('==')
        ? preferredPython(versions.slice(2))
        : versions;
    } else if (!byPip.has(normalName(known ? known.name : name))) {
      if (known) packages.push(...require(known.name + (known.sameVersions ? versions : ''), line));
      else unknown.push({ line, content: name });
    }
  }
  if (unknown[0]) {
    const names = unknown.map(({ content }) => quote(content)).slice(0, MAX_NAMED);
    const more = unknown.length > MAX_NAMED ? ` and ${unknown.length - MAX_NAMED} more` : '';
    const message = `conda's ${names.join(', ')}${more} will not be installed, because the name on PyPI is not known. List what the app needs under "- pip:" or in dependencies.python.packages.`;
    problems.push({ severity: 'warning', file, line: unknown[0].line, message });
  }
  return { ...pip, runtimeConstraint, packages: [...packages, ...pip.packages] };
}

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
