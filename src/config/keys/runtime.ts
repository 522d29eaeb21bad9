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
const DOWNLOAD = 'An archive to take the runtime from, on an in-house mirror or in a local file.';
const DOWNLOAD_FOR =
  'An archive like `download` under each of `win-x64`, `win-arm64`, `mac-x64`, `mac-arm64`, `linux-x64` and `linux-arm64` that you export for.';

export const server = section({
  port: key(
    integer(1, 65_535),
    DEFAULT_PORT,
    "The port that the app prefers. While it is busy the app takes another, and the page's storage follows.",
  ),
});

export const dependencies = section({
  auto_detect: key(
    flag,
    true,
    "Look through the app's files for packages. If this is false, only the lists in the config count.",
  ),
  extra_packages: key(
    packages,
    [],
    'More packages for the app. In a suite with both languages, use the list of each language instead.',
  ),
  system_packages: optional(listOf(debianPackage), "More apt packages for the container's image."),
  pandoc: optional(flag, 'Whether the app needs pandoc.', { shownDefault: 'detected' }),
  electron: section({
    version: optional(
      version,
      "The Electron to ship, from 33 on. One that is three or more major versions behind shinydesk's own gets a warning.",
      PINNED,
    ),
  }),
  r: section({
    version: optional(
      version,
      'The R to bundle, download or put in a container, and to prefer under `system`. A series such as 4.4 gives its newest release.',
      PINNED,
    ),
    packages: key(
      packages,
      [],
      'More R packages, each such as `name`, `name (>= 1.2)`, `user/repo@ref` or `bioc::name`.',
    ),
    repos: key(repositories, [], 'The CRAN-like repositories to install from.', {
      shownDefault: "R's own, else CRAN's cloud mirror",
    }),
    lib_path: optional(
      filePath,
      "The library to install into on the user's computer: `app-local` for the private one, or a path. A relative path starts from the config's folder, or from the user's data folder where that one is read-only.",
      { shownDefault: '`app-local`' },
    ),
    prune: key(
      flag,
      true,
      'Leave out of a bundle what the app does not load, such as tests, help pages and headers. Licences stay.',
    ),
    local_packages: key(
      listOf(filePath),
      [],
      "In-house packages, as folders or .tar.gz files. A bundle ships their source only if it lies in the app's own folder.",
    ),
    download: optional(archive, DOWNLOAD),
    download_for: optional(archives, DOWNLOAD_FOR),
  }),
  python: section({
    version: optional(
      version,
      'The Python to bundle, download or put in a container, and to prefer under `system`. A series such as 3.12 gives its newest release, and `latest` stays within `requires-python`.',
      PINNED,
    ),
    packages: key(
      packages,
      [],
      'More Python packages, each written like a line of requirements.txt.',
    ),
    index_urls: key(repositories, [], 'The package indexes to install from.', {
      shownDefault: "pip's own",
    }),
    prune: key(
      flag,
      true,
      'Leave out of a bundle what the app does not load, such as tests, headers and debugging data. Licences stay.',
    ),
    download: optional(archive, DOWNLOAD),
    download_for: optional(archives, DOWNLOAD_FOR),
  }),
});

export const container = section({
  engine: optional(oneOf(['docker', 'podman']), 'The container engine to use.', {
    shownDefault: 'Docker, then Podman',
  }),
  image: optional(image, 'Your own image. Without it, one is built for the app.'),
  tag: optional(
    matching('tag', 'an image tag such as 1.2', /^\w[\w.-]{0,127}$/),
    'The tag of your own image, or the start of the tag of a built one. A tag in `image` beats `latest`.',
    { shownDefault: "the runtime's version; `latest` for your own image" },
  ),
  base_image: optional(
    image,
    'The image to build on, which then decides the version of R or Python. It needs `Rscript`, or `python3` with venv, and apt for any system packages. The packages that it has are kept.',
    { shownDefault: 'by language' },
  ),
  pull_on_start: key(
    flag,
    true,
    'Refresh your own `image` at each launch. If this is false, it is pulled only when it is missing.',
  ),
  volumes: key(
    volumes,
    [],
    "More folders to mount. A host path may start with `~` or from the config's folder. A missing folder is made, unless it is read-only. A bare name that is no folder is a volume of the engine's.",
  ),
  env: key(
    environment,
    {},
    'Variables for the container, which beat `desktop.env`. Anyone with the built app can read them.',
  ),
});
