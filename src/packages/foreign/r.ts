import fs from 'node:fs';
import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import { rHome } from '../../interpreters/download/layout.js';
import type { SystemAndArch } from '../../interpreters/download/provider.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { requirementsOf, type Fields } from '../../project/needs/description.js';
import { message } from '../../shared/messages.js';
import { messageOf } from '../../system/failure.js';
import { isFolder } from '../../system/files.js';
import { move, removeTree } from '../../system/moving.js';
import { withScratch } from '../../system/scratch.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions, minorVersion } from '../../system/versions.js';
import { installFailed } from '../failures.js';
import { quietly } from '../fetch-file.js';
import { rNeeds, type LibraryNeeds } from '../install-bundle.js';
import type { FetchedPackage, Fetching } from '../r/fetch.js';
import { installRPackages } from '../r/install.js';
import { RLibraries } from '../r/library.js';
import { planInstall } from '../r/plan.js';
import { ANY_LINUX, repositoriesFor } from '../r/repositories.js';
import { addressesOf, offersOf, readIndexes } from '../r/repository-index.js';
import { noBinaries, type ForeignRuntime } from './runtime.js';
import type { StandIn } from './stand-in.js';

/** Where a CRAN-like repository keeps the binary packages for a machine, as R's `contrib.url` says. */
export function binaryFolderOf({ platform, arch }: SystemAndArch, version: string) {
  const isFrom = (first: string) => compareVersions(version, first) >= 0;
  const intel = isFrom('4.3') ? 'macosx/big-sur-x86_64' : 'macosx';
  const arm = isFrom('4.7')
    ? 'macos/arm64'
    : `macosx/${isFrom('4.6') ? 'sonoma' : 'big-sur'}-arm64`;
  const folders: Partial<Record<string, string>> = {
    'win32 x64': 'windows',
    'darwin x64': intel,
    'darwin arm64': arm,
  };
  const folder = folders[`${platform} ${arch}`];
  return folder && `/bin/${folder}/contrib/${minorVersion(version)}`;
}

/** What probe.R would say. */
function asInterpreter(runtime: ForeignRuntime): Interpreter {
  const { version, platform, arch, root } = runtime;
  const system = { win32: 'w64-mingw32', darwin: 'apple-darwin20' }[platform as string];
  const vendor = arch === 'arm64' ? 'unknown' : 'pc';
  const folder = binaryFolderOf(runtime, version);
  const [major, minor = 0] = version.split('.').map(Number);
  return {
    language: 'r',
    executable: '',
    origin: 'origin.app-environment',
    version,
    home: rHome(root),
    platform: `${arch === 'arm64' ? 'aarch64' : 'x86_64'}-${system ?? `${vendor}-linux-gnu`}`,
    libraries: [path.join(rHome(root), 'library')],
    facts: {
      binaryFolder: folder ? [folder] : undefined,
      // Bioconductor has two releases for each R, from 3.11 and 3.12 for R 4.0.
      bioconductorRelease: major === 4 ? [`3.${12 + 2 * minor}`] : undefined,
    },
    isForeign: true,
  };
}

function fetchingFor(
  runtime: ForeignRuntime,
  needs: LibraryNeeds,
  workFolder: string,
  context: TaskContext,
): Fetching {
  const interpreter = asInterpreter(runtime);
  const { packages, repositories: stated } = rNeeds(needs);
  const build = runtime.platform === 'linux' ? ANY_LINUX : undefined;
  const repositories = repositoriesFor(stated, packages, interpreter, build);
  let read: ReturnType<typeof readIndexes> | undefined;
  const indexes = () =>
    (read ??= readIndexes(repositories, interpreter, workFolder, quietly(context)));
  return { interpreter, workFolder, appVersion: '', repositories, indexes };
}

/** Whether compiled code, by a package's `Built` field, is for this R's system, processor and version. */
function isBuiltFor(fields: Fields, { platform, version }: Interpreter): boolean {
  const [r = '', built = ''] = fields.built?.split(/;\s*/) ?? [];
  const kind = (triple: string) =>
    `${triple.split('-')[0]} ${/mingw|darwin|linux/.exec(triple)?.[0]}`;
  return kind(built) === kind(platform) && minorVersion(r) === minorVersion(version);
}

const isForOtherSystem = (fields: Fields, { platform }: Interpreter) =>
  !!fields.os_type && fields.os_type !== (platform.includes('mingw') ? 'windows' : 'unix');

