// The expectations are model-labelled from the sources in docs/uphy-lanes.md. None was booted on hardware.
import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { bootStock, stockTree } from '../support/stock-board.js';

const board = (name: string) => `arch/arm64/boot/dts/nvidia/${name}.dts`;
const ORIN_NX = board('tegra234-p3768-0000+p3767-0000');
const AGX_ORIN = board('tegra234-p3737-0000+p3701-0000');
const IGX_ORIN = board('tegra234-p3740-0002+p3701-0008');
const AGX_XAVIER = board('tegra194-p2972-0000');
const XAVIER_NX = board('tegra194-p3509-0000+p3668-0000');
const TX2 = board('tegra186-p2771-0000');
const TX2_NX = board('tegra186-p3509-0000+p3636-0001');

const nx = (gbe = 8, hsio = 0) => `gbe-uphy-config-${gbe},hsstp-lane-map-3,hsio-uphy-config-${hsio}`;
const AGX = 'gbe-uphy-config-22,hsstp-lane-map-3,nvhs-uphy-config-0,hsio-uphy-config-0,gbe0-enable-10g';

const slot = (address: string, lane: string) => `&{/bus@0/pcie@${address}} { status = "okay"; num-lanes = <1>;
  vddio-pex-ctl-supply = <&vdd_1v8_ao>; phys = <&p2u_${lane}>; phy-names = "p2u-0"; };`;
const C7_AND_C9 = slot('141e0000', 'gbe_0') + slot('140c0000', 'gbe_1');
const TX2_M2 = '&{/pcie@10003000/pci@3,0} { status = "okay"; };';

function flashed(file: string, value: string | undefined, edit = '', rest = {}) {
  const report = bootStock(file, edit, { firmware: value === undefined ? {} : { odmdata: { value, ...rest } } });
  return {
    report,
    findings: report.findings.filter(({ id, severity }) => severity === 'error' || id.startsWith('uphy-')),
    disks: report.pci.filter(({ product }) => product === 'NVMe disk'),
    superSpeed: report.usb.filter(({ speed }) => speed.startsWith('super')).length,
    unchecked: report.unchecked.find(({ id }) => id === 'uphy-lanes')?.message,
  };
}
const hasDisk = ({ disks }, address: string) => disks.some(({ controller }) => controller.endsWith(address));
const fixWith = (value: string) => expect.stringContaining(`ODMDATA="${value}"`);

