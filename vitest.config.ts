import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests import sibling packages from source, so they need no build.
  ssr: { resolve: { conditions: ['@sdk/source', 'node'] } },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'tests/*.test.ts'],
    // No package has module-level state, so test files can share their imports.
    isolate: false,
    // The default leaves a core idle, which on two cores is half the machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
});
