appId: app.cradle.Cradle
productName: Cradle
copyright: Copyright © the Cradle contributors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
publish: null

directories:
  output: release
  buildResources: resources

files:
  # The workers are bundles here, and the WASM codecs are inside the bundles.
  - dist/**
  - '!dist/{cradle.cjs,chunks/cradle/**}'
  - resources/icon.png
  # Of node_modules only drivelist is needed, without what it takes to build it.
  - '!node_modules/**'
  - node_modules/{bindings,file-uri-to-path}/**
  - node_modules/drivelist/{package.json,LICENSE,js/**/*.js,build/Release/drivelist.node}

extraResources:
  # Real files, which the engine opens like any other music.
  - { from: resources/demo, to: demo }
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

fileAssociations:
  - &session
    ext: ptx
    name: Pro Tools session
    description: Pro Tools session
    mimeType: application/x-protools-session
    role: Viewer
    rank: Alternate
  - { <<: *session, ext: ptf }
  - { <<: *session, ext: pts }

win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  category: public.app-category.music
  # Music can be dropped on the Dock icon, but never opens in Cradle by default.
  fileAssociations:
    - name: Music
      ext: [mp3, mp2, flac, m4a, m4b, aac, ogg, oga, opus, wav, aif, aiff, wma, m3u, m3u8, pls]
      role: Viewer
      rank: None
  extendInfo:
    NSRemovableVolumesUsageDescription: Cradle reads and writes the music on your player.

linux:
  target: [AppImage, deb]
  executableName: cradle-app
  category: AudioVideo;Audio
  maintainer: The Cradle contributors
  mimeTypes:
    [audio/mpeg, audio/flac, audio/mp4, audio/ogg, audio/x-wav, audio/x-mpegurl, audio/x-scpls]
deb:
  recommends: [udisks2]
