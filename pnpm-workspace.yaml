packages:
  - packages/*
  - apps/*
  - tests
  - conformance
  - benchmarks

ignoredBuiltDependencies:
  - esbuild
