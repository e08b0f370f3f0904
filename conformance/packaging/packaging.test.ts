import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import {
  copyOfRepository,
  emptyProject,
  manifestOf,
  repository,
  run,
  tarballOf,
  withDependencies,
} from './workspace.js';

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

describeWith(['git', 'npm'], 'as a new user or contributor', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'packaging-'));
  const clone = join(scratch, 'clone');
  const install = (project, ...names) =>
    emptyProject(join(scratch, project), ...withDependencies(clone, names).map((name) => tarballOf(clone, name)));

  beforeAll(() => {
    copyOfRepository(clone);
    run(clone, 'npm', 'run', 'setup');
    run(clone, 'npm', 'run', 'new-soc', '--', 'trial-9');
    run(clone, 'npm', 'run', 'pack');
  }, 1_200_000);
  afterAll(() => rmSync(scratch, { recursive: true }));

  function expectToBoot(project) {
    const output = run(project, 'npx', 'bringup', 'boot', carrier, '--html', 'report.html');
    expect(output).toMatch(/usb3-0 +super speed/);
    expect(readFileSync(join(project, 'report.html'), 'utf8')).toContain('Demo carrier');
  }

  it.each([...readdirSync(join(repository, 'packages')), 'cli'])(
    'the tarball of %s passes publint and attw',
    (name) => {
      const tarball = tarballOf(clone, name);
      expect(run(scratch, tool('publint'), 'run', tarball, '--strict', '--level', 'warning')).toContain('All good');
      if (name === 'cli') return;
      expect(() => run(scratch, tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed')).not.toThrow();
    },
  );

  it.each(STANDALONE)('%s installs with only its own dependencies, and its example runs and type-checks', (name) => {
    const project = install(name, name);
    const readme = readFileSync(join(project, 'node_modules/@sdk', name, 'README.md'), 'utf8');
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

  it('the command installs from its tarball', () => expectToBoot(install('from-tarball', 'cli')));

  it('the command installs from a git URL', () =>
    expectToBoot(emptyProject(join(scratch, 'from-git'), `git+file://${clone}`)));

  describe('a scaffolded SoC package', () => {
    it('passes the tests and checks untouched', () => {
      expect(run(clone, 'npx', 'vitest', 'run', 'packages/soc-trial-9', 'tests/finding-ids')).toMatch(/6 passed/);
      run(clone, 'npx', 'tsc');
      run(clone, 'npx', 'eslint', 'packages/soc-trial-9');
      run(clone, 'npm', 'run', 'lint:imports');
    });

    it('is loaded from outside the repository, and holds a tree to its chip', () => {
      const project = install('with-plugin', 'cli', 'soc-trial-9');
      const board = readFileSync(join(clone, 'packages/soc-trial-9/boards/example.dts'), 'utf8');
      const bringup = (...args) => run(project, 'npx', 'bringup', '--plugin', '@sdk/soc-trial-9', ...args);
      writeFileSync(join(project, 'good.dts'), board);
      writeFileSync(join(project, 'bad.dts'), `${board}&usb_phy { clocks = <&clocks 4>; };`);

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
});
