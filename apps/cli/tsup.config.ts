import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';

const ENTRIES = ['bringup', 'compile.worker', 'check.worker'];
const WARM_UP_BOARDS = ['pcie-carrier', 'smmu', 'cooling', 'tegra210-lanes', 'mistake-companion'];

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** The libraries in the bundle ask that their notices go with it. */
const bundledLicences: Plugin = {
  name: 'bundled-licences',
  setup: (build) =>
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
      const notices = [...folders].sort().flatMap((folder) =>
        readdirSync(folder)
          .filter((name) => /^licen[cs]e/i.test(name))
          .map((name) => `${basename(folder)}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
      );
      writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
    }),
};

/** Modules of Node that are slow to load, each with the one function that the bundle imports and seldom calls. */
const SELDOM_USED: Record<string, string> = { 'node:child_process': 'spawn', 'node:module': 'createRequire' };

const lazyNodeModules: Plugin = {
  name: 'lazy-node-modules',
  setup(build) {
    build.onResolve({ filter: /^node:/, namespace: 'file' }, ({ path }) =>
      path in SELDOM_USED ? { path, namespace: 'lazy' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `export const ${SELDOM_USED[path]} = (...args) => require('${path}').${SELDOM_USED[path]}(...args);`,
    }));
  },
};

/** picocolors makes a stream of standard output as it loads, only to guess what the command always tells it. */
const noColourGuess: Plugin = {
  name: 'no-colour-guess',
  setup: (build) =>
    build.onLoad({ filter: /picocolors\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('p.stdout', 'undefined'),
    })),
};

/**
 * esbuild wraps each module in an object whose one key is its path. That makes V8 keep hundreds of shapes
 * of object, each slower to add than the last; with one key for all, it needs one.
 */
const oneModuleShape: NonNullable<Options['plugins']>[number] = {
  name: 'one-module-shape',
  renderChunk: (code) => ({ code: code.replace(/\b(__esm|__commonJS)\(\{\s*"[^"]*"\(/g, '$1({load(') }),
};

/** Makes these runs in one process, and keeps the bytecode that they need. See src/launch/launch.ts. */
function saveBytecodeOf(runs: string[][]): void {
  const warmUp = `process.argv = ['node', 'bringup', '${runs[0]?.[0]}'];
    const { launch, saveBytecode } = require('./dist/launch.js');
    (async () => {
      for (const args of ${JSON.stringify(runs)}) {
        process.argv = ['node', ...args];
        await launch('rehearsal');
      }
      saveBytecode();
      process.exitCode = 0;
    })();`;
  execFileSync(process.execPath, ['--input-type=commonjs', '--eval', warmUp], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

function saveBytecode(): void {
  const boards = WARM_UP_BOARDS.map((name) => `../demo-board/boards/${name}.dts`);
  saveBytecodeOf(boards.map((board) => ['boot', board]));
  saveBytecodeOf([['compile', '--out-dir', 'dist/warm-up', ...boards]]);
  rmSync('dist/warm-up', { recursive: true, force: true });
}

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
    plugins: [oneModuleShape],
    esbuildPlugins: [bundledLicences, lazyNodeModules, noColourGuess],
    esbuildOptions(options) {
      options.conditions = ['@sdk/source'];
      options.metafile = true;
      // The launcher reads it as Latin-1, and a script that is run from bytecode cannot `import()`.
      options.charset = 'ascii';
      options.supported = { 'dynamic-import': false };
      options.minifyWhitespace = true;
      options.minifySyntax = true;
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
