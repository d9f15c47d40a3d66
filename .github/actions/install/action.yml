name: Install
description: Installs Node, the dependencies and the official Electron.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: 20
        cache: npm
    - run: npm ci
      shell: bash
    # npm passes over an optional dependency that fails to build.
    - run: node --eval "require('drivelist')"
      shell: bash
    # Fails if the official Electron cannot be had, so that the stand-in is never used here.
    - run: npx install-electron
      shell: bash
