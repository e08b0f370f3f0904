import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'tsup';

const workers = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.worker.ts'));

// One bundle from source starts faster than some thirty packages, and needs none of them built.
export default defineConfig({
  entry: {
    bringup: 'src/bringup.ts',
    ...Object.fromEntries(workers.map((file) => [basename(file, '.ts'), `src/${file}`])),
  },
  format: 'esm',
  target: 'node20',
  clean: true,
  silent: true,
  removeNodeProtocol: false,
  // Bundled CommonJS dependencies still `require` Node's own modules.
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module';\nconst require = createBundleRequire(import.meta.url);",
  },
  esbuildOptions(options) {
    options.conditions = ['@sdk/source'];
  },
});
