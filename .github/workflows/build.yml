name: Test and package

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - if: runner.os == 'Linux'
        name: Prepare the system
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb mp3wrap mp3splt
          # Chromium's sandbox needs user namespaces, which Ubuntu withholds by default.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      # Fails if the official Electron cannot be had, so that the stand-in is never used here.
      - run: npx install-electron
      - run: npm test
      - if: runner.os == 'Linux'
        run: npm run test:install
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: cradle-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-results-${{ runner.os }}
          path: test-results
