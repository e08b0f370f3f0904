import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['@sdk/source', 'node'] } },
  test: {
    root: import.meta.dirname,
    include: ['**/*.test.ts'],
    globalSetup: 'support/unpack-linux.ts',
    isolate: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
