import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';

const workers = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.worker.ts'));

/** The libraries in the bundle ask that their notices go with it. */
const bundledLicences: NonNullable<Options['esbuildPlugins']>[number] = {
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
      mkdirSync('dist', { recursive: true });
      writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
    }),
};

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
  esbuildPlugins: [bundledLicences],
  esbuildOptions(options) {
    options.metafile = true;
    options.conditions = ['@sdk/source'];
  },
});
