appId: app.cradle.Cradle
productName: Cradle
copyright: Copyright © the Cradle contributors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
publish: null

# Linux finds the window's icon and its task-bar entry by this name.
extraMetadata:
  desktopName: app.cradle.Cradle.desktop

# The older AppImage runtime needs libfuse2, which current Ubuntu and Debian do not install.
toolsets:
  appimage: 1.0.3

directories:
  output: release
  buildResources: resources

files:
  # The workers and FFmpeg's WebAssembly are read from inside the archive.
  - dist/**
  - '!dist/{cradle.cjs,chunks/cradle/**}'
  # Of node_modules only drivelist is needed, without what it takes to build it.
  - '!node_modules/**'
  - node_modules/{bindings,file-uri-to-path}/**
  - node_modules/drivelist/{package.json,LICENSE,js/**/*.js,build/Release/drivelist.node}

extraResources:
  # Real files: the engine opens the music like any other, and the system the icon.
  - { from: resources/demo, to: demo }
  - { from: resources/icon.png, to: icon.png }
  - { from: resources/licences, to: licences }
  - { from: dist/LICENCES.txt, to: LICENCES.txt }
  - { from: LICENSE, to: LICENSE }

asarUnpack: ['**/*.node']
# drivelist uses Node-API, so the addon built for Node also serves Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # In place of `fileAssociations`, which on Windows would take sessions away from Pro Tools.
  include: scripts/open-with.nsh

mac:
  target: dmg
  # Signed ad hoc: macOS calls a downloaded app without any signature damaged, and offers no way
  # to open it. The hardened runtime would refuse such an app its own libraries.
  identity: '-'
  hardenedRuntime: false
  category: public.app-category.music
  fileAssociations:
    - name: Pro Tools session
      ext: [ptx, ptf, pts]
      role: Viewer
      rank: Alternate
    # Music and folders can be dropped on the Dock icon, but never open in Cradle by default.
    - name: Music
      ext:
        [
          mp3,
          mp2,
          flac,
          m4a,
          m4b,
          aac,
          ogg,
          oga,
          opus,
          wav,
          aif,
          aiff,
          wma,
          ape,
          wv,
          mpc,
          tta,
          dsf,
          dff,
          spx,
          ac3,
          caf,
          mka,
          m3u,
          m3u8,
          pls,
          xspf,
          cue,
        ]
      role: Viewer
      rank: None
  extendInfo:
    CFBundleDocumentTypes:
      - CFBundleTypeName: Folder
        CFBundleTypeRole: Viewer
        LSHandlerRank: None
        LSItemContentTypes: [public.folder]
    NSRemovableVolumesUsageDescription: Cradle reads and writes the music on your player.
    NSNetworkVolumesUsageDescription: Cradle reads the music and sessions that you open.

linux:
  target: [AppImage, deb]
  executableName: cradle-app
  syncDesktopName: true
  category: AudioVideo;Audio
  maintainer: The Cradle contributors
  # Here an entry can name only one extension.
  fileAssociations:
    - &session
      ext: ptx
      description: Pro Tools session
      mimeType: application/x-protools-session
    - { <<: *session, ext: ptf }
    - { <<: *session, ext: pts }
  mimeTypes:
    - audio/mpeg
    - audio/mp2
    - audio/flac
    - audio/mp4
    - audio/x-m4b
    - audio/aac
    - audio/ogg
    - audio/x-wav
    - audio/x-aiff
    - audio/x-ms-wma
    - audio/x-ape
    - audio/x-wavpack
    - audio/x-musepack
    - audio/x-tta
    - audio/x-dsf
    - audio/x-dff
    - audio/x-speex+ogg
    - audio/ac3
    - audio/x-matroska
    - application/xspf+xml
    - application/x-cue
    - audio/x-mpegurl
    - audio/x-scpls
deb:
  recommends: [udisks2]