describeWith(['linux'], 'UPHY lanes', () => {
  it.each([
    [ORIN_NX, nx()],
    [AGX_ORIN, AGX],
    [IGX_ORIN, 'gbe-uphy-config-8,hsio-uphy-config-0,nvhs-uphy-config-0'],
    [AGX_XAVIER, '0x9190000'],
    [XAVIER_NX, '0xB8190000'],
    [TX2, '0x1090000'],
    [TX2_NX, '0x2090000'],
  ])("%s loses nothing to NVIDIA's own value", (file, value) => {
    const { report, findings, unchecked } = flashed(file, value);
    const { usb, pci } = flashed(file, undefined).report;
    expect([findings, unchecked, report.usb, report.pci]).toEqual([[], undefined, usb, pci]);
  });

  it('keep C9 down while C7 has its lane, and name the line to change', () => {
    const location = { file: 'carrier.conf', line: 7, column: 1, length: 7 };
    const result = flashed(ORIN_NX, nx(8), C7_AND_C9, { location });
    expect([hasDisk(result, '141e0000'), hasDisk(result, '140c0000')]).toEqual([true, false]);
    expect(result.findings).toMatchObject([
      {
        id: 'uphy-lane-unassigned',
        severity: 'error',
        node: '/bus@0/pcie@140c0000',
        location: { line: expect.any(Number) },
        fix: expect.stringContaining(`ODMDATA="${nx(9)}" at carrier.conf:7`),
      },
    ]);
  });

  it('give C9 a link under the value that the fix names', () => {
    const result = flashed(ORIN_NX, nx(9), C7_AND_C9);
    expect([result.findings, hasDisk(result, '141e0000'), hasDisk(result, '140c0000')]).toEqual([[], true, true]);
  });

  it.each([
    ['no value', undefined, {}],
    ["the module's default", nx(8), { isDefault: true }],
  ])('take nothing down on %s, and say what the tree needs', (_, value, rest) => {
    const result = flashed(ORIN_NX, value, C7_AND_C9, rest);
    expect(hasDisk(result, '140c0000')).toBe(true);
    expect(result.findings).toMatchObject([{ severity: 'note', message: fixWith(nx(9)) }]);
    expect(result.unchecked).toContain('--odmdata');
  });

  it('are an error with no value where none serves both C7 and the Ethernet', () => {
    const { findings } = flashed(AGX_ORIN, undefined, slot('141e0000', 'gbe_0'));
    expect(findings).toMatchObject([{ id: 'uphy-lanes-unservable', severity: 'error', node: '/bus@0/pcie@141e0000' }]);
  });

  it.each([ORIN_NX, AGX_XAVIER, TX2, board('tegra210-p3450-0000')])('of %s refuse a malformed value', (file) => {
    expect(() => flashed(file, '0x9g000')).toThrow('"0x9g000" is not a number');
  });

  it('narrow a link that has only its first lane', () => {
    const { findings, disks } = flashed(ORIN_NX, nx(9));
    expect(findings).toMatchObject([{ severity: 'warning', node: '/bus@0/pcie@141e0000', fix: fixWith(nx(8)) }]);
    expect(disks.find(({ controller }) => controller.endsWith('141e0000')).link.width).toBe(1);
  });

  it('keep a root port down whose lanes are set up for an endpoint, and hold C1 to Gen 2', () => {
    const result = flashed(ORIN_NX, nx(8, 40));
    expect(result.findings).toMatchObject([{ node: '/bus@0/pcie@14160000', fix: fixWith(nx()) }]);
    expect(hasDisk(result, '14160000')).toBe(false);
    expect(result.disks.find(({ controller }) => controller.endsWith('14100000')).link.gen).toBe(2);
  });

  it.each([
    [ORIN_NX, nx(22), nx(8), 2, 0],
    [ORIN_NX, nx(8, 16), nx(8), 0, 1],
    [AGX_XAVIER, '0x9191000', '0x9190000', 1, 0],
    [AGX_XAVIER, '0xB9190000', '0x9190000', 1, 1],
    [XAVIER_NX, '0x8190000', '0xB8190000', 1, 0],
    [TX2, '0x90000', '0x1090000', 0, 1],
    [TX2_NX, '0x1090000', '0x2090000', 1, 1],
  ])('of %s under %s are one error, fixed by %s', (file, wrong, right, disksLost, superSpeedLost) => {
    const [bad, good] = [flashed(file, wrong), flashed(file, right)];
    expect(bad.findings).toMatchObject([{ id: 'uphy-lane-unassigned', severity: 'error', fix: fixWith(right) }]);
    expect(good.disks.length - bad.disks.length).toBe(disksLost);
    expect(Math.sign(good.superSpeed - bad.superSpeed)).toBe(superSpeedLost);
    expect(bad.report.usb).toHaveLength(good.report.usb.length);
  });

  it("go to one of TX2's M.2 slot and usb3-0, which is a warning until a wiring file needs the other", () => {
    const [usb, m2] = [flashed(TX2, '0x1090000', TX2_M2), flashed(TX2, '0x90000', TX2_M2)];
    expect([usb.disks.length, usb.superSpeed, m2.disks.length, m2.superSpeed]).toEqual([1, 1, 2, 0]);
    expect(usb.findings).toMatchObject([{ id: 'uphy-lane-contested', severity: 'warning', fix: fixWith('0x90000') }]);
    expect(m2.findings).toMatchObject([{ id: 'uphy-lane-contested', severity: 'warning', fix: fixWith('0x1090000') }]);

    const tree = stockTree(TX2, TX2_M2);
    const options = { wiring: parseWiring(startingWiring(tree)), firmware: { odmdata: { value: '0x1090000' } } };
    const errors = boot(tree, options)
      .report()
      .findings.filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ id: 'uphy-lane-unassigned' }]);
  });

  it('are contested, and no error, where the winner is itself narrowed', () => {
    const ports = [1, 2].map(
      (n) => `&{/padctl@3520000/pads/usb3/lanes/usb3-${n}} { nvidia,function = "xusb"; status = "okay"; };
        &{/padctl@3520000/ports/usb3-${n}} { nvidia,usb2-companion = <${n}>; status = "okay"; };`,
    );
    const { findings } = flashed(TX2, '0x5090000', ports.join(''));
    expect(findings.filter(({ id }) => id.startsWith('uphy-'))).toMatchObject([{ id: 'uphy-lane-contested' }]);
  });

  it.each([
    [ORIN_NX, nx(13), 'C7 and C8: no table of them is known for gbe-uphy-config-13'],
    [ORIN_NX, 'gbe-uphy-config-8', 'does not set the HSIO UPHY (add it to --odmdata)'],
    [AGX_XAVIER, '0x11190000', 'pcie-xbar-4-1-1-1-2'],
  ])('of %s under %s are unchecked, and stay up', (file, value, message) => {
    const result = flashed(file, value);
    expect([result.findings, result.disks]).toEqual([[], flashed(file, undefined).disks]);
    expect(result.unchecked).toContain(message);
  });
});