/** Throws for the packages that, by the repositories' lists, have to be compiled. It fetches none. */
export function checkForeignR(runtime: ForeignRuntime, needs: LibraryNeeds, context: TaskContext) {
  return withScratch(context.folders.resources, async (scratch) => {
    const { interpreter, indexes } = fetchingFor(runtime, needs, scratch, context);
    const { packages } = rNeeds(needs);
    const own = new RLibraries(interpreter.libraries);
    const [lacking, seen] = [[] as string[], new Set(['R'])];
    const queue = packages.filter(({ optional }) => !optional);
    for (const need of queue) {
      const wanted = { ...need, ...packages.find(({ name }) => name === need.name) };
      const { name, source } = wanted;
      if (seen.has(name) || own.has(wanted)) continue;
      seen.add(name);
      if (source?.kind === 'local' && isFolder(path.join(source.path, 'src'))) lacking.push(name);
      // What comes from an address, or from a repository's archive, tells only once it is here.
      if (source && source.kind !== 'bioconductor') continue;
      const addresses = addressesOf(wanted, await indexes(), interpreter);
      if (!Array.isArray(addresses)) {
        throw installFailed(
          'r',
          message('label.package', { name }),
          addresses.cause,
          addresses.log,
        );
      }
      const [offer] = offersOf(wanted, await indexes(), interpreter);
      if (!offer) continue;
      const { index, fields } = offer;
      const mayBeBuilt =
        index.isBinary || index.url.includes('/__linux__/') || isBuiltFor(fields, interpreter);
      const isSource = !mayBeBuilt && fields.needscompilation === 'yes' && !wanted.exactVersion;
      if (isSource || isForOtherSystem(fields, interpreter)) lacking.push(name);
      queue.push(...requirementsOf(fields));
    }
    if (lacking.length > 0) throw noBinaries(runtime, lacking);
  });
}

/** Fills `destination` with binary packages, by unpacking. The stand-in builds those in plain R. */
export async function fillForeignR(
  runtime: ForeignRuntime,
  needs: LibraryNeeds & { destination: string },
  standIn: () => Promise<StandIn>,
  context: TaskContext,
): Promise<void> {
  const { destination } = needs;
  const { packages, repositories } = rNeeds(needs);
  const work = path.join(destination, '.shinydesk-work');
  fs.mkdirSync(work, { recursive: true });
  const fetching = fetchingFor(runtime, needs, work, context);
  const { interpreter } = fetching;

  async function build(sources: FetchedPackage[]) {
    const { interpreter: own, env, isDownloaded } = await standIn();
    const library = path.join(work, 'built');
    const local = sources.map(({ name, folder }): RPackage => ({
      name,
      source: { kind: 'local', path: folder },
    }));
    // R loads what a package imports as it builds it, so those are installed for this machine too.
    const place = { library, otherLibraries: own.libraries, isPortable: isDownloaded };
    await installRPackages(
      { ...place, interpreter: own, env, repositories, packages: local },
      context,
    );
    for (const one of sources) one.folder = path.join(library, one.name);
  }

  async function add(wanted: RPackage[]) {
    const libraries = new RLibraries([destination, ...interpreter.libraries]);
    const plan = await planInstall(wanted, packages, libraries, fetching, context);
    const lacking = plan.filter((one) => !suits(one, interpreter)).map(({ name }) => name);
    if (lacking.length > 0) throw noBinaries(runtime, lacking);
    const sources = plan.filter(({ isBuilt }) => !isBuilt);
    if (sources.length > 0) await build(sources);
    for (const { name, version, folder } of plan) {
      await removeTree(path.join(destination, name));
      await move(folder, path.join(destination, name));
      context.log.info(`Installed ${name} ${version}`);
    }
  }

  const tryToAdd = (wanted: RPackage, comfort: string) =>
    add([wanted]).catch((error: unknown) => {
      context.signal.throwIfAborted();
      context.log.warn(`${messageOf(error).replace(/ You can:[^]*/, '')} ${comfort}`);
    });

  try {
    for (const { name, preferredVersion: exactVersion, ...stated } of packages) {
      if (!exactVersion || stated.exactVersion || stated.source) continue;
      await tryToAdd({ name, exactVersion }, 'Another version may do.');
    }
    await add(packages.filter(({ optional }) => !optional));
    for (const wanted of packages) {
      if (wanted.optional) await tryToAdd(wanted, 'The app may do without it.');
    }
  } finally {
    await removeTree(work);
  }
}

function suits({ folder, fields, isBuilt }: FetchedPackage, interpreter: Interpreter): boolean {
  const has = (name: string) => isFolder(path.join(folder, name));
  if (isForOtherSystem(fields, interpreter)) return false;
  if (isBuilt) return !has('libs') || isBuiltFor(fields, interpreter);
  // A build takes R/unix or R/windows by the system that it runs on.
  const isOtherKind = interpreter.platform.includes('mingw') !== (process.platform === 'win32');
  return !has('src') && !(isOtherKind && (has('R/unix') || has('R/windows')));
}
