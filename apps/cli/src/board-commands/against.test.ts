import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();
const [DEVKIT, BROKEN] = [demoBoard('devkit'), demoBoard('mistake-devkit')];
const carrier = file('carrier.dts', `#include "${BROKEN}"\n&pcie_c4 { phy-names = "p2u-4", "p2u-5"; };`);

describe('--against', () => {
  it('leaves out an error that a blob has too, and does not call the board clean', () => {
    const blob = join(folder, 'broken.dtb');
    bringup(['compile', BROKEN, '-o', blob]);
    const { status, stdout } = bringup(['boot', BROKEN, '--against', blob]);
    expect(stdout).toContain(`No new errors.\nLeft out, as also in ${blob}: 1 error.`);
    expect([status, stdout.includes('No errors')]).toEqual([0, false]);
  });

  it("shows a carrier's own error, and fails on it", () => {
    const { status, stdout } = bringup(['boot', carrier, '--against', BROKEN, '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      findings: [{ id: 'pcie-phy-names' }],
      against: { file: BROKEN, leftOut: { error: 1, warning: 0, note: 0 } },
    });
    expect(status).toBe(1);
  });

  it('narrows why and check', () => {
    const why = bringup(['why', 'usb_host', carrier, '--against', BROKEN]);
    expect([why.status, why.stdout]).toEqual([0, expect.stringMatching(/failed with[^]*Left out.*: 1 error/)]);
    const check = bringup(['check', BROKEN, DEVKIT, '--against', carrier]);
    expect([check.status, check.stdout]).toEqual([0, expect.stringMatching(/0 new errors.*\nLeft out.*: 1 error/)]);
  });

  it("does not give the other tree this board's ODMDATA", () => {
    const { status, stdout } = bringup(['boot', DEVKIT, '--against', DEVKIT, '--odmdata', 'hsio-uphy-config-40']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('error[uphy-lane-unassigned]')]);
  });

  it('is refused where its tree cannot be read', () => {
    const { status, stdout, stderr } = bringup(['check', DEVKIT, '--against', join(folder, 'missing.dts')]);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/--against[^]*missing.dts/)]);
  });
});

it('a malformed --odmdata is refused', () => {
  const { status, stdout, stderr } = bringup(['boot', DEVKIT, '--odmdata', 'hsio-uphy-config-x']);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('"hsio-uphy-config-x" is no setting')]);
});
