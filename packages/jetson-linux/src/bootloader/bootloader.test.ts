import { compile } from '@sdk/dt';
import { describe, expect, test } from 'vitest';
import { reportOn } from '../test-support.js';
import { bootloaderOf } from './bootloader.js';

const ORIN = '"nvidia,p3768-0000+p3767-0005", "nvidia,tegra234"';
const TX2 = '"nvidia,quill", "nvidia,tegra186"';
const board = (compatible, more = '') =>
  compile(`/dts-v1/; / { compatible = ${compatible}; slot: slot { speed = <1>; pad { }; }; ${more} };`);
const overlay = (config, contents = '__overlay__ { hit; };') =>
  compile(`/dts-v1/; /plugin/;\n/ { f { target-path = "/slot"; ${contents} board_config { ${config} }; }; };`, {
    file: 'stock.dtso',
  });
const run = (tree, firmware = {}) => bootloaderOf(tree)(tree, firmware);
const flags = (id, value) => ({ boardIds: id ? [id] : undefined, odmdata: value ? { value } : undefined });

describe('UEFI', () => {
  test.each([
    ['', '', '', true],
    ['ids = "3767-0003-*", "3767-0005-*";', '', '', true],
    ['ids = "3767-0005-*";', '3767-0000', '', false],
    ['ids = "3767-0005-300";', '699-13767-0005-300 G.0', '', true],
    ['ids = ">=3767-0005-300";', '3767-0005-200', '', false],
    ['ids = ">=3767-0005-300";', '3767-0005', '', true],
    ['ids = "<3767-0005-300";', '3767-0005', '', false],
    ['ids = ">=3767-0005-TS4";', '3767-0005-500', '', false],
    ['ids = "LPRD-002";', '', '', false],
    ['ids = "LPRD-002";', 'LPRD-002', '', true],
    ['odm-data = "hsio-uphy-config-4";', '', 'hsio-uphy-config-40', false],
    ['odm-data = "gbe-uphy-config-8";', '', '', true],
    ['odm-data = "gbe-uphy-config-9";', '', `${9 << 18}`, true],
    ['odm-data = "a", "b";', '', 'a', false],
    ['ids = "3767-0000-*"; odm-data = "a";', '', 'a', false],
    ['sw-modules = "uefi";', '', '', false],
    ['fuse-info = "fuse-disable-pva";', '', '', false],
  ])('takes { %s } for ID "%s" and ODMDATA "%s": %s', (config, id, odmdata, isTaken) => {
    const { tree } = run(board(ORIN), { ...flags(id, odmdata), overlays: [overlay(config)] });
    expect(tree.find('/slot').has('hit')).toBe(isTaken);
    expect(tree.warnings).toEqual([]);
  });

  test("takes a carrier's fragment only if the tree names no other carrier", () => {
    const hits = (compatible) =>
      run(board(compatible), { overlays: [overlay('ids = ">=3768-0000-000";')] })
        .tree.find('/slot')
        .has('hit');
    expect([hits(ORIN), hits(`${ORIN}, "nvidia,p3509-0000+p3767-0005"`)]).toEqual([true, false]);
  });

  test('needs no label of a fragment that it leaves out', () => {
    const overlays = [overlay('odm-data = "a";', '__overlay__ { supply = <&absent>; };')];
    expect(run(board(ORIN), { overlays }).tree.find('/slot').has('supply')).toBe(false);
    expect(() => run(board(ORIN), { overlays, odmdata: { value: 'a' } })).toThrow("no label 'absent'");
  });

  test('deletes what a fragment lists, in a copy', () => {
    const flashed = board(ORIN);
    const { tree } = run(flashed, {
      overlays: [overlay('', 'delete_node = "pad"; delete_prop = "speed"; __overlay__ { };')],
    });
    expect([tree.find('/slot/pad'), tree.find('/slot').has('speed')]).toEqual([undefined, false]);
    expect(flashed.find('/slot').has('speed')).toBe(true);
  });
});

