// Makes packages/soc-NAME from the template beside this file, with its changeset.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const PLACEHOLDER = 'acme100';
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

for (const file of readdirSync(template, { recursive: true })) {
  if (statSync(join(template, file)).isDirectory()) continue;
  const target = join(root, folder, file.replace(/\.template$/, ''));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, readFileSync(join(template, file), 'utf8').replaceAll(PLACEHOLDER, name));
}
writeFileSync(
  join(root, `.changeset/soc-${name}.md`),
  `---\n'@sdk/soc-${name}': minor\n---\n\nFirst release: the chip description of the ${name}.\n`,
);

const run = (command) => execSync(command, { cwd: root, stdio: 'inherit' });
run('npm run --silent setup -- --no-frozen-lockfile --reporter=silent');
run(`npx prettier --write --log-level=warn ${folder}`);

console.log(`Made ${folder} and its changeset. To try it:

  npm run build
  npx vitest run ${folder}
  node apps/cli/dist/bringup.js --plugin ${folder} boot ${folder}/boards/example.dts

CONTRIBUTING.md has the next steps.`);
