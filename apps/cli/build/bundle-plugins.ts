import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** The libraries in the bundle ask that their notices go with it. */
export const bundledLicences: Plugin = {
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
