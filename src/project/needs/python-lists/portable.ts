import { quote, type Problem } from '../../../config/problem.js';
import { STANDARD_LIBRARY } from '../python-imports/standard-library.js';
import { normalName, type Requirement } from '../python-requirement.js';

/** "pip freeze" writes no markers, and these can be installed on one system only. */
const ONLY_ON = {
  win32:
    /^(?:pywin32|pypiwin32|pywinpty|pywinauto|windows-curses|wmi|comtypes|twisted-iocpsupport|win10toast|winshell|winrt(?:-.*)?|winsdk|python-magic-bin|tensorflow-intel|triton-windows)$/,
  darwin: /^(?:appnope|appscript|applaunchservices|pyobjc(?:-.*)?|tensorflow-(?:macos|metal))$/,
  linux: /^(?:nvidia-.*-cu\d+|triton|pyinotify)$/,
};

/** What "pip freeze" lists of conda itself or of a Linux system, and PyPI cannot give. */
const OF_THE_MACHINE =
  /^(?:(?:ana)?conda(?:-.*)?|libmambapy|menuinst|navigator-updater|clyent|pycosat|ruamel-yaml-conda|mkl-(?:fft|random|service)|pkg-resources|python-apt|apturl|command-not-found|distro-info|ubuntu-.*|unattended-upgrades|ufw|cloud-init|language-selector)$/;

/** Modules that are often listed for their packages, under names that PyPI refuses or lacks. */
const MEANT = new Map(
  Object.entries({
    sklearn: 'scikit-learn',
    skimage: 'scikit-image',
    pil: 'pillow',
    cv2: 'opencv-python',
    yaml: 'PyYAML',
    dateutil: 'python-dateutil',
  }),
);

/** A list that describes its author's machine, as one that can be installed on another. */
export function portable(packages: Requirement[], problems: Problem[]): Requirement[] {
  return packages.flatMap((one) => {
    const { foundIn, marker } = one;
    if (one.url || !foundIn) return one;
    const name = normalName(one.name);
    const warn = (what: string) =>
      problems.push({ severity: 'warning', ...foundIn, message: `${quote(one.name)} ${what}` });
    const meant = MEANT.get(name);
    if (meant) {
      warn(`is a module of the package ${meant}, which is installed instead. Write that name.`);
      return { ...one, name: meant, versions: [] };
    }
    // DateTime, in this spelling, is a package with a module of its own.
    const isBuiltIn = STANDARD_LIBRARY.has(name) && one.name !== 'DateTime' && !marker;
    if (isBuiltIn || OF_THE_MACHINE.test(name)) {
      const owner = isBuiltIn ? 'Python' : 'conda or the system';
      if (!one.indirect) warn(`is a part of ${owner}, so it is not installed. Remove this line.`);
      return [];
    }
    const system = Object.entries(ONLY_ON).find(([, names]) => names.test(name))?.[0];
    return system && !marker ? { ...one, marker: `sys_platform == "${system}"` } : one;
  });
}
