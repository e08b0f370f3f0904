import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { deferredChips, lazyNodeModules, libraries, noColourGuess } from './build/bundle-plugins.js';
import { saveBytecode } from './build/bytecode.js';

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');

// The build is done when both of its halves are.
let halvesLeft = 2;
const common: Options = {
  format: 'cjs',
  outExtension: () => ({ js: '.js' }),
  target: 'node20',
  silent: true,
  removeNodeProtocol: false,
  onSuccess: async () => void (--halvesLeft === 0 && saveBytecode()),
};

export default defineConfig([
  // Each has its own copy of the launcher, since finding and reading a second file takes a millisecond.
  { ...common, entry: ['src/launch/{bringup,*.worker,rehearsal}.ts'] },
  // One bundle from source starts faster than some forty packages, and needs none of them built.
  {
    ...common,
    entry: { bundle: 'src/launch/entries.ts' },
    esbuildPlugins: [deferredChips, lazyNodeModules, libraries, noColourGuess],
    esbuildOptions(options) {
      options.conditions = ['@sdk/source'];
      options.metafile = true;
      // The launcher reads it as Latin-1, and a script that is run from bytecode cannot `import()`.
      options.charset = 'ascii';
      options.supported = { 'dynamic-import': false };
      options.minify = !process.env.READABLE_BUNDLE;
      // Fields that are assigned in the constructor cost less, cold, than fields that are defined first.
      options.tsconfig = undefined;
      options.tsconfigRaw = { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } };
      options.lineLimit = 200;
      options.define = { 'import.meta.url': 'launcher.url' };
      options.banner = {
        js: `(function (require, launcher, importFromOutside) { 'use strict'; const module = { exports: {} };`,
      };
      options.footer = { js: 'return module.exports; })' };
    },
  },
]);
