// Makes packages/soc-NAME from the template beside this file, with its changeset, and builds it in.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const PLACEHOLDER = 'acme100';
const LAST_CHIP = '  // Chips go above this line.';
const root = join(import.meta.dirname, '..');
const template = join(import.meta.dirname, 'soc-template');

function fail(message) {
  console.error(message);
  process.exit(2);
}

const [given = '', ...others] = process.argv.slice(2);
const name = given.replace(/^soc-/, '');
if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) || others.length > 0) {
  fail('usage: npm run new-soc -- NAME\nNAME is the chip in lower case, such as rk3588 or imx8m-plus.');
}
const folder = `packages/soc-${name}`;
if (existsSync(join(root, folder))) fail(`${folder} exists already`);

const identifier = `soc${name.replace(/(?:^|-)(.)/g, (_, first) => first.toUpperCase())}`;
const [list, onDemand] = ['all', 'on-demand'].map((file) => {
  const path = join(root, `packages/board/src/built-ins/${file}.ts`);
  const text = readFileSync(path, 'utf8');
  if (!text.includes(LAST_CHIP)) fail(`${path} has lost its line "${LAST_CHIP.trim()}"`);
  return { path, text };
});

for (const file of readdirSync(template, { recursive: true })) {
  if (statSync(join(template, file)).isDirectory()) continue;
  const target = join(root, folder, file.replace(/\.template$/, ''));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, readFileSync(join(template, file), 'utf8').replaceAll(PLACEHOLDER, name));
}
writeFileSync(
  join(root, `.changeset/soc-${name}.md`),
  `---\n'@sdk/soc-${name}': minor\n'@sdk/board': minor\n---\n\nSimulate the ${name}.\n`,
);

const withChip = (text, entry) => text.replace(LAST_CHIP, `  ${entry},\n${LAST_CHIP}`);
const imported = `import * as ${identifier} from '@sdk/soc-${name}';\n`;
writeFileSync(list.path, withChip(list.text.replace(/^(?=import .* from '\.)/m, imported), identifier));
writeFileSync(
  onDemand.path,
  withChip(onDemand.text, `{ compatible: /,${name}/, load: () => import('@sdk/soc-${name}') }`),
);
const manifestFile = join(root, 'packages/board/package.json');
const manifest = JSON.parse(readFileSync(manifestFile, 'utf8'));
const dependencies = Object.entries({ ...manifest.dependencies, [`@sdk/soc-${name}`]: 'workspace:^' });
manifest.dependencies = Object.fromEntries(dependencies.sort(([one], [other]) => (one < other ? -1 : 1)));
writeFileSync(manifestFile, `${JSON.stringify(manifest, null, 2)}\n`);

const run = (command) => execSync(command, { cwd: root, stdio: 'inherit' });
run('npm run --silent setup -- --no-frozen-lockfile --reporter=silent');
run(`npx prettier --write --log-level=warn ${folder}`);
run('npx vitest run tests/generated-docs --update --reporter=dot');

console.log(`Made ${folder} and its changeset, and built it in. To try it:

  npx vitest run ${folder}
  npm run build:cli
  node apps/cli/dist/bringup.js boot ${folder}/boards/example.dts

CONTRIBUTING.md has the next steps.`);
