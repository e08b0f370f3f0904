import { ClockSource, provideClocks } from '@sdk/clock';
import { getPhy } from '@sdk/phy-core';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { rcarGen2PhyDriver } from './index.js';
import { RcarGen2PhyModel } from './model/index.js';

const BOTH = 'c0: c@0 { reg = <0>; #phy-cells = <1>; }; c2: c@2 { reg = <2>; #phy-cells = <1>; };';

function board(users: string, channels = BOTH) {
  const sim = new Simulator();
  const clocks = [{ name: 'usbhs', provider: 'cpg', id: 0 }];
  const block = sim.addBlock({ name: 'phy', regs: [{ address: 0x100, size: 0x100 }], clocks });
  const model = new RcarGen2PhyModel(block);
  const clock = block.clock();
  const probe = (device) => {
    const source = new ClockSource(device, 'usbhs', { enable: () => clock.set(1), disable: () => clock.set(0) });
    provideClocks(device, () => source);
  };
  const snippet = bootSnippet(
    `cpg: cpg { compatible = "cpg"; #clock-cells = <0>; };
    phy: phy@100 { compatible = "renesas,rcar-gen2-usb-phy"; reg = <0x100 0x100>; clocks = <&cpg>;
      clock-names = "usbhs"; #address-cells = <1>; #size-cells = <0>; ${channels} }; ${users}`,
    [rcarGen2PhyDriver, { name: 'cpg', compatible: ['cpg'], probe }],
    { sim },
  );
  const phyOf = (user) => getPhy(snippet.device(user));
  const audit = () => [...rcarGen2PhyDriver.audit(snippet.device('&phy'))].map(({ id }) => id);
  return { ...snippet, model, clock, phyOf, audit };
}

const user = (name, phys, more = '') => `${name} { compatible = "user"; phys = <${phys}>; ${more} };`;

describe('routing', () => {
  it.each([
    ['&c0 0', 0, 0x10, 'PCI EHCI/OHCI'],
    ['&c0 1', 0, 0x30, 'HS-USB'],
    ['&c2 0', 2, 0x10, 'PCI EHCI/OHCI'],
    ['&c2 1', 2, 0x8000_0010, 'xHCI'],
  ])('follows whoever initialises <%s>', (phys, channel, ugctrl2, controller) => {
    const { phyOf, sim, model } = board(user('a', phys));
    const phy = phyOf('/a');
    phy.init();
    phy.powerOn();
    expect(sim.bus.read(0x184, 32)).toBe(ugctrl2);
    expect(model.controllerOn(channel)).toBe(controller);
  });

  it('refuses a second claimant until the first has exited', () => {
    const { phyOf, model, clock } = board(user('a', '&c2 1') + user('b', '&c2 0'));
    const [a, b] = [phyOf('/a'), phyOf('/b')];
    a.init();
    const finding = expect.objectContaining({ id: 'usb-channel-conflict' });
    expect(() => b.init()).toThrow(expect.objectContaining({ errno: 'EBUSY', finding }));
    expect(model.controllerOn(2)).toBe('xHCI');
    a.exit();
    expect(clock.value).toBe(0);
    b.init();
    expect(model.controllerOn(2)).toBe('PCI EHCI/OHCI');
  });

  it('takes its channels from the children, in any number and order', () => {
    const { phyOf, model } = board(user('a', '&only 1'), 'only: c@2 { reg = <2>; #phy-cells = <1>; };');
    phyOf('/a').init();
    expect([model.controllerOn(0), model.controllerOn(2)]).toEqual(['PCI EHCI/OHCI', 'xHCI']);
  });

  it('refuses a third controller, a channel without a number, and one past the last', () => {
    expect(() => board(user('a', '&c0 2')).phyOf('/a')).toThrow(expect.objectContaining({ errno: 'ENODEV' }));
    expect(board('', 'c { };').device('&phy').error.errno).toBe('EINVAL');
    const { phyOf } = board(user('a', '&c 0'), 'c: c@3 { reg = <3>; #phy-cells = <1>; };');
    expect(() => phyOf('/a')).toThrow(expect.objectContaining({ errno: 'EPROBE_DEFER' }));
  });
});

describe('the PLL of HS-USB', () => {
  it.each([
    ['everything in place', 0, 0x4000, 10_000, 0x100],
    ['its reset asserted', 1, 0x4000, 10_000, 0],
    ['SUSPM clear', 0, 0, 10_000, 0],
    ['too little time', 0, 0x4000, 5000, 0],
  ])('with %s', (_, ugctrl, lpsts, ns, ugsts) => {
    const { sim, clock } = board('');
    clock.set(1);
    sim.bus.write(0x180, 32, ugctrl);
    sim.bus.write(0x102, 16, lpsts);
    sim.time.advance(ns);
    expect(sim.bus.read(0x188, 32)).toBe(ugsts);
  });

  it('is connected only while the PHY is powered', () => {
    const { phyOf, model, sim } = board(user('a', '&c0 1'));
    const phy = phyOf('/a');
    phy.init();
    expect(model.controllerOn(0)).toBeUndefined();
    phy.powerOn();
    phy.powerOff();
    expect([model.controllerOn(0), sim.bus.read(0x180, 32)]).toEqual([undefined, 1]);
  });
});

describe('the audit', () => {
  const pci = (status) =>
    `pci { compatible = "renesas,pci-rcar-gen2"; status = "${status}"; ehci { phys = <&c0 0>; }; ohci { phys = <&c0 0>; }; };`;

  it.each([
    [pci('okay'), []],
    [pci('disabled') + user('a', '&c0 1'), []],
    [pci('okay') + user('a', '&c0 1'), ['usb-channel-conflict']],
    [pci('okay') + user('a', '&c0 1', 'renesas,enable-gpios = <0>;'), ['usb-channel-switched']],
    ['a { compatible = "renesas,rcar-gen2-xhci"; phys = <&c2 0>; };', ['usb-channel-misrouted']],
  ])('of %s gives %j', (users, ids) => expect(board(users).audit()).toEqual(ids));

  it.each([
    ['rcar-gen2-usbhs', '&c0 0', 'write <&c0 1> for channel 0'],
    ['rcar-gen2-xhci', '&c0 1', 'write <&c2 1> for channel 2'],
    ['pci-rcar-gen2', '&c0 1', 'write <&c0 0> for channel 0 or <&c2 0> for channel 2'],
  ])('gives a misrouted %s the entry to write', (name, phys, fix) => {
    const { device } = board(`a { compatible = "renesas,${name}"; phys = <${phys}>; };`);
    expect([...rcarGen2PhyDriver.audit(device('&phy'))]).toMatchObject([{ fix }]);
  });
});
