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

// GitHub would evaluate it, even inside quotes.
const literal = (text: string) => text.replaceAll('${{', () => "${{ '${{' }}");

interface Project {
  /** From the repository's top. */
  folder: string;
  languages: Language[];
  /** GitHub's Windows and macOS machines run no Linux container. */
  needsEngine: boolean;
  /** Where shinydesk comes from. */
  source: string | undefined;
}

/** A GitHub Actions workflow that builds and verifies an app, and releases it at a version's tag. */
export function workflowFor({ folder, languages, needsEngine, source }: Project): string {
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
  APP_DIR: ${JSON.stringify(folder === '.' ? '.' : `./${literal(folder)}`)}
  # Where shinydesk comes from: git+https://...#tag, or the address or ./path of its tarball.
  # A repository variable of the same name beats it.
  DEFAULT_SOURCE: ${JSON.stringify(literal(source ?? ''))}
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
    env:
      PLATFORM: \${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
${needed.map((language) => SET_UP[language]).join('')}      - name: Install the packaging tools
        if: matrix.platform == 'linux'
        run: |
          sudo apt-get update && sudo apt-get install -y squashfs-tools rpm xvfb bubblewrap
          # Ubuntu otherwise keeps Chromium's sandbox from starting.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Install shinydesk
        run: |
          source="\${SHINYDESK_SOURCE:-\${DEFAULT_SOURCE:?Set the repository variable SHINYDESK_SOURCE}}"
          tarball="$RUNNER_TEMP/shinydesk.tgz"
          case "$source" in
            git+*)
              address="\${source#git+}"
              git clone -- "\${address%%#*}" "$RUNNER_TEMP/source"
              cd "$RUNNER_TEMP/source"
              if [[ "$address" == *#?* ]]; then git checkout "\${address#*#}"; fi
              npm ci --ignore-scripts && npm run prepare && npm pack --ignore-scripts
              mv shinydesk-*.tgz "$tarball" ;;
            https://*) curl --fail --location --output "$tarball" "$source" ;;
            *) cp -- "$source" "$tarball" ;;
          esac
          npm install --global --ignore-scripts "$tarball"
      - name: Verify
${needsEngine ? "        if: matrix.platform == 'linux'\n" : ''}        run: |
          program=$(shinydesk export "$APP_DIR" "$RUNNER_TEMP/trial" --platform "$PLATFORM" --arch "$(node -p process.arch)" --target dir --json | jq -rj '.artifacts[0].path')
          shinydesk verify "$program"
      # For signing.sign, give this step and the one above your secrets under "env".
      - name: Export
        env:
          # For updates.public_key, store the private key's text as a secret of this name.
          SHINYDESK_UPDATE_KEY: \${{ secrets.SHINYDESK_UPDATE_KEY }}
        run: |
          shinydesk export "$APP_DIR" "$RUNNER_TEMP/out" --platform "$PLATFORM"
          cd "$RUNNER_TEMP/out"
          mv THIRD-PARTY-NOTICES.txt "THIRD-PARTY-NOTICES-$PLATFORM.txt"
          rm -f download.html
      - uses: actions/upload-artifact@v5
        with:
          name: \${{ matrix.platform }}
          path: \${{ runner.temp }}/out
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: \${{ github.token }}
      GH_REPO: \${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: out
          merge-multiple: true
      # As a draft first, so that no app reads a feed whose installer is not there yet.
      - name: Attach the installers, feeds and block maps
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --draft --generate-notes
          find out -maxdepth 1 -type f -exec gh release upload --clobber "$GITHUB_REF_NAME" {} +
          gh release edit "$GITHUB_REF_NAME" --draft=false
`;
}
