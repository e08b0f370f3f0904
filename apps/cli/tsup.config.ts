import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'tsup';

/** The licence of each library that these files come from. */
function noticesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${basename(folder)}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
  );
  return notices.join('\n\n');
}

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
    options.metafile = true;
  },
  esbuildPlugins: [
    {
      name: 'licences',
      setup: (build) =>
        build.onEnd(({ metafile }) => {
          mkdirSync('dist', { recursive: true });
          writeFileSync('dist/LICENSES.txt', noticesOf(Object.keys(metafile?.inputs ?? {})));
        }),
    },
  ],
});
