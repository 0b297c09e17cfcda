appId: org.cantilever.workstation
productName: Cantilever
directories:
  output: release
icon: resources/icon/icon.png
electronLanguages: [en-US]

# The build bundles everything but SQLite's driver, which ships ready-built, and only the
# building machine's platform is packed, so each installer is built on its own system.
npmRebuild: false
files:
  - dist/**
  - '!node_modules/**'
  - '!dist/better-sqlite3/prebuilds/!(${platform}-${arch}.node)'
  - '!**/*.{map,md,ts,mts,cts,mjs}'
asarUnpack:
  - '**/*.node'

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  # The app keeps no cookie, and on macOS this would ask for the Keychain at launch.
  enableCookieEncryption: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks Electron's own signature, and Apple silicon runs nothing unsigned.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: cantilever
    name: Cantilever workspace
    description: Cantilever workspace
    mimeType: application/x-cantilever

win:
  target: nsis
  extraFiles: [{ from: resources/command/cantilever-cli.cmd, to: cantilever-cli.cmd }]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.finance
  hardenedRuntime: true
  extraResources: [{ from: resources/command/cantilever-cli, to: cantilever-cli }]
linux:
  target: [AppImage, deb]
  category: Office
  executableName: cantilever
  extraFiles: [{ from: resources/command/cantilever-cli, to: cantilever-cli }]
  maintainer: The Cantilever maintainers
  synopsis: Risk workstation for commodity desks
publish: null
