import { defineConfig } from 'tsup';
import { licences } from '../../scripts/licences-plugin.js';

// The packages are bundled from source, so none of them has to be built first.
export default defineConfig({
  entry: {
    bringup: 'src/bin.ts',
    'check.worker': 'src/board-commands/check.worker.ts',
    'compile.worker': 'src/tree-commands/compile.worker.ts',
  },
  noExternal: [/^@sdk\//],
  format: 'esm',
  target: 'node20',
  clean: true,
  silent: true,
  removeNodeProtocol: false,
  // The bundled CommonJS libraries require Node's own modules.
  banner: {
    js: `import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);`,
  },
  esbuildOptions(options) {
    options.conditions = ['@sdk/source'];
  },
  esbuildPlugins: [licences],
});
