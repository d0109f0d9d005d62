packages:
  - packages/*
  - apps/*
engineStrict: true
onlyBuiltDependencies:
  - esbuild
# .npmrc silences npm, and would silence pnpm with it.
loglevel: info
