import { commandWith } from './command.js';
import { key, optional, section } from './key.js';
import { filePath, flag, listOf, matching, name, oneOf, url, webUrl } from './kinds.js';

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
const CURRENT = { shownDefault: 'a pinned recent one' };

export const updates = section({
  enabled: key(flag, false, 'Let the shipped app update itself.'),
  provider: key(oneOf(['github', 'generic', 's3']), 'github', 'Where releases are kept.'),
  check_on_startup: key(flag, true, 'Check soon after launch.'),
  auto_download: key(flag, false, 'Download without asking.'),
  auto_install: key(flag, false, 'Install when the app quits.'),
  github: section({
    owner: optional(word('the name of a GitHub account'), 'Account.'),
    repo: optional(
      matching('text', "the repository's name, without its owner", /^[\w.-]+$/),
      'Repository.',
    ),
    private: key(flag, false, 'The repository is private.'),
  }),
  generic: section({
    url: optional(webUrl, 'Folder that holds the feed. It must be https, loopback aside.'),
  }),
  s3: section({
    bucket: optional(word('the name of a bucket'), 'Bucket.'),
    region: key(word('a region such as us-east-1'), 'us-east-1', "The bucket's region."),
    path: key(filePath, '/', 'Folder in the bucket.'),
  }),
});

export const signing = section({
  sign: key(flag, false, 'Sign builds.'),
  mac: section({
    identity: optional(name, 'Name of the certificate.'),
    team_id: optional(word('an Apple team id'), 'Apple team.'),
    notarize: key(flag, false, 'Submit the app to Apple.'),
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
      'A command that signs `{file}`, in place or into `{out}`. `{env:NAME}` stands for a variable.',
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
  license_file: optional(filePath, 'Licence page of the Windows installer.'),
  one_click: key(flag, true, 'False gives a wizard.'),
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
  runtime: key(reverseDns, 'org.freedesktop.Platform', 'Runtime.'),
  runtime_version: optional(
    word('a runtime version such as 25.08'),
    'Version of the runtime, the SDK and the base.',
    CURRENT,
  ),
  sdk: key(reverseDns, 'org.freedesktop.Sdk', 'SDK.'),
  base: optional(
    matching(
      'id',
      'an id such as org.electronjs.Electron2.BaseApp, or none',
      /^(?:none|[A-Za-z_][\w-]*(?:\.[\w-]+)+)$/,
    ),
    'Base app.',
    { shownDefault: "Electron's base app" },
  ),
  branch: optional(word('a branch name such as stable'), 'Branch of the app.', {
    shownDefault: '`stable`; `devel` for that profile',
  }),
  profile: key(oneOf(['default', 'devel']), 'default', '`devel` installs beside the released app.'),
  repo_url: optional(url('https', 'http', 'file'), 'Where the Flatpak repository will be served.'),
  gpg_key: optional(
    matching('text', 'the id or address of a GPG key', /^[^-\p{Cc}]\P{Cc}*$/u),
    'Key that signs the repository and the checksums.',
  ),
  finish_args: key(listOf(finishArg), [], 'Extra sandbox options.'),
});
