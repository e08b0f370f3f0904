import { defineConfig } from 'tsup';
import { licences } from '../../scripts/licences-plugin.js';

export default defineConfig({
  entry: ['src/extension.ts'],
  format: 'cjs',
  target: 'node20',
  external: ['vscode'],
  clean: true,
  silent: true,
  esbuildPlugins: [licences],
});