describe('the plugin manager', () => {
  const managed = (conditions, more = '') =>
    board(
      TX2,
      `${more} plugin-manager { f { ${conditions} o { target = <&slot>;\n_overlay_ { speed = <2>; }; }; }; };`,
    );

  test.each([
    ['ids = ">=3310-1000-500";', '3310-1000-B00', '', 2],
    ['ids = ">=3310-1000-500";', '3310-1000-400', '', 1],
    ['odm-data = "enable-xusb-on-uphy-lane0";', '', '', 2],
    ['odm-data = "enable-xusb-on-uphy-lane0";', '', '0x90000', 1],
    ['ids = "3489-*"; odm-data = "enable-pcie-on-uphy-lane0";', '', '0x90000', 2],
    ['ids = "3489-*"; odm-data = "enable-pcie-on-uphy-lane0"; enable-override-on-all-matches;', '', '0x90000', 1],
    ['odm-data = "enable-denver-wdt", "enable-pmic-wdt"; odm-anded-override;', '', '0x90000', 1],
    ['ids = "3310-*"; status = "disabled";', '', '', 1],
  ])('with { %s }, ID "%s" and ODMDATA "%s" leaves %i', (conditions, id, odmdata, speed) => {
    expect(run(managed(conditions), flags(id, odmdata)).tree.find('/slot').u32('speed')).toBe(speed);
  });

  test('keeps the lines of both values', () => {
    const { locations } = run(managed('ids = "3310-*";')).tree.find('/slot').property('speed');
    expect(locations.map(({ line }) => line)).toEqual([1, 2]);
  });

  test("goes by a running board's IDs", () => {
    const chosen = 'chosen { plugin-manager { ids { 3310-1000-300 = "i2c"; }; }; };';
    expect(run(managed('ids = "<3310-1000-500";', chosen)).tree.find('/slot').u32('speed')).toBe(2);
  });
});

describe('what the bootloader goes by', () => {
  const running = board(ORIN, 'chosen { ids = "3767-0003-300", " 3768-0000-400"; odm-data { a; b; }; };');

  test('is read from /chosen, unless it is given', () => {
    expect(run(running).firmware).toEqual({ boardIds: ['3767-0003-300', '3768-0000-400'], odmdata: { value: 'a,b' } });
    expect(run(running, flags('3767-0000', 'c')).firmware).toEqual({
      boardIds: ['3767-0000', '3768-0000-400'],
      odmdata: { value: 'c' },
    });
  });

  test("is otherwise the module's default, which the report says", () => {
    const overlays = [overlay('odm-data = "gbe-uphy-config-9";'), overlay('ids = "3767-0000-*";')];
    const { firmware, unchecked } = reportOn(board(ORIN), { overlays });
    expect(firmware.odmdata).toEqual({ value: expect.stringContaining('gbe-uphy-config-8'), isDefault: true });
    expect(unchecked.map(({ id }) => id)).toEqual(expect.arrayContaining(['board-id', 'odmdata']));
  });

  test('must be an ID', () => {
    expect(() => run(running, flags('nano'))).toThrow("'nano' is not a board ID");
  });
});

describe('a line that a fragment undoes', () => {
  const files = {
    '/kit.dtsi': `// Copyright NVIDIA\n/ { compatible = ${ORIN}; slot { max-link-speed = <4>; status = "okay"; }; };`,
  };
  const carrier = (edit) =>
    compile(`/dts-v1/;\n#include "kit.dtsi"\n&{/slot} { ${edit} };`, {
      file: '/carrier.dts',
      loader: { read: (path) => files[path] },
    });
  const stock = overlay('ids = "3767-*";', '__overlay__ { max-link-speed = <3>; status = "disabled"; };');
  const undone = (edit, ...later) =>
    reportOn(carrier(edit), { overlays: [stock, ...later] }).findings.filter(
      ({ id }) => id === 'bootloader-undoes-line',
    );

  test.each([
    ['max-link-speed = <2>;', 'from <2> to <3>'],
    ['status = "okay";', 'from "okay" to "disabled"'],
  ])("is a warning at the user's %s", (edit, change) => {
    expect(undone(edit)).toMatchObject([
      { message: expect.stringContaining(change), location: { file: '/carrier.dts', line: 3 } },
    ]);
  });

  test("is none if it is NVIDIA's, or if a later overlay sets it again", () => {
    expect(undone('')).toEqual([]);
    expect(undone('max-link-speed = <2>;', overlay('', '__overlay__ { max-link-speed = <2>; };'))).toEqual([]);
  });
});
