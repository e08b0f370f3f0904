// Writes the page, with its worker and the demo boards inside it. Usage: build.js [FILE]
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadTree, watchReads, writeFileAtomically } from '@sdk/dt/node';
import { build } from 'esbuild';
import { noticesOf } from '../../scripts/licences-plugin.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const output = process.argv[2] ? resolve(process.env.INIT_CWD ?? '.', process.argv[2]) : here('dist/bringup.html');
const inputs = [];

async function bundle(options) {
  const common = { bundle: true, write: false, metafile: true, minify: true, target: 'es2022', legalComments: 'none' };
  const { outputFiles, metafile } = await build({ ...common, conditions: ['@sdk/source'], ...options });
  inputs.push(...Object.values(metafile.outputs).flatMap((each) => Object.keys(each.inputs)));
  return outputFiles[0].text;
}

/** The first pass drops unused code, so that the second fails only if code in use needs more of Node than we supply. */
async function bundleWorker() {
  const contents = await bundle({
    entryPoints: [here('src/worker/main.ts')],
    format: 'esm',
    plugins: [
      {
        name: 'node-stays-outside',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^node:/ }, ({ path }) => ({ path, external: true, sideEffects: false })),
      },
    ],
    // The second pass brings in the one copy of the disk.
    external: ['#disk'],
  });
  const standIns = readdirSync(here('src/worker/node')).filter((name) => /^\w+\.ts$/.test(name));
  return bundle({
    stdin: { contents, resolveDir: here('.') },
    absWorkingDir: here('.'),
    alias: {
      'node:path': 'pathe',
      ...Object.fromEntries(standIns.map((name) => [`node:${name.slice(0, -3)}`, here(`src/worker/node/${name}`)])),
    },
    inject: [here('src/worker/globals.ts')],
  });
}

/** Each demo board, with the files that it reads and its wiring file. */
function demos() {
  const folder = here('../demo-board/boards');
  const names = readdirSync(folder).sort();
  return names
    .filter((name) => name.endsWith('.dts'))
    .map((name) => {
      const paths = new Set();
      const stop = watchReads((path) => paths.add(relative(folder, path).replaceAll(sep, '/')));
      const model = loadTree(join(folder, name)).root.string('model');
      stop();
      const wiring = name.replace(/dts$/, 'wiring.yaml');
      if (names.includes(wiring)) paths.add(wiring);
      const files = [...paths].map((path) => ({ path, contents: readFileSync(join(folder, path), 'utf8') }));
      return { name, model, files };
    });
}

const define = { WORKER_SOURCE: JSON.stringify(await bundleWorker()), DEMOS: JSON.stringify(demos()) };
const script = await bundle({ entryPoints: [here('src/page/main.ts')], define });
const styles = await bundle({ entryPoints: [here('src/page/page.css')] });
const notices = `bringup\n\n${readFileSync(here('../../LICENSE'), 'utf8')}\n\n${noticesOf(inputs)}`;
const parts = {
  styles: `<style>${styles}</style>`,
  licences: `<pre>${notices.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`,
  // esbuild escapes the end tag. After the start of a comment, a browser could still miss the real one.
  script: `<script>${script.replaceAll('<!--', '\\x3c!--')}</script>`,
};
const page = readFileSync(here('src/page/page.html'), 'utf8').replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);

mkdirSync(dirname(output), { recursive: true });
writeFileAtomically(output, page);
console.log(output);
