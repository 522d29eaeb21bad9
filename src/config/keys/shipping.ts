import { readPublicKey } from '../../system/update-keys.js';
import { commandWith } from './command.js';
import { key, optional, section } from './key.js';
import { filePath, flag, listOf, matching, name, oneOf, scalar, url, webUrl } from './kinds.js';

const word = (expected: string) => matching('text', expected, /^\w[\w.-]*$/);
const reverseDns = matching(
  'id',
  'an id such as org.example.app',
  /^[A-Za-z_][\w-]*(?:\.[\w-]+)+$/,
);
const finishArg = matching(
  'options',
  'a Flatpak option such as --socket=cups',
  /^--[a-z][a-z-]*(?:=\P{Cc}+)?$/u,
);
const publicKey = scalar('keys', 'a public key as "shinydesk keygen" prints it', readPublicKey, {
  type: 'string',
});
const CURRENT = { shownDefault: 'a pinned recent one' };

export const updates = section({
  enabled: key(flag, false, 'Let the shipped app update itself.'),
  provider: key(oneOf(['github', 'generic', 's3']), 'github', 'Where releases are kept.'),
  check_on_startup: key(flag, true, 'Look for an update five seconds after the app shows.'),
  auto_download: key(flag, false, 'Download an update without asking.'),
  auto_install: key(flag, false, 'Install a downloaded update when the app quits, without asking.'),
  public_key: key(
    listOf(publicKey),
    [],
    'The app then takes only updates that were [signed](updates.md#signing-updates) with the private half of one of these keys.',
  ),
  moved_from: key(
    listOf(url('https', 'http', 's3')),
    [],
    'Where earlier versions look for signed updates: a web folder, `https://github.com/OWNER/REPO` or `s3://BUCKET/PATH`.',
  ),
  github: section({
    owner: optional(
      word('the name of a GitHub account'),
      'The GitHub account that owns the repository.',
    ),
    repo: optional(
      matching('text', "the repository's name, without its owner", /^[\w.-]+$/),
      'The repository, whose published releases are tagged `v<version>`.',
    ),
    private: key(flag, false, 'Whether the repository is private.'),
  }),
  generic: section({
    url: optional(
      webUrl,
      'The web folder that holds the releases. It must use https, unless it is on the same computer.',
    ),
  }),
  s3: section({
    bucket: optional(
      word('the name of a bucket'),
      'The bucket, which anyone must be able to read.',
    ),
    region: key(word('a region such as us-east-1'), 'us-east-1', "The bucket's region."),
    path: key(filePath, '/', 'The folder in the bucket.'),
  }),
});

export const signing = section({
  sign: key(flag, false, 'Sign the Windows and macOS builds.'),
  mac: section({
    identity: optional(name, 'The name of your Apple certificate.'),
    team_id: optional(word('an Apple team id'), 'The id of your Apple team.'),
    notarize: key(flag, false, 'Have Apple notarise the app.'),
  }),
  win: section({
    certificate_file: optional(filePath, 'A .pfx or .p12 file with the certificate and its key.'),
    certificate_subject: optional(name, 'The name of a certificate in the Windows store.'),
    certificate_thumbprint: optional(
      matching(
        'text',
        'a thumbprint of 40 hexadecimal digits',
        /^\u200e?(?:[\da-f]{2}[ :]?){20}$/i,
      ),
      'The thumbprint of a certificate in the Windows store.',
    ),
    azure: section({
      endpoint: optional(url('https'), "The address of Azure's signing service in your region."),
      account: optional(word('the name of a signing account'), 'The signing account.'),
      profile: optional(word('the name of a certificate profile'), 'The certificate profile.'),
    }),
    command: optional(
      commandWith('{file}'),
      "A command that signs `{file}`, in place or into `{out}`. It runs in the project's folder, and `{env:NAME}` stands for a variable.",
    ),
    publisher: optional(
      name,
      'The common name in the certificate. The app then installs only updates that it signed.',
    ),
  }),
  linux: section({
    gpg_sign: key(flag, false, 'Sign the Linux artifacts and the Flatpak repository.'),
  }),
});

export const installer = section({
  app_id: optional(reverseDns, 'The id by which the system knows the app.', {
    shownDefault: '`com.shinyelectron.<slug>`',
  }),
  license_file: optional(filePath, 'A licence that the Windows installer shows.'),
  one_click: key(
    flag,
    true,
    'Install on Windows with one click. If this is false, the installer is a wizard.',
  ),
  allow_to_change_installation_directory: optional(
    flag,
    'Add a folder page to the wizard. It needs `one_click: false`.',
  ),
  per_machine: optional(
    flag,
    'Install for all users. Each update then needs administrator rights.',
  ),
});

export const flatpak = section({
  runtime: key(reverseDns, 'org.freedesktop.Platform', 'The Flatpak runtime that the app runs on.'),
  runtime_version: optional(
    word('a runtime version such as 25.08'),
    'The version of the runtime, the SDK and the base.',
    CURRENT,
  ),
  sdk: key(reverseDns, 'org.freedesktop.Sdk', 'The SDK that builds the Flatpak.'),
  base: optional(
    matching(
      'id',
      'an id such as org.electronjs.Electron2.BaseApp, or none',
      /^(?:none|[A-Za-z_][\w-]*(?:\.[\w-]+)+)$/,
    ),
    "The base app, which must have zypak. `none` does without one, and turns Chromium's own sandbox off.",
    { shownDefault: "Electron's base app" },
  ),
  branch: optional(word('a branch name such as stable'), "The app's branch in the repository.", {
    shownDefault: '`stable`; `devel` for that profile',
  }),
  profile: key(
    oneOf(['default', 'devel']),
    'default',
    '`devel` adds `.Devel` to the id and "(Devel)" to the name, so that the app installs beside the released one, with data of its own.',
  ),
  repo_url: optional(url('https', 'http', 'file'), 'Where the Flatpak repository will be served.'),
  gpg_key: optional(
    matching('text', 'the id or address of a GPG key', /^[^-\p{Cc}]\P{Cc}*$/u),
    'The GPG key that signs the repository and the checksums, in place of your default one.',
  ),
  finish_args: key(listOf(finishArg), [], "More options for Flatpak's sandbox."),
});
