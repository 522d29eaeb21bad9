import { DEFAULT_PORT } from '../default-port.js';
import { archive, archives, environment, volumes } from './compound-kinds.js';
import { key, optional, section } from './key.js';
import { filePath, flag, integer, listOf, matching, name, oneOf, url } from './kinds.js';

const version = matching(
  '`latest` or version',
  '"latest" or a version such as 4.4.1',
  /^(?:latest|\d+(?:\.\d+){0,2}(?:-?[a-z]+\.?\d+)?)$/,
);
const packages = listOf({ ...name, label: 'packages' });
const repositories = listOf({ ...url('https', 'http', 'file'), label: 'URLs' }, { named: true });
const debianPackage = matching(
  'packages',
  'the name of a Debian package',
  /^[a-z\d][a-z\d+.-]+(?::[a-z\d]+)?(?:=[\w.+:~*-]+)?$/,
);
const image = matching('image', 'an image name such as ghcr.io/team/app', /^[A-Za-z\d][\w./:@-]*$/);
const PINNED = { shownDefault: 'a pinned recent version' };
const DOWNLOAD = 'Take the runtime from this archive: an in-house mirror, or a local file.';
const DOWNLOAD_FOR =
  'An archive like `download` for each machine, such as `win-x64` or `mac-arm64`.';

export const server = section({
  port: key(
    integer(1, 65_535),
    DEFAULT_PORT,
    'Preferred port. A free one is taken when it is busy.',
  ),
});

export const dependencies = section({
  auto_detect: key(
    flag,
    true,
    "Scan the app's files for packages. False takes the lists here alone.",
  ),
  extra_packages: key(packages, [], "Packages to add to the scan's result."),
  system_packages: optional(listOf(debianPackage), 'Extra apt packages for the container image.'),
  pandoc: optional(flag, 'The app needs pandoc.', { shownDefault: 'detected' }),
  electron: section({ version: optional(version, 'Electron to ship.', PINNED) }),
  r: section({
    version: optional(version, 'R for `bundled`, `auto-download` and `container`.', PINNED),
    packages: key(
      packages,
      [],
      'R packages: `name`, `name (>= 1.2)`, `name@1.2.3`, `user/repo@ref`, `bioc::name` or `url::https://...`.',
    ),
    repos: key(repositories, [], 'CRAN-like repositories.', {
      shownDefault: "R's own, else CRAN's cloud mirror",
    }),
    lib_path: optional(
      filePath,
      "Library for packages installed on the user's machine: `app-local` or a path.",
      { shownDefault: '`app-local`' },
    ),
    prune: key(
      flag,
      true,
      "For `bundled`: drop package tests and R's manuals and news. Licences stay.",
    ),
    local_packages: key(
      listOf(filePath),
      [],
      'In-house packages to build in, as folders or .tar.gz files.',
    ),
    download: optional(archive, DOWNLOAD),
    download_for: optional(archives, DOWNLOAD_FOR),
  }),
  python: section({
    version: optional(version, 'Python for `bundled`, `auto-download` and `container`.', PINNED),
    packages: key(packages, [], 'Python packages, each as a line of requirements.txt.'),
    index_urls: key(repositories, [], 'Package indexes.', { shownDefault: "pip's own" }),
    download: optional(archive, DOWNLOAD),
    download_for: optional(archives, DOWNLOAD_FOR),
  }),
});

export const container = section({
  engine: optional(oneOf(['docker', 'podman']), 'Engine to call.', {
    shownDefault: 'Docker, then Podman',
  }),
  image: optional(image, 'Your own image. Without it, one is built for the app.'),
  tag: optional(
    matching('tag', 'an image tag such as 1.2', /^\w[\w.-]{0,127}$/),
    "The image's tag.",
    { shownDefault: "the runtime's version; `latest` for your own image" },
  ),
  base_image: optional(image, 'Base of the image that is built.', { shownDefault: 'by language' }),
  pull_on_start: key(flag, true, 'Refresh the image at launch.'),
  volumes: key(volumes, [], 'Extra mounts.'),
  env: key(
    environment,
    {},
    'Variables for the container. Anyone with the built app can read them.',
  ),
});
