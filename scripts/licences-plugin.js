import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

/** The licence of each library that these files come from. */
export function noticesOf(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${basename(folder)}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
  );
  return notices.join('\n\n');
}

/** An esbuild plug-in that writes the licences of a bundle's libraries to dist/LICENSES.txt. */
export const licences = {
  name: 'licences',
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      mkdirSync('dist', { recursive: true });
      writeFileSync('dist/LICENSES.txt', noticesOf(Object.keys(metafile?.inputs ?? {})));
    });
  },
};
