type Variables = [names: string[], effect: string][];

/** The environment variables that an author or a user may set, by the reference's headings. */
export const VARIABLES: Record<string, Variables> = {
  'Environment variables': [
    [
      ['SHINYDESK_R', 'SHINYDESK_PYTHON'],
      'Names the `Rscript` or `python` to use, in place of a search.',
    ],
    [['SHINYDESK_PANDOC', 'QUARTO_PATH'], 'Names the pandoc or Quarto to use.'],
    [
      ['SHINYDESK_NODE'],
      'Names the Node that the R and Python packages use, in place of their own.',
    ],
    [['SHINYDESK_ELECTRON_DIST'], 'Names an unpacked Electron to run and to ship.'],
    [
      ['SHINYDESK_ENGINE_HOSTS'],
      'Lists the container engines to try, with commas, each written as in `DOCKER_HOST`.',
    ],
    [
      ['SHINYDESK_EXTRA_R_LIBS', 'SHINYDESK_EXTRA_PYTHON_PATH'],
      'Lists more folders of packages, written as `PATH` is.',
    ],
    [['SHINYDESK_CACHE'], 'Moves the cache that all apps share.'],
    [['SHINYDESK_USER_DATA'], "Moves one app's data, for tests and portable use."],
    [
      ['SHINYDESK_SOURCE'],
      "Tells the GitHub workflow where to get shinydesk: `git+https://...#tag`, or the https address or `./path` of shinydesk's npm tarball.",
    ],
    [
      ['SHINYDESK_UPDATE_KEY'],
      'Holds the private keys that [sign updates](updates.md#signing-updates), or names their file.',
    ],
    [['SOURCE_DATE_EPOCH'], 'Sets each time in an export, in seconds since 1970.'],
    [
      ['GITHUB_PAT', 'GITHUB_TOKEN'],
      "Holds a token for R packages on GitHub. It is sent to GitHub's API alone.",
    ],
    [['GITHUB_API_URL'], 'Names the API of a GitHub Enterprise server.'],
    [
      ['ELECTRON_DEV_TOOLS'],
      'Opens the developer tools when it is `true`. A shipped app heeds it only with `menu.show_dev_tools`.',
    ],
  ],
  'Proxies and mirrors': [
    [
      ['HTTPS_PROXY', 'ALL_PROXY'],
      "Names the commands' proxy. For `install_shinydesk()` in R, set `https_proxy`.",
    ],
    [['NO_PROXY'], 'Lists the hosts that need no proxy.'],
    [['NODE_EXTRA_CA_CERTS'], "Names a file with your company's certificates."],
    [['PIP_INDEX_URL'], 'Names a mirror of the Python package index, which Node also comes from.'],
    [
      ['NPM_CONFIG_REGISTRY'],
      "Names a mirror of the npm registry, which shinydesk's other parts come from.",
    ],
    [['ELECTRON_MIRROR'], "Names a mirror of Electron's downloads."],
    [['ELECTRON_BUILDER_BINARIES_MIRROR'], 'Names a mirror of the tools that build installers.'],
  ],
  'Variables for signing': [
    [
      ['AZURE_TENANT_ID', 'AZURE_CLIENT_ID', 'AZURE_CLIENT_SECRET'],
      "Sign in to Azure's signing service.",
    ],
    [
      ['CSC_LINK'],
      'Names a certificate, in place of `signing.win.certificate_file` or the macOS keychain.',
    ],
    [['CSC_KEY_PASSWORD'], "Holds the password of a certificate's file."],
    [['APPLE_ID', 'APPLE_APP_SPECIFIC_PASSWORD'], 'Sign in to Apple for notarising.'],
    [['APPLE_API_KEY', 'APPLE_API_KEY_ID', 'APPLE_API_ISSUER'], 'Do the same with an API key.'],
    [['APPLE_KEYCHAIN_PROFILE'], 'Does the same with a profile in the keychain.'],
    [['GNUPGHOME'], 'Names the folder of your GPG keys.'],
  ],
};
