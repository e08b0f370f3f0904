import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests import sibling packages from source, so they need no build.
  ssr: { resolve: { conditions: ['@sdk/source', 'node'] } },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'tests/*.test.ts'],
    // No package has module-level state, so test files can share their imports.
    isolate: false,
    testTimeout: 120_000,
  },
});
