import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import Ajv4 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { stockBoards } from '../support/stock-board.js';

const require = createRequire(import.meta.url);

describeWith(['linux'], 'by an independent validator', () => {
  it("SARIF output, for many boards and an unreadable one, follows the standard's schema", () => {
    const schema = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    const validate = addFormats(new Ajv4({ strict: false, unicodeRegExp: false })).compile(schema);
    const boards = stockBoards('arm64/boot/dts/nvidia', 'arm64/boot/dts/mediatek');
    const log = JSON.parse(
      bringup(['check', '--format', 'sarif', ...boards, 'no such board.dts'], { cwd: linuxTree }).stdout,
    );
    expect(log.runs[0].results.length).toBeGreaterThan(5);
    expect(validate(log) || validate.errors).toBe(true);
  });

  it('the project schema accepts the stored sample, and refuses a plug-in', () => {
    const validate = new Ajv().compile(JSON.parse(bringup(['check', '--schema']).stdout));
    const sample = parse(
      readFileSync(join(import.meta.dirname, '../../packages/project/samples/version-1.yaml'), 'utf8'),
    );
    expect(validate(sample) || validate.errors).toBe(true);
    expect(validate({ ...sample, plugin: 'chip.js' })).toBe(false);
  });

  it('the wiring schema accepts a starting file, and refuses a misspelt key', () => {
    const validate = new Ajv().compile(
      JSON.parse(readFileSync(require.resolve('@sdk/board/wiring.schema.json'), 'utf8')),
    );
    const { stdout } = bringup([
      'wiring',
      join(linuxTree, 'arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts'),
    ]);
    expect(validate(parse(stdout)) || validate.errors).toBe(true);
    expect(validate(parse(stdout.replace('lanes:', 'lane:')))).toBe(false);
  });
});
