import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { startRegistry, verdaccio } from './registry.js';
import { copyOfRepository, emptyProject, libraries, manifestOf, repository, run, tarballOf } from './workspace.js';

const STANDALONE = [
  'dt',
  'phy-core',
  'reset',
  'memory-controller',
  'musb',
  'tegra-xusb',
  'pwm-tegra',
  'gpio-tegra186',
  'pcie-dwc',
];
const tool = (name) => join(repository, 'node_modules/.bin', name);
const carrier = join(repository, 'apps/demo-board/boards/carrier.dts');

describeWith(['git', 'npm', verdaccio], 'as a new user or contributor', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'packaging-'));
  const clone = join(scratch, 'clone');
  const installInto = (project, ...names) => run(clone, 'npm', 'run', 'install-into', '--', project, ...names);
  let registry;
  function install(name, ...packages) {
    const project = registry.serve(join(scratch, name));
    installInto(project, ...packages);
    return project;
  }

  beforeAll(async () => {
    registry = await startRegistry(join(scratch, 'registry'));
    copyOfRepository(clone);
    run(clone, 'npm', 'run', 'setup');
    run(clone, 'npm', 'run', 'new-soc', '--', 'trial-9');
    run(clone, 'npm', 'run', 'pack');
  }, 1_200_000);
  afterAll(async () => {
    await registry?.stop();
    rmSync(scratch, { recursive: true });
  });

  function expectToBoot(project) {
    const output = run(project, 'npx', 'bringup', 'boot', carrier, '--html', 'report.html');
    expect(output).toMatch(/usb3-0 +super speed/);
    expect(readFileSync(join(project, 'report.html'), 'utf8')).toContain('Demo carrier');
  }

  it.each([...libraries, 'cli'])('the tarball of %s passes publint and attw', async (name) => {
    const bytes = new Uint8Array(readFileSync(tarballOf(clone, name)));
    expect((await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })).messages).toEqual([]);
    if (name === 'cli') return;
    const { types, problems } = await checkPackage(createPackageFromTarballData(bytes));
    expect(types).toEqual({ kind: 'included' });
    // The packages are ES modules only.
    const isForCommonJs = ({ resolutionKind, resolutionOption }) =>
      /^(node10|node16-cjs)$/.test(resolutionKind ?? resolutionOption);
    expect(problems.filter((problem) => !isForCommonJs(problem))).toEqual([]);
  });

  it.each([...libraries, 'cli'])('the tarball of %s has its documents', (name) => {
    const folder = join(scratch, 'unpacked', name);
    mkdirSync(folder, { recursive: true });
    run(folder, 'tar', '-xf', tarballOf(clone, name), '--strip-components=1');
    const files = readdirSync(folder, { recursive: true });
    const documents = [
      'README.md',
      'LICENSE',
      ...(name === 'cli' ? ['docs/command.md', 'dist/LICENSES.txt'] : ['api.md']),
    ];
    expect(files).toEqual(expect.arrayContaining(documents));

    const targets = files
      .filter((file) => file.endsWith('.md'))
      .flatMap((page) => {
        const prose = readFileSync(join(folder, page), 'utf8').replace(/^```[^]*?^```/gm, '');
        return [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(page), target));
      });
    expect(targets.filter((target) => !files.includes(target))).toEqual([]);
  });

  it.each(STANDALONE)('%s installs as its README says, and its example runs and type-checks', async (name) => {
    const readme = readFileSync(join(clone, 'packages', name, 'README.md'), 'utf8');
    const asked = await registry.timesAsked();
    const project = install(name, .../^npm run install-into -- PROJECT_DIR (.*)/m.exec(readme)[1].split(' '));
    expect(await registry.timesAsked()).toBe(asked);
    const example = [...readme.matchAll(/^```ts\n(.*?)^```/gms)]
      .map(([, code]) => code)
      .find((code) => code.includes('// → '));
    writeFileSync(join(project, 'example.ts'), example);
    run(
      project,
      tool('tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--lib',
      'es2023,dom',
      'example.ts',
    );
    const promised = [...example.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
    expect(run(project, process.execPath, 'example.js').trimEnd().split('\n')).toEqual(promised);
  });

  describe('install-into', () => {
    const installedIn = (project) => readdirSync(join(project, 'node_modules/@sdk'));

    it('is needed: npm asks the registry for what one tarball depends on', async () => {
      const asked = await registry.timesAsked();
      expect(() => emptyProject(registry.serve(join(scratch, 'by-hand')), tarballOf(clone, 'reset'))).toThrow('E404');
      expect(await registry.timesAsked()).toBeGreaterThan(asked);
    });

    it('adds to and renews what it installed, and leaves a project that installs anywhere', async () => {
      const asked = await registry.timesAsked();
      const project = install('my project', 'reset');
      expect(installedIn(project)).toEqual(['core', 'dt', 'reset', 'sim']);
      // Every tarball has this file, and changing it rebuilds nothing.
      appendFileSync(join(clone, 'LICENSE'), 'changed, with the same version');
      installInto('../my project', '@sdk/clock');
      expect(readFileSync(join(project, 'node_modules/@sdk/reset/LICENSE'), 'utf8')).toContain('same version');

      const copy = join(scratch, 'elsewhere/copy');
      cpSync(project, copy, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
      rmSync(project, { recursive: true });
      run(copy, 'npm', 'ci', '--no-audit');
      expect([installedIn(copy), await registry.timesAsked()]).toEqual([
        ['clock', 'core', 'dt', 'reset', 'sim'],
        asked,
      ]);
    });

    it('refuses a package that does not exist, and makes nothing', () => {
      expect(() => installInto('../unmade', 'reset', 'rest')).toThrow('there is no package @sdk/rest');
      expect(existsSync(join(scratch, 'unmade'))).toBe(false);
    });
  });

  it('the command installs from its tarball, with nothing else', () => {
    const project = emptyProject(registry.serve(join(scratch, 'from-tarball')), tarballOf(clone, 'cli'));
    expect(readdirSync(join(project, 'node_modules/@sdk'))).toEqual(['cli']);
    expectToBoot(project);
  });

  it('the command installs from a git URL', () =>
    expectToBoot(emptyProject(join(scratch, 'from-git'), `git+file://${clone}`)));

  describe('a scaffolded SoC package', () => {
    it('passes the tests and checks untouched', () => {
      expect(run(clone, 'npx', 'vitest', 'run', 'packages/soc-trial-9', 'tests/finding-ids')).toMatch(/ 10 passed/);
      const sourceAlone = { extends: './tsconfig.json', include: ['packages/soc-trial-9/src'] };
      writeFileSync(join(clone, 'tsconfig.trial.json'), JSON.stringify(sourceAlone));
      run(clone, 'npx', 'tsc', '--project', 'tsconfig.trial.json');
      run(clone, 'npx', 'eslint', 'packages/soc-trial-9');
      run(clone, 'npm', 'run', 'lint:imports');
    });

    it('is built in, and its EHCI host enumerates a device', () => {
      const board = 'packages/soc-trial-9/boards/example.dts';
      const report = JSON.parse(run(clone, process.execPath, 'apps/cli/dist/bringup.js', 'boot', '--json', board));
      expect(report).toMatchObject({ board: { soc: 'trial-9' }, findings: [], usb: [{ speed: 'high' }] });
    });

    it('is loaded from outside the repository too, and checks a tree against its chip', () => {
      const project = install('with-plugin', 'cli', 'soc-trial-9');
      const board = readFileSync(join(clone, 'packages/soc-trial-9/boards/example.dts'), 'utf8');
      const bringup = (...args) => run(project, 'npx', 'bringup', '--plugin', '@sdk/soc-trial-9', ...args);
      writeFileSync(join(project, 'good.dts'), board);
      writeFileSync(join(project, 'bad.dts'), `${board}&usb_phy { clocks = <&clocks 5>; };`);

      expect(bringup('boot', 'good.dts')).toMatch(/trial-9-usb-phy +phy@10010000[^]*No errors/);
      expect(() => bringup('check', 'good.dts', 'bad.dts', '--jobs', '2')).toThrow(
        /error\[wrong-clock\][^]*2 boards: 1 error/,
      );
      expect(bringup('explain', 'trial-9-phy-speed')).toContain('SuperSpeed');
    });

    it('gets a version and a changelog of its own, and leaves the others alone', () => {
      for (const file of readdirSync(join(clone, '.changeset'))) {
        if (file.endsWith('.md') && file !== 'soc-trial-9.md') rmSync(join(clone, '.changeset', file));
      }
      run(clone, 'npx', 'changeset', 'version');
      expect(manifestOf(clone, 'soc-trial-9').version).toBe('0.1.0');
      expect(manifestOf(clone, 'core').version).toBe(manifestOf(repository, 'core').version);
      expect(existsSync(join(clone, 'packages/soc-trial-9/CHANGELOG.md'))).toBe(true);
    });
  });

  it('a release publishes every package, to be installed by name, and then only what has changed', () => {
    registry.serve(clone);
    expect(run(clone, 'npm', 'config', 'get', '@sdk:registry')).toContain('127.0.0.1');
    run(clone, 'git', 'config', 'user.name', 'test');
    run(clone, 'git', 'config', 'user.email', 'test@example.com');
    expect(run(clone, 'npm', 'run', 'release')).toMatch(/Published (\d+) of \1 packages[^]*New tag: +@sdk\/cli@/);

    const project = emptyProject(registry.serve(join(scratch, 'by-name')), '@sdk/cli', '@sdk/board');
    expectToBoot(project);
    const script = `import { boot } from '@sdk/board'; import { loadTree } from '@sdk/dt/node';
      console.log(boot(loadTree(${JSON.stringify(carrier)})).report().usb.map(({ speed }) => speed));`;
    expect(run(project, process.execPath, '--input-type=module', '--eval', script)).toContain('super');

    writeFileSync(join(clone, '.changeset/trial.md'), `---\n'@sdk/soc-trial-9': patch\n---\n\nA fix.\n`);
    run(clone, 'npm', 'run', 'version-packages');
    const published = run(clone, 'npm', 'run', 'release').match(/^\+ @sdk.*/gm);
    expect(published).toContain('+ @sdk/soc-trial-9@0.1.1');
    expect(published.join()).not.toContain('@sdk/core@');
  });
});
