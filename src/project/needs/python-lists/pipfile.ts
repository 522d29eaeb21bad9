import { quote } from '../../../config/problem.js';
import { isRecord } from '../../../system/store.js';
import { lineFinder } from '../findings.js';
import {
  isPyPI,
  keyLines,
  LOCK_LIMIT_MB,
  openList,
  preferredPython,
  requirementLine,
  table,
  tables,
  textOf,
  textsOf,
  type ListFile,
  type ListFormat,
  type Parts,
  type PythonList,
  type Table,
} from './list.js';

// A Pipfile may give each variable of a marker as a key: sys_platform = "== 'win32'".
const MARKER_KEY = /^(?:os_name|sys_platform|(?:platform|python|implementation)_\w+)$/;

export const pipfile: ListFormat = {
  names: ['Pipfile'],
  read(file, problems) {
    const remedy = 'Under [packages], write each as name = "*" or name = ">=1.2".';
    const list = openList(file, problems, { syntax: 'TOML', remedy });
    if (!list) return undefined;
    const { packages = {}, source, requires } = list.content;
    if (!isRecord(packages)) return list.refuse('"packages" is not a table.');
    return { packages: packagesOf(list, packages, '[packages]'), ...settingsOf(source, requires) };
  },
};

export const pipfileLock: ListFormat = {
  names: ['Pipfile.lock'],
  lockOf: 'Pipfile',
  read(file, problems) {
    const remedy = 'Write it anew with "pipenv lock".';
    const lock = openList(file, problems, { syntax: 'JSON', remedy, limitMb: LOCK_LIMIT_MB });
    if (!lock) return undefined;
    const { default: packages, _meta: meta } = lock.content;
    if (!isRecord(packages)) return lock.refuse('This is no Pipenv lock: it has no "default".');
    const { sources, requires } = table(meta);
    return { packages: packagesOf(lock, packages, '"default"'), ...settingsOf(sources, requires) };
  },
};

function packagesOf(list: ListFile, packages: Table, heading: string) {
  const lines = keyLines(list.text, heading);
  const lineOf = lineFinder(list.text);
  return Object.entries(packages).flatMap(([name, wish]) => {
    const line = lines.get(name) ?? lineOf(name).line ?? 1;
    if (typeof wish !== 'string' && !isRecord(wish))
      return list.refuse(`The version of ${quote(name)} must be in quotes.`, line) ?? [];
    const details = isRecord(wish) ? wish : { version: wish };
    return list.require(requirementLine(partsOf(name, details)), line);
  });
}

function partsOf(name: string, details: Table): Parts {
  const version = textOf(details.version);
  const file = textOf(details.file ?? details.path);
  const markers = Object.entries(details)
    .filter(([key]) => MARKER_KEY.test(key))
    .map(([key, test]) => `${key} ${textOf(test)}`)
    .concat(textsOf(details.markers));
  return {
    name,
    extras: textsOf(details.extras),
    versions: version === '*' ? '' : version.replace(/^\d/, '==$&'),
    git: textOf(details.git),
    ref: textOf(details.ref),
    ...(file.includes('://') ? { url: file } : { path: file }),
    subdirectory: textOf(details.subdirectory),
    marker: markers.length > 1 ? `(${markers.join(') and (')})` : markers[0],
  };
}

function settingsOf(sources: unknown, requires: unknown): Omit<PythonList, 'packages'> {
  const [first = '', ...others] = tables(sources).map(({ url }) => textOf(url));
  // The app's users will not have the author's variables.
  const isUsable = (url: string) => /^https?:\/\/[^\s$]+$/.test(url);
  const { python_version: minor, python_full_version: full } = table(requires);
  return {
    repositories: isUsable(first) && !isPyPI(first) ? [first] : [],
    extraIndexes: others.filter(isUsable),
    runtimeConstraint: preferredPython(textOf(minor ?? full)),
  };
}
