import { defineConfig } from 'tsup';

// One bundle from source, which needs no other package built.
export default defineConfig({
  entry: ['src/demo.ts'],
  format: 'esm',
  target: 'node20',
  clean: true,
  silent: true,
  removeNodeProtocol: false,
  // The YAML reader is CommonJS, and requires modules of Node.
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  esbuildOptions: (options) => void (options.conditions = ['@sdk/source']),
});
