import type { Configuration } from 'electron-builder';
import type { Manifest } from '../../config/manifest.js';
import { resolveTyped } from '../../system/files.js';
import { compareVersions } from '../../system/versions.js';
import type { ShippedElectron } from '../electron-dist.js';
import { linuxAppId } from '../linux/names.js';
import { windowsSigning } from '../signing/windows.js';
import { plainVersion, semanticVersion } from '../versions.js';

/** Files in the build resources, which electron-builder finds by these names. */
export const BUILD_FILES = {
  ico: 'icon.ico',
  icns: 'icon.icns',
  entitlements: 'entitlements.plist',
  installerScript: 'installer.nsh',
};

// On Linux these lie beside the executable, which therefore cannot take their names.
const TAKEN_NAMES = new Set(['resources', 'locales', 'version', 'chrome-sandbox', 'usr']);

/** The package.json of the shipped shell. */
export function packageDescription(manifest: Manifest): object {
  const { description, author, homepage } = manifest.config.app;
  return {
    name: manifest.slug,
    productName: manifest.name,
    version: semanticVersion(manifest.version),
    description: description ?? manifest.name,
    author: { name: author?.name || manifest.name, email: author?.email ?? undefined },
    homepage: homepage ?? undefined,
    // A Linux desktop uses this name to tie the window to its menu entry.
    desktopName: `${linuxAppId(manifest)}.desktop`,
    main: 'main.cjs',
  };
}

export function builderConfiguration(manifest: Manifest, electron: ShippedElectron): Configuration {
  const { config, slug } = manifest;
  const stem = `${slug}-${plainVersion(manifest.version)}`;
  return {
    extends: null,
    appId: manifest.appId,
    productName: withoutMacros(productName(manifest)),
    copyright: config.app.copyright && withoutMacros(config.app.copyright),
    electronVersion: electron.version,
    electronDist: electron.dist,
    directories: { app: 'shell', buildResources: 'build', output: 'built' },
    asar: { smartUnpack: false },
    detectUpdateChannel: false,
    publish: config.updates.enabled ? updateSource(config.updates) : null,
    linux: { executableName: TAKEN_NAMES.has(slug) ? `${slug}-app` : slug },
    win: { executableName: slug, icon: BUILD_FILES.ico, ...windowsSigning(manifest) },
    nsis: { ...installer(manifest), artifactName: `${stem}-win-\${arch}-setup.\${ext}` },
    mac: { ...macOs(manifest), artifactName: `${stem}-mac-\${arch}.\${ext}` },
  };
}

/**
 * A name that is also a file name. On macOS Electron finds its helpers by this name, and ends at
 * once when electron-builder has had to spell theirs differently.
 */
