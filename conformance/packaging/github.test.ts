import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { bringup } from '../support/bringup.js';
import { cachedPrograms } from '../support/cached-programs.js';
import { describeWith } from '../support/needs.js';
import { copyOfRepository, repository, run, userEnvironment } from './workspace.js';

const [{ path: actionlint }] = cachedPrograms('actionlint');

describeWith([actionlint, 'git', 'npm'], 'on GitHub', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'github-'));
  const clone = join(scratch, 'clone');
  const project = join(scratch, 'project');
  const { inputs, runs } = parse(readFileSync(join(repository, 'action.yml'), 'utf8'));

  /** One step of the action, as a runner starts it. */
  function runStep({ run: script, env = {} }, given = {}) {
    const valueOf = (_, name) => given[name] ?? inputs[name].default;
    const variables = Object.entries(env).map(([name, text]) => [
      name,
      text.replace(/\$\{\{ inputs\.(\w+) }}/g, valueOf),
    ]);
    return spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script], {
      cwd: project,
      env: { ...userEnvironment, GITHUB_ACTION_PATH: clone, ...Object.fromEntries(variables) },
      encoding: 'utf8',
    });
  }

  const [build, check] = runs.steps;
  beforeAll(() => {
    copyOfRepository(clone);
    mkdirSync(join(project, 'boards/new'), { recursive: true });
    cpSync(join(repository, 'apps/demo-board/boards'), join(project, 'vendor'), { recursive: true });
    writeFileSync(join(project, 'boards/good.dts'), '#include <carrier.dts>\n');
    writeFileSync(join(project, 'boards/new/bad.dts'), '#include <carrier.dts>\n&gpio { status = "disabled"; };\n');
    expect(runStep(build)).toMatchObject({ status: 0 });
  });
  afterAll(() => rmSync(scratch, { recursive: true }));

  it('the workflows pass actionlint, which also reads the inputs of the action', () => {
    expect(run(clone, actionlint)).toBe('');
    const workflow = join(clone, '.github/workflows/ci.yml');
    writeFileSync(workflow, readFileSync(workflow, 'utf8').replace('boards:', 'bords:'));
    expect(() => run(clone, actionlint)).toThrow(/input "bords" is not defined in action "bringup check"/);
  });

  it("the action annotates a user's boards, and fails only on a new error", () => {
    const given = { boards: 'boards/**/*.dts', include: 'boards\nvendor' };
    expect(runStep(check, given)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^::error file=boards\/new\/bad.dts,line=2,[^]*2 boards: 1 error/),
    });
    bringup(['check', '-I', 'vendor', 'boards/new/bad.dts', '--write-baseline', 'the baseline.json'], { cwd: project });
    expect(runStep(check, { ...given, baseline: 'the baseline.json' }).status).toBe(0);
    expect(runStep(check, { ...given, args: '--disable supplier-disabled' }).status).toBe(0);
  });

  it('the action fails when its pattern matches no board', () => {
    expect(runStep(check, { boards: 'bords/*.dts' }).status).toBe(2);
  });

  it('a changeset for any package in the command releases the command, and nothing that does not use it', () => {
    const releasedAfter = (name) => {
      run(clone, 'git', 'rm', '--quiet', '--force', '--ignore-unmatch', '.changeset/*.md');
      writeFileSync(join(clone, '.changeset/trial.md'), `---\n'${name}': patch\n---\n\nA fix.\n`);
      run(clone, 'npx', 'changeset', 'status', '--output=status.json');
      const { releases } = JSON.parse(readFileSync(join(clone, 'status.json'), 'utf8'));
      return releases.filter(({ type }) => type !== 'none').map((release) => release.name);
    };
    const afterCore = releasedAfter('@sdk/core');
    expect(afterCore).toContain('@sdk/cli');
    expect(afterCore).not.toContain('@sdk/dt');
    // The command reaches this one only through others.
    expect(releasedAfter('@sdk/tegra-pmc')).toContain('@sdk/cli');
  });
});
