import { briefly, statuses } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { bootEdited, siliconOf } from './test-support/system.js';

const GPC = 0x303a_0000;
const HSIO = 0x32f1_0000;

function withHsiomix() {
  const silicon = siliconOf('imx8mp');
  silicon.write(GPC + 0x1cc, 1 << 19);
  silicon.write(GPC + 0xd8, 1 << 17);
  silicon.write(GPC + 0x190, 1 << 12);
  return silicon;
}

describe('the GPC of an i.MX8M', () => {
  it('leaves a request pending until its domain is mapped to the CPU', () => {
    const { sim, read, write } = siliconOf('imx8mm');
    const otg1 = sim.block('gpc').powerOutput(2);
    write(GPC + 0xf8, 1 << 2);
    expect([read(GPC + 0xf8), otg1.value]).toEqual([1 << 2, false]);
    write(GPC + 0xec, 1 << 4);
    expect([read(GPC + 0xf8), otg1.value]).toEqual([0, true]);
  });

  it('powers a domain down only if its PGC allows that', () => {
    const { sim, write } = withHsiomix();
    const hsiomix = sim.block('gpc').powerOutput(17);
    write(GPC + 0xe4, 1 << 17);
    expect(hsiomix.value).toBe(true);
    write(GPC + 0x800 + 29 * 0x40, 1);
    write(GPC + 0xe4, 1 << 17);
    expect(hsiomix.value).toBe(false);
  });

  it('cuts the blk-ctrl off while the bus bridge is closed', () => {
    const { read, write } = withHsiomix();
    expect(read(GPC + 0x190) >>> 28).toBe(1);
    write(GPC + 0x190, 0);
    expect(read(GPC + 0x190)).toBe(0);
    expect(() => read(HSIO)).toThrow('its power domain "bus" is off');
  });
});

describe('a PLL', () => {
  it('of the HSIO blk-ctrl locks only with dividers, and out of reset', () => {
    const { sim, read, write } = withHsiomix();
    const state = () => (
      sim.time.advance(1e6),
      [read(HSIO + 4) >> 13, sim.block('hsio-blk-ctrl').clockOutput(0).value]
    );
    write(HSIO + 0xc, (1 << 31) | (1 << 17));
    expect(state()).toEqual([0, 0]);
    write(HSIO + 0x8, 12 | (800 << 6) | (4 << 16));
    expect(state()).toEqual([1, 100_000_000]);
    write(HSIO + 0xc, 1 << 17);
    expect(state()).toEqual([0, 0]);
  });

  it('of an i.MX8M loses its lock in reset', () => {
    const { read, write } = siliconOf('imx8mp');
    const control = read(0x3036_0094);
    write(0x3036_0094, control & ~(1 << 9));
    expect([control >>> 31, read(0x3036_0094) >>> 31]).toEqual([1, 0]);
  });

  it('of an i.MX6 locks while it is powered, through the set and clear aliases', () => {
    const { read, write } = siliconOf('imx6q');
    const locks = [0x24, 0x28, 0x2c].map((alias) => (write(0x20c_8000 + alias, 1 << 12), read(0x20c_8020) >>> 31));
    expect(locks).toEqual([1, 0, 1]);
  });
});

it.each([
  ['&anatop { /delete-property/ reg; };', '/clock-controller@30380000', 'EINVAL'],
  ['&clk { /delete-property/ clock-names; };', '/usb-phy@381f0040', 'ENOENT'],
  ['&src { compatible = "fsl,imx8mp-src"; };', '/reset-controller@30390000', 'EINVAL'],
  ['&gpc { pgc { another { }; }; };', '/gpc@303a0000', 'EINVAL'],
  ['&gpc { pgc { another@2 { reg = <2>; }; }; };', '/gpc@303a0000', 'EEXIST'],
  ['&pgc_usb2_phy { status = "disabled"; };', '/blk-ctrl@32f10000', 'ETIMEDOUT'],
  ['&hsio_blk_ctrl { clock-names = "usb", "pci"; };', '/blk-ctrl@32f10000', 'ENOENT'],
  ['&hsio_blk_ctrl { /delete-property/ power-domain-names; };', '/blk-ctrl@32f10000', 'EFAULT'],
  ['&hsio_blk_ctrl { power-domain-names = "bus", "usb"; };', '/blk-ctrl@32f10000', 'ENODEV'],
  ['&noc { /delete-property/ operating-points-v2; };', '/interconnect@32700000', 'ENODEV'],
  ['&gpio1 { reg = <0x30200001 0x10000>; };', '/gpio@30200000', 'EFAULT'],
  ['&clk { reg = <0x30380001 0x10000>; };', '/clock-controller@30380000', 'EFAULT'],
  ['&pinctrl_vbus { fsl,pins = <0x45 0x2a4 0 0 0 0>; };', '/regulator-vbus', 'EFAULT'],
  ['&gpio1 { /delete-property/ interrupts; };', '/gpio@30200000', 'ENXIO'],
])('after %s, %s fails with %s, for one error', (edit, path, errno) => {
  const report = bootEdited('imx8mp', edit);
  expect(report.devices.find((device) => device.path === path)).toMatchObject({ status: 'failed', errno });
  expect(briefly(report).filter((finding) => finding.startsWith('error'))).toHaveLength(1);
});

it.each([
  ['&noc { status = "disabled"; };', '/blk-ctrl@32f10000'],
  ['&pgc_hsiomix { clocks = <&clk 330>; };', '/blk-ctrl@32f10000'],
  ['&iomuxc { status = "disabled"; };', '/gpio@30200000'],
])('after %s, %s waits, for one error', (edit, path) => {
  const report = bootEdited('imx8mp', edit);
  expect(statuses(report)[path]).toBe('deferred');
  expect(briefly(report).filter((finding) => finding.startsWith('error'))).toHaveLength(1);
});

it.each(['1 9 4', '0 128 4'])("refuses <%s> at the i.MX6's GPC", (cells) => {
  expect(statuses(bootEdited('imx6q', `&gpio3 { interrupts = <${cells}>; };`))['/gpio@20a4000']).toBe('failed');
});
