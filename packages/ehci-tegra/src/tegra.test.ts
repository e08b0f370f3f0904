import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbDisk, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { tegraEhciDriver } from './index.js';
import { BIAS_CFG0, SUSP_CTRL } from './registers.js';
import { addressOf, bench, LINK, PLL_U } from './test-support.js';

const ordersOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => ordersOf(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
const SUBSETS = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];
const ORDERS = SUBSETS.flatMap(ordersOf).map((order) => [order]);

/** Probes the controllers last, in this order. */
const inOrder = (order) => {
  const rank = ({ node }) => order.findIndex((index) => node.name === `usb${index}`);
  return { probeOrder: (devices) => devices.toSorted((one, other) => rank(one) - rank(other)) };
};

describe.each(['tegra20', 'tegra30'])('the shared pads of %s', (chip) => {
  const usesPads = (index) => chip !== 'tegra20' || index !== 1;

  it.each(ORDERS)('are reset before the first of %j starts, and not again until the last has gone', (order) => {
    const board = bench(chip, { enabled: order.toSorted(), kernel: inOrder(order) });
    const running = () => order.filter((index) => usesPads(index) && board.device(`/usb${index}`).status === 'bound');
    // As a bootloader might leave it, so that only a real pulse counts.
    board.car.resetOutput(0).set(false);
    const runningAtEachReset = [];
    board.car.resetOutput(0).onChange((asserted) => asserted && runningAtEachReset.push(running()));

    expect(board.working()).toEqual(order.toSorted());
    expect(runningAtEachReset).toEqual(order.some(usesPads) ? [[]] : []);
    for (const [position, index] of order.entries()) {
      board.kernel.unbind(board.device(`/usb${index}`));
      expect(board.working()).toEqual(order.slice(position + 1).toSorted());
    }
    expect(runningAtEachReset.flat()).toEqual([]);
    expect(board.kernel.countsInUse.size).toBe(0);
  });

  it('keep a neighbour connected while the first controller is removed and bound again', () => {
    const { working, kernel, device } = bench(chip);
    working();
    const neighbour = usbDevices(kernel)[2];
    kernel.unbind(device('/usb0'));
    kernel.bind(device('/usb0'));
    expect(working()).toEqual([0, 1, 2]);
    expect(neighbour.isConnected).toBe(true);
  });

  it('are cleared under a PHY that does not hold their reset', () => {
    const edit = 'phy2 { /delete-property/ reset-names; };';
    const { working, sim, device } = bench(chip, { enabled: [0, 2], edit, kernel: inOrder([2, 0]) });
    expect(working()).toEqual([]);
    expect(usbConnectors(sim)[1].whyDead()).toBe('the bias of the UTMI pads is off');
    expect([...tegraEhciDriver.audit(device('/usb2'))]).toMatchObject([{ id: 'utmi-pad-reset-missing' }]);
  });

  it('are powered down after their last user', () => {
    const { working, kernel, device, sim } = bench(chip, { enabled: [0, 2] });
    const levels = [];
    kernel.options.onRegisterAccess = (_, access, register, value) =>
      access === 'write' && register === BIAS_CFG0 && levels.push(BIAS_CFG0.decode(value).biasDown);
    working();
    kernel.unbind(device('/usb2'));
    expect(levels).toEqual([0]);
    kernel.shutdown();
    expect([levels, sim.memory.bytesAllocated]).toEqual([[0, 1], 0]);
  });
});

describe.each(['tegra20', 'tegra30'])('a controller of %s', (chip) => {
  it('reads each speed from its embedded translator', () => {
    const { sim, kernel, working } = bench(chip);
    const [first, , third] = usbConnectors(sim);
    first.unplug();
    first.plug(new UsbKeyboard({ speed: 'low' }));
    third.unplug();
    third.plug(new UsbDisk());
    working();
    expect(usbDevices(kernel).map(({ speed }) => speed)).toEqual(['low', 'full', 'high']);
  });

  it('has no connector, and no bus, as a peripheral', () => {
    const { sim, working, device } = bench(chip, {
      enabled: [0],
      edit: `usb0 { compatible = "nvidia,${chip}-udc"; };`,
    });
    expect([working(), usbConnectors(sim), device('/usb0').status]).toEqual([[], [], 'bound']);
  });

  it('loses its device while its pad is muxed to XUSB', () => {
    const { sim, working } = bench(chip);
    sim.nets.signal('usb2-2.to-xusb').set(true);
    expect(working()).toEqual([0, 1]);
    sim.nets.signal('usb2-2.to-xusb').set(false);
    expect(working()).toEqual([0, 1, 2]);
  });
});

