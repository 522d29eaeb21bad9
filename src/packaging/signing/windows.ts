import type { WindowsConfiguration } from 'electron-builder';
import type { Manifest } from '../../config/manifest.js';
import { isFile, resolveTyped } from '../../system/files.js';
import { findTool } from '../tools.js';

type Keys = Manifest['config']['signing']['win'];

interface Signer {
  keys: Keys;
  root: string;
  env: NodeJS.ProcessEnv;
}

/** One place where the key of a Windows certificate can be. */
interface Method {
  name: string;
  isChosen(keys: Keys): boolean;
  needsWindows?: true;
  /** What would make it fail at the end of a long build. */
  refusal?(signer: Signer): string | undefined;
  options(signer: Omit<Signer, 'env'>): WindowsConfiguration;
}

const signtool = (keys: Keys, options: WindowsConfiguration['signtoolOptions']) => ({
  // SHA-1 served Windows 7, and would double the time for each of hundreds of files.
  signtoolOptions: {
    ...options,
    signingHashAlgorithms: ['sha256' as const],
    publisherName: keys.publisher ?? undefined,
  },
});

const METHODS: Method[] = [
  {
    name: 'signing.win.certificate_file',
    isChosen: (keys) => keys.certificate_file !== null,
    refusal({ keys, root, env }) {
      const file = resolveTyped(root, keys.certificate_file!);
      if (!isFile(file))
        return `signing.win.certificate_file names ${file}, which is not found. Give its path from the config file's folder.`;
      if (!/\.(?:pfx|p12)$/.test(file))
        return `signing.win.certificate_file names ${file}. Give a .pfx or .p12 file.`;
      if ((env.WIN_CSC_KEY_PASSWORD ?? env.CSC_KEY_PASSWORD) !== undefined) return undefined;
      return `The password of ${file} is not given. Set CSC_KEY_PASSWORD, to nothing if it has none.`;
    },
    options: ({ keys, root }) =>
      signtool(keys, { certificateFile: resolveTyped(root, keys.certificate_file!) }),
  },
  {
    name: 'a certificate in the Windows store',
    isChosen: (keys) => (keys.certificate_subject ?? keys.certificate_thumbprint) !== null,
    needsWindows: true,
    options: ({ keys }) =>
      signtool(keys, {
        certificateSubjectName: keys.certificate_subject ?? undefined,
        // Windows' own dialog shows it with spaces, behind an invisible character.
        certificateSha1: keys.certificate_thumbprint?.replaceAll(/\W/g, '').toUpperCase(),
      }),
  },
  {
    name: 'signing.win.azure',
    isChosen: ({ azure }) => Object.values(azure).some((value) => value !== null),
    needsWindows: true,
    refusal: ({ keys }) =>
      [...Object.values(keys.azure), keys.publisher].includes(null)
        ? 'Signing with Azure needs signing.win.publisher, and endpoint, account and profile under signing.win.azure. Set all four.'
        : undefined,
    options: ({ keys: { azure, publisher } }) => ({
      azureSignOptions: {
        publisherName: publisher ?? '',
        endpoint: azure.endpoint ?? '',
        codeSigningAccountName: azure.account ?? '',
        certificateProfileName: azure.profile ?? '',
      },
    }),
  },
  {
    name: 'signing.win.command',
    isChosen: (keys) => keys.command !== null,
    refusal({ keys, root, env }) {
      const [program = '', ...args] = keys.command!;
      const names = [...args.join(' ').matchAll(/\{env:(\w+)\}/g)].map(([, name]) => name!);
      const unset = names.find((name) => env[name] === undefined);
      if (unset) return `signing.win.command uses the variable ${unset}. Set it.`;
      const isThere = /[\\/]/.test(program)
        ? isFile(resolveTyped(root, program))
        : findTool(program.replace(/\.exe$/i, ''), env);
      if (isThere) return undefined;
      return `signing.win.command starts ${program}, which is not found. Install it, or give its path.`;
    },
    // builder.cjs adds the function that runs the command.
    options: ({ keys }) => signtool(keys, {}),
  },
];

export function windowsRefusals(
  { config, root }: Manifest,
  env: NodeJS.ProcessEnv,
  host = process.platform,
): string[] {
  const keys = config.signing.win;
  const [method, other] = METHODS.filter((each) => each.isChosen(keys));
  if (!method) {
    if (env.WIN_CSC_LINK || env.CSC_LINK) return [];
    return [
      'signing.sign is on, but Windows has no certificate. Under signing.win, set azure, certificate_subject, command or certificate_file, or turn signing off.',
    ];
  }
  if (other) return [`Both ${method.name} and ${other.name} are set. Keep one.`];
  if (method.needsWindows && host !== 'win32') {
    return [
      `Signing with ${method.name} works only on Windows. Export there, or set signing.win.command to a tool that runs here, such as jsign.`,
    ];
  }
  return [method.refusal?.({ keys, root, env }) ?? []].flat();
}

/** The part of electron-builder's `win` section that signs. */
export function windowsSigning({ config, root }: Manifest): WindowsConfiguration {
  const { sign, win: keys } = config.signing;
  if (!sign) return { signExecutable: false };
  const method = METHODS.find((each) => each.isChosen(keys));
  return { forceCodeSigning: true, ...(method?.options({ keys, root }) ?? signtool(keys, {})) };
}
