import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { bundledLicences, lazyNodeModules, noColourGuess } from './build/bundle-plugins.js';
import { saveBytecode } from './build/bytecode.js';

const ENTRIES = ['bringup', 'compile.worker', 'check.worker'];

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
for (const name of ENTRIES) {
  const start = name === 'bringup' ? 'launchAndExit' : 'launch';
  writeFileSync(`dist/${name}.js`, `#!/usr/bin/env node\nrequire('./launch.js').${start}('${name}');\n`, {
    mode: 0o755,
  });
}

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
  { ...common, entry: { launch: 'src/launch/launch.ts' } },
  // One bundle from source starts faster than some forty packages, and needs none of them built.
  {
    ...common,
    entry: { bundle: 'src/launch/entries.ts' },
    esbuildPlugins: [bundledLicences, lazyNodeModules, noColourGuess],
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
      options.define = { 'import.meta.url': 'launcherUrl' };
      options.banner = {
        js: `(function (require, launcherUrl, importFromOutside) { 'use strict'; const module = { exports: {} };`,
      };
      options.footer = { js: 'return module.exports; })' };
    },
  },
]);
