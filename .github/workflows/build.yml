name: Test and package

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

concurrency:
  group: ${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # drivelist is compiled on install, and Node 20's npm knows no Visual Studio after 2022.
        os: [ubuntu-24.04, macos-latest, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - if: runner.os == 'Linux'
        name: Prepare the system
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb mp3wrap mp3splt libxml2-utils
          # Chromium's sandbox needs user namespaces, which Ubuntu withholds by default.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      # npm passes over an optional dependency that fails to build.
      - run: node --eval "require('drivelist')"
      # Fails if the official Electron cannot be had, so that the stand-in is never used here.
      - run: npx install-electron
      - run: npm test
      - if: runner.os == 'Linux'
        run: npm run test:install
      - run: npm run package
      - uses: actions/upload-artifact@v6
        with:
          name: cradle-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
      - if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: test-results-${{ runner.os }}
          path: test-results
