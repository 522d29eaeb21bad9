# What no Linux machine can show: the real downloads, the Electron that we ship, and real installers.
name: Bundled apps

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  install-and-verify:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        app: [distributions, trends]
        system-r: [false]
        include:
          # A bundled R must not pick up the libraries of CRAN's.
          - { os: macos-latest, app: distributions, system-r: true }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    env:
      APP: ${{ matrix.app }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: r-lib/actions/setup-r@v2
        if: matrix.system-r
      - run: npm ci --ignore-scripts && npm run build
      - run: node bin/shinydesk.js export "examples/suite/apps/$APP" out --strategy bundled
      - name: Install on Windows
        if: runner.os == 'Windows'
        run: |
          MSYS_NO_PATHCONV=1 out/*-setup.exe /S
          echo "PROGRAM=$LOCALAPPDATA/Programs/$APP/$APP.exe" >> "$GITHUB_ENV"
      - name: Install on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach out/*.dmg -nobrowse -mountpoint image
          bundle=$(basename image/*.app)
          ditto "image/$bundle" "/Applications/$bundle"
          hdiutil detach image
          echo "PROGRAM=/Applications/$bundle/Contents/MacOS/${bundle%.app}" >> "$GITHUB_ENV"
      - run: node bin/shinydesk.js verify "$PROGRAM" --screenshot app.png
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ${{ matrix.os }}-${{ matrix.app }}-${{ matrix.system-r }}
          path: app.png
