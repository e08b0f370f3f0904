import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** Large, and needed only for a wiring file or a diagram. In the bundle they would slow every start. */
const SEPARATE_LIBRARIES = /^(?:yaml|@dagrejs\/dagre)$/;

/** Builds those libraries into files of their own, and writes the notices that every library asks to have with it. */
export const libraries: Plugin = {
  name: 'libraries',
  setup(build) {
    const separate = new Map<string, string>();
    build.onResolve({ filter: SEPARATE_LIBRARIES }, ({ path, resolveDir }) => {
      separate.set(path, resolveDir);
      return { path: `./${basename(path)}.js`, external: true };
    });
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      for (const [name, resolveDir] of separate) {
        const built = build.esbuild.buildSync({
          stdin: { contents: `module.exports = require('${name}');`, resolveDir },
          outfile: `dist/${basename(name)}.js`,
          platform: 'node',
          bundle: true,
          minify: true,
          metafile: true,
        });
        inputs.push(...Object.keys(built.metafile.inputs));
      }
      writeFileSync('dist/LICENSES.txt', noticesOf(inputs));
    });
  },
};

function noticesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${basename(folder)}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
  );
  return notices.join('\n\n');
}

/** Modules of Node that are slow to load, each with the one function that the bundle imports and seldom calls. */
const SELDOM_USED: Record<string, string> = { 'node:child_process': 'spawn', 'node:module': 'createRequire' };

export const lazyNodeModules: Plugin = {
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
export const noColourGuess: Plugin = {
  name: 'no-colour-guess',
  setup: (build) =>
    build.onLoad({ filter: /picocolors\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('p.stdout', 'undefined'),
    })),
};

/** A boot needs one chip. So what a SoC package's index imports with `* as` is loaded at its first use, as by `import defer`. */
export const deferredChips: Plugin = {
  name: 'deferred-chips',
  setup: (build) =>
    build.onLoad({ filter: /soc-[\w-]+[\\/]src[\\/]index\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /^import \* as (\w+) from ('.+');/gm,
        'const $1 = new Proxy({}, { get: (_, name) => require($2)[name] });',
      ),
    })),
};