function productName({ name, slug }: Manifest): string {
  const plain = name.replaceAll(/[\p{Cc}\s<>:"/\\|?*]+/gu, ' ');
  const short = Array.from(plain.trim())
    .slice(0, 50)
    .join('')
    .replace(/[ .]+$/, '');
  if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(short)) return `${slug} app`;
  return /[\p{L}\p{N}]/u.test(short) ? short : slug;
}

/** electron-builder would fill `${env.NAME}` from the environment. An invisible character stops it. */
const withoutMacros = (text: string) => text.replaceAll('${', '$\u2060{');

/** Becomes app-update.yml, which tells electron-updater where to look. */
function updateSource(updates: Manifest['config']['updates']): Configuration['publish'] {
  const { provider, github, generic, s3 } = updates;
  if (provider === 'github') return { provider, ...github };
  if (provider === 'generic') {
    // Many servers take one range a request. Asked for several, they would cost a whole download.
    const url = (generic.url ?? '').replaceAll('{', '%7B');
    return { provider, url, useMultipleRangeRequest: false };
  }
  const folder = s3.path.replaceAll(/^\/+|\/+$/g, '').replaceAll('{', '%7B');
  return { provider, bucket: s3.bucket ?? '', region: s3.region, path: folder || undefined };
}

/** The lines that name the app's file types to the macros of resources/packaging/installer.nsh. */
export function installerFileTypes({ config, slug }: Manifest): string {
  // The config allows no character in these that NSIS would read as code.
  const lines = config.desktop.file_associations.map(
    (ext) => `  !insertmacro \${ACTION} ".${ext}" "${slug}.${ext}" "${ext.toUpperCase()} file"\n`,
  );
  return `!macro forEachFileType ACTION\n${lines.join('')}!macroend\n`;
}

function installer({ config: { installer: keys }, root }: Manifest): Configuration['nsis'] {
  return {
    // The shell's archive holds the version. Uncompressed, only that part of it changes.
    differentialPackage: 'store-asar',
    oneClick: keys.one_click,
    perMachine: keys.per_machine ?? undefined,
    allowToChangeInstallationDirectory: keys.allow_to_change_installation_directory ?? undefined,
    license: keys.license_file && resolveTyped(root, keys.license_file),
  };
}

function macOs({
  config: { signing, permissions, desktop },
  name,
}: Manifest): Configuration['mac'] {
  const usage = permissions.devices
    .flatMap((device) => MAC_DEVICES[device] ?? [])
    .map(({ key, noun }) => [key, `${name} asks to use the ${noun}.`]);
  return {
    icon: BUILD_FILES.icns,
    fileAssociations: desktop.file_associations.map((ext) => ({
      ext,
      name: `${ext.toUpperCase()} file`,
      role: 'Editor',
      rank: 'Alternate',
    })),
    category: 'public.app-category.productivity',
    // Apple silicon runs no unsigned code, and setting the fuses broke Electron's own signature.
    identity: signing.sign ? macIdentity(signing.mac.identity ?? signing.mac.team_id) : '-',
    hardenedRuntime: signing.sign,
    forceCodeSigning: signing.sign,
    notarize: signing.sign && signing.mac.notarize,
    entitlements: `build/${BUILD_FILES.entitlements}`,
    entitlementsInherit: `build/${BUILD_FILES.entitlements}`,
    extendInfo: { ...Object.fromEntries(usage), CFBundleDisplayName: name },
  };
}

/** Electron states its own minimum, but CRAN builds R 4.6 for Apple silicon for a newer macOS. */
export function minimumMacOs({ runtimes: { r } }: Manifest, arch: string): string | undefined {
  return r && arch === 'arm64' && compareVersions(r.version, '4.6') >= 0 ? '14.0' : undefined;
}

/** electron-builder picks the kind of certificate itself, and refuses a name that states it. */
export const macIdentity = (typed: string | null): string | undefined =>
  typed?.replace(/^Developer ID Application:\s*/, '');

const macDevice = (noun: string, key: string, entitlement: string) => ({ noun, key, entitlement });

const MAC_DEVICES: Partial<Record<string, ReturnType<typeof macDevice>>> = {
  camera: macDevice('camera', 'NSCameraUsageDescription', 'device.camera'),
  microphone: macDevice('microphone', 'NSMicrophoneUsageDescription', 'device.audio-input'),
  geolocation: macDevice('location', 'NSLocationUsageDescription', 'personal-information.location'),
};

/** V8 compiles code as it runs, and R and Python load packages that others have built. */
export function macEntitlements({ config }: Manifest): string {
  const names = [
    'cs.allow-jit',
    'cs.allow-unsigned-executable-memory',
    'cs.disable-library-validation',
    // R finds its own libraries through such variables.
    'cs.allow-dyld-environment-variables',
    ...config.permissions.devices.flatMap((device) => MAC_DEVICES[device]?.entitlement ?? []),
  ];
  const keys = names.map((name) => `<key>com.apple.security.${name}</key><true/>\n`).join('');
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0"><dict>\n${keys}</dict></plist>\n`;
}
