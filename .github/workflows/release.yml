name: Release

on:
  push:
    branches: [main]

permissions:
  contents: write
  pull-requests: write

concurrency: release

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run setup
      # Keeps a pull request of the pending changesets. Merging it publishes, if the NPM_TOKEN secret is set.
      - uses: changesets/action@v1
        with:
          version: npm run version-packages
          publish: ${{ secrets.NPM_TOKEN != '' && 'npm run release' || '' }}
          title: Release
          commit: Raise the versions for a release
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