describe('a PHY of Tegra20', () => {
  it.each([
    ['a PLL that does not run', 2, { dead: [PLL_U] }, 'ETIMEDOUT'],
    ['no link clock', 1, { dead: [LINK] }, 'ETIMEDOUT'],
    ['a transceiver that stays in reset', 1, { edit: 'phy1 { nvidia,phy-reset-gpio = <&car 0 0>; };' }, 'ETIMEDOUT'],
    ['its legacy mode left on', 0, { edit: 'phy0 { /delete-property/ nvidia,has-legacy-mode; };' }, 'ETIMEDOUT'],
    ['a legacy mode that it lacks', 2, { edit: 'phy2 { nvidia,has-legacy-mode; };' }, 'ETIMEDOUT'],
    ['the ULPI pins selected', 2, { edit: 'usb2 { phy_type = "ulpi"; };' }, 'ETIMEDOUT'],
    ['a reference that Linux does not know', 0, { referenceHz: 38.4e6 }, 'EINVAL'],
    ['a disabled node', 0, { edit: 'phy0 { status = "disabled"; };' }, 'ENODEV'],
  ])('fails its controller with %s', (_, index, options, errno) => {
    const { working, device, kernel } = bench('tegra20', { enabled: [index], ...options });
    expect(working()).toEqual([]);
    expect(device(`/usb${index}`).error.errno).toBe(errno);
    expect(kernel.countsInUse.size).toBe(0);
  });

  it.each([
    ['phy_type = "hsic";', 'usb-phy-bad-mode'],
    ['dr_mode = "device";', 'usb-phy-bad-mode'],
    ['/delete-property/ nvidia,xcvr-setup;', 'utmi-parameter-missing'],
    ['nvidia,pmc = <&car 0>;', 'wrong-syscon'],
  ])('refuses %s, and its controller waits', (edit, id) => {
    const { working, device } = bench('tegra20', { enabled: [0], edit: `phy0 { ${edit} };` });
    working();
    expect(device('/phy0').error).toMatchObject({ errno: 'EINVAL', finding: { id } });
    expect(device('/usb0').status).toBe('deferred');
  });

  it('has no clock while its own reset is set', () => {
    const { sim, car } = bench('tegra20');
    for (const id of [2, PLL_U]) car.clockOutput(id).set(1);
    car.resetOutput(2).set(false);
    const valid = [1, 0].map((utmiReset) => {
      sim.bus.write(addressOf(2) + SUSP_CTRL.offset, 32, SUSP_CTRL.encode({ utmiEnable: 1, utmiReset }));
      sim.time.advance(1e6);
      return SUSP_CTRL.decode(sim.bus.read(addressOf(2) + SUSP_CTRL.offset, 32)).clockValid;
    });
    expect(valid).toEqual([0, 1]);
  });
});

describe('a pad that XUSB lists', () => {
  it.each([
    ['ehci', 'host', 'xusb', ['note']],
    ['udc', 'host', 'xusb', ['note']],
    ['udc', 'peripheral', 'xusb', ['warning']],
    ['udc', 'otg', 'xusb', ['warning']],
    ['udc', 'peripheral', 'snps', []],
    ['udc', 'peripheral', 'unknown', []],
  ])('of an -%s in the mode %s, with the function %s, gives %j', (kind, mode, selected, severities) => {
    const edit = `usb0 { compatible = "nvidia,tegra30-${kind}"; dr_mode = "${mode}"; };
      padctl { compatible = "nvidia,tegra124-xusb-padctl";
        pads { usb2 { lanes { lane: usb2-0 { nvidia,function = "${selected}"; #phy-cells = <0>; }; }; }; }; };
      xusb { compatible = "nvidia,tegra124-xusb"; phys = <&lane>; };`;
    const findings = [...tegraEhciDriver.audit(bench('tegra30', { enabled: [0], edit }).device('/usb0'))];
    expect(findings).toMatchObject(severities.map((severity) => ({ id: 'usb-pad-given-to-xusb', severity })));
    if (severities.includes('warning')) expect(findings[0].fix).toContain('"snps" on the lane usb2-0');
  });
});
