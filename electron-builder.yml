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
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.finance
  hardenedRuntime: true
linux:
  target: [AppImage, deb]
  category: Office
  executableName: cantilever
  maintainer: The Cantilever maintainers
  synopsis: Risk workstation for commodity desks
publish: null
