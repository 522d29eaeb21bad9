import type { Language } from '../../shared/states.js';

const SET_UP = {
  r: `      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
`,
  python: `      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
`,
};

/** A GitHub Actions workflow that exports the app in `folder`, a path from the repository's top. */
export function workflowFor(folder: string, languages: Language[]): string {
  // GitHub would evaluate it, even inside quotes.
  const literal = folder.replaceAll('${{', () => "${{ '${{' }}");
  const needed = (['r', 'python'] as const).filter(
    (one) => languages.length === 0 || languages.includes(one),
  );
  return `name: Build the desktop app

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  APP_DIR: ${JSON.stringify(folder === '.' ? '.' : `./${literal}`)}
  # shinydesk is not on the npm registry. Set this repository variable to its git URL
  # (git+https://...#tag), or to the address or ./path of a tarball from "npm pack".
  SHINYDESK_SOURCE: \${{ vars.SHINYDESK_SOURCE }}

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, platform: linux }
          - { os: windows-latest, platform: win }
          - { os: macos-latest, platform: mac }
    runs-on: \${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
${needed.map((language) => SET_UP[language]).join('')}      - name: Install the packaging tools
        if: matrix.platform == 'linux'
        run: sudo apt-get update && sudo apt-get install -y squashfs-tools rpm
      - name: Install shinydesk
        run: npm install --prefix "$RUNNER_TEMP/tools" -- "\${SHINYDESK_SOURCE:?Set the repository variable SHINYDESK_SOURCE}"
      - name: Export
        run: node "$RUNNER_TEMP/tools/node_modules/shinydesk/bin/shinydesk.js" export "$APP_DIR" "$RUNNER_TEMP/out" --platform \${{ matrix.platform }}
        # For signing.sign, hand over your secrets here as CSC_LINK and CSC_KEY_PASSWORD,
        # and for notarizing as APPLE_ID and APPLE_APP_SPECIFIC_PASSWORD.
      - uses: actions/upload-artifact@v5
        with:
          name: \${{ matrix.platform }}
          path: \${{ runner.temp }}/out
          if-no-files-found: error
`;
}
