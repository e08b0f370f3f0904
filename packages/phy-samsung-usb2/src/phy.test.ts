import { fixedClockDriver } from '@sdk/clock';
import { getPhy } from '@sdk/phy-core';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { exynos4210Usb2Phy, exynos4x12Usb2Phy, samsungUsb2PhyDriver } from './index.js';
import { SamsungUsb2PhyModel } from './model/index.js';

const NAMES = ['device', 'host', 'hsic0', 'hsic1'];
const [PWR, CLK, RST, PMU] = [0x3000, 0x3004, 0x3008, 0x1704];

function board(config, { hz = 24e6, realHz = hz, edit = '' } = {}) {
  const sim = new Simulator();
  const at = (name, address, clocks?) => sim.addBlock({ name, regs: [{ address, size: 0x1000 }], clocks });
  const wires = ['phy', 'ref'].map((name, id) => ({ name, provider: 'cmu', id }));
  const blocks = { pmu: at('pmu', 0x1000), sysreg: at('sysreg', 0x2000), phy: at('phy', 0x3000, wires) };
  const model = new SamsungUsb2PhyModel(config, blocks);
  blocks.phy.clock('phy').set(1);
  blocks.phy.clock('ref').set(realHz);
  const snippet = bootSnippet(
    `ref: ref { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <${hz}>; };
    pmu: pmu@1000 { compatible = "samsung,exynos4412-pmu", "syscon"; reg = <0x1000 0x1000>; };
    sys: sys@2000 { compatible = "samsung,exynos4-sysreg", "syscon"; reg = <0x2000 0x1000>; };
    phy: phy@3000 { compatible = "${config.compatible}"; reg = <0x3000 0x100>; #phy-cells = <1>;
      clocks = <&ref>, <&ref>; clock-names = "phy", "ref";
      samsung,pmureg-phandle = <&pmu>; samsung,sysreg-phandle = <&sys>; };
    user { compatible = "user"; phys = <&phy 0>, <&phy 1>, <&phy 2>, <&phy 3>, <&phy 4>; }; }; / { ${edit}`,
    [fixedClockDriver, samsungUsb2PhyDriver(config)],
    { sim },
  );
  const on = (index) => {
    const phy = getPhy(snippet.device('/user'), { index });
    phy.powerOn();
    return phy;
  };
  const running = () => (sim.time.advance(1e5), NAMES.filter((name) => model.whyDead(name) === undefined));
  return { ...snippet, model, on, running, block: blocks.phy };
}

describe('the Exynos4210', () => {
  it.each(NAMES)('runs its %s PHY alone, until it is powered off', (name) => {
    const { on, running } = board(exynos4210Usb2Phy);
    const phy = on(NAMES.indexOf(name));
    expect(running()).toEqual([name]);
    phy.powerOff();
    expect(running()).toEqual([]);
  });
});

describe('the Exynos4x12', () => {
  it('gives the shared pins to the last PHY to start, and back to the host after the device', () => {
    const { on, running } = board(exynos4x12Usb2Phy);
    on(1);
    expect(running()).toEqual(['host']);
    const device = on(0);
    expect(running()).toEqual(['device']);
    device.powerOff();
    expect(running()).toEqual(['host']);
  });

  it('keeps the circuits that an HSIC link uses, and leaves nothing on after the last user', () => {
    const { on, running, sim, kernel } = board(exynos4x12Usb2Phy);
    const [host, hsic] = [on(1), on(3)];
    host.powerOff();
    expect(running()).toContain('hsic1');
    hsic.powerOff();
    expect([sim.bus.read(PWR, 32), sim.bus.read(PMU, 32), kernel.countsInUse.size]).toEqual([0x7ff9, 0, 0]);
  });
});

describe('the common layer', () => {
  it.each([
    [exynos4210Usb2Phy, 48e6, 0],
    [exynos4210Usb2Phy, 24e6, 3],
    [exynos4x12Usb2Phy, 24e6, 5],
    [exynos4x12Usb2Phy, 19.2e6, 3],
  ])('programs the reference clock (%#)', (config, hz, value) => {
    const { on, sim } = board(config, { hz });
    on(0);
    expect(sim.bus.read(CLK, 32) & 7).toBe(value);
  });

  it.each([
    [{ hz: 48e6 }, 'EINVAL', 'phy-reference-unsupported'],
    [{ edit: 'phy@3000 { /delete-property/ samsung,sysreg-phandle; };' }, 'ENODEV', 'resource-not-listed'],
    [{ edit: 'phy@3000 { samsung,pmureg-phandle = <&ref>; };' }, 'EINVAL', 'wrong-syscon'],
  ])('refuses %j', (options, errno, id) => {
    expect(board(exynos4x12Usb2Phy, options).device('&phy').error).toMatchObject({ errno, finding: { id } });
  });

  it('refuses a PHY that the chip lacks', () => {
    expect(() => board(exynos4210Usb2Phy).on(4)).toThrow(expect.objectContaining({ errno: 'ENODEV' }));
  });
});

describe('the model', () => {
  it.each([
    ['it is isolated', { edit: 'phy@3000 { samsung,pmureg-phandle = <&sys>; };' }],
    ['it is not set for its reference clock of 12 MHz', { realHz: 12e6 }],
  ])('reports a PHY that has power although %s', (why, options) => {
    const { on, sim, block } = board(exynos4210Usb2Phy, options);
    on(0);
    sim.time.advance(1e8);
    expect(block.findings).toMatchObject([{ id: 'usb-phy-dead', message: expect.stringContaining(why) }]);
  });

  it('wants a reset after the power, then time, and the circuits of the PHYs that one uses', () => {
    const { sim, model } = board(exynos4x12Usb2Phy);
    const after = (address, value, name = 'device') => (sim.bus.write(address, 32, value), model.whyDead(name));
    after(CLK, 5);
    expect(after(PMU, 1)).toBe('it is powered down');
    expect(after(PWR, 0)).toBe('it has not been reset since it got power');
    expect(after(RST, 0x241)).toBe('it is held in reset');
    expect(after(RST, 0)).toBe('it is still starting');
    expect(after(PMU + 4, 1, 'hsic0')).toBe('the host PHY, whose circuits it uses, does not run');
  });
});
