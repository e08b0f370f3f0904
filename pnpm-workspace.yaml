packages:
  - packages/*
  - apps/*
  - conformance
  - benchmarks

ignoredBuiltDependencies:
  - esbuild
