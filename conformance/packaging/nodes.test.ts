import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, bringupScript } from '../support/bringup.js';
import { cachedPrograms } from '../support/cached-programs.js';
import { describeWith } from '../support/needs.js';
import { repository } from './workspace.js';

const board = (name) => join(repository, `apps/demo-board/boards/${name}.dts`);
const COMMANDS = [
  [0, 'boot', board('devkit')],
  [1, 'boot', board('mistake-devkit'), '--html', '-'],
  [1, 'check', board('devkit'), board('mistake-devkit'), '--jobs', '2'],
];

for (const { version, path } of cachedPrograms('node')) {
  describeWith([path], `the one build of the command, on Node ${version}`, () => {
    const node = (...args) => spawnSync(path, args, { encoding: 'utf8', maxBuffer: 1 << 26 });

    it('is run by that version', () => expect(node('--version').stdout).toBe(`v${version}\n`));

    if (parseInt(version) < 20) {
      it('says in one line what it needs', () => {
        const stderr = `bringup needs Node 20.19 or later, and this is Node ${version}\n`;
        expect(node(bringupScript, 'boot', board('devkit'))).toMatchObject({ status: 2, stdout: '', stderr });
      });
    } else {
      it('prints what it prints here', () => {
        for (const [status, ...args] of COMMANDS) {
          const { stdout, stderr } = bringup(args);
          expect(node(bringupScript, ...args)).toMatchObject({ status, stdout, stderr });
        }
      });
    }
  });
}
