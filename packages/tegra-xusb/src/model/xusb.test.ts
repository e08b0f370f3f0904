import { SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { usbConnectors } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench, hostClocksWithout } from '../test-support.js';

const CHIPS = ['tegra186', 'tegra194', 'tegra234'];
const startAs = (role) => `&usb2_0 { role-switch-default-mode = "${role}"; };`;

describe.each(CHIPS)('%s', (chip) => {
  it('enumerates a device on each host port', () => {
    const board = bench('', { chip });
    expect(board.outcomes()).toBe('bound bound bound');
    expect(board.findings()).toEqual([]);
    expect(board.devices()).toEqual(['usb2-2 full', 'usb3-0 super']);
  });

  it('serves no port while the mailbox interrupt goes unanswered', () => {
    const board = bench('&host { interrupts = <0 0 4>, <0 9 4>; };', { chip });
    expect(board.outcomes()).toBe('bound bound bound');
    expect(board.devices()).toEqual([]);
    expect(board.whyDead('usb2-2')).toMatch(/mailbox/);
  });

  it('keeps USB 2 lanes dead if the bias pad has no tracking clock', () => {
    const board = bench('&usb2_pad { clocks = <&car 99>; };', { chip });
    expect(board.outcomes()).toBe('bound bound bound');
    expect(board.devices()).toEqual(['usb3-0 super']);
    expect(board.whyDead('usb2-2')).toMatch(/bias pad/);
    expect(board.kernel.log.some(({ message }) => message.includes('bias pad'))).toBe(chip !== 'tegra186');
  });

  it('never starts the firmware without its clock', () => {
    const errno = chip === 'tegra234' ? 'EIO' : 'ETIMEDOUT';
    expect(bench(hostClocksWithout('xusb_falcon_src'), { chip }).outcomes()).toBe(`bound ${errno} bound`);
  });
});

describe('the host controller', () => {
  it.each([
    ['its core clock', hostClocksWithout('xusb_host'), 'EFAULT'],
    ['its own power domain', '&host { power-domains = <&car 9>, <&car 1>; };', 'EFAULT'],
    ['the SuperSpeed power domain', '&host { power-domains = <&car 0>, <&car 9>; };', 'EIO'],
    ["the pad controller's reset", '&padctl { resets = <&car 9>; }; &xudc { status = "disabled"; };', 'EFAULT'],
    ['its address', '&host { reg = <0x280000 0x8000>, <0x210000 0x1000>, <0x220000 0x10000>; };', 'EFAULT'],
    [
      'its configuration space',
      '&host { reg = <0x200000 0x8000>, <0x110000 0x1000>, <0x220000 0x10000>; }; &padctl { reg = <0x100000 0x1000>, <0x120000 0x1000>; };',
      'EFAULT',
    ],
    ['the names of its power domains', '&host { /delete-property/ power-domain-names; };', 'EFAULT'],
    ['all of BAR2', '&host { reg = <0x200000 0x8000>, <0x210000 0x1000>, <0x220000 0x1000>; };', 'EFAULT'],
    ['a mailbox interrupt of its own', '&host { interrupts = <0 0 4>, <0 3 4>; };', 'EBUSY'],
  ])('fails without %s', (_, edit, errno) => {
    expect(bench(edit).outcomes().split(' ')[1]).toBe(errno);
  });

  it("works with a pad controller's range that is short, but within its page", () => {
    const board = bench('&padctl { reg = <0x100000 0x100>, <0x110000 0x1000>; };');
    expect(board.devices()).toHaveLength(2);
    expect(board.findings()).toMatchObject([{ id: 'range-too-short', severity: 'warning' }]);
  });

  it('enumerates nothing on the wrong interrupt', () => {
    expect(bench('&host { interrupts = <0 9 4>, <0 1 4>; };').devices()).toEqual([]);
  });

  it.each(['xusb_ss', 'pll_e'])('falls back to high speed without the clock %s', (clock) => {
    expect(bench(hostClocksWithout(clock)).devices()).toEqual(['usb2-1 high', 'usb2-2 full']);
  });

  it.each(['xusb_fs_src', 'xusb_hs_src'])('has no USB 2 without the clock %s', (clock) => {
    expect(bench(hostClocksWithout(clock)).devices()).toEqual(['usb3-0 super']);
  });
});

describe("the pad controller's supplies", () => {
  it.each([
    ['avdd-usb', ['usb3-0 super']],
    ['vclamp-usb', ['usb3-0 super']],
    ['avdd-pll-erefeut', []],
    ['vddio-hsic', ['usb2-2 full', 'usb3-0 super']],
  ])('leave only what %s does not feed, once it is off', (name, left) => {
    const board = bench(`&padctl { ${name}-supply = <&vbus0>; };`, { chip: 'tegra186' });
    expect(board.devices()).toHaveLength(2);
    board.rail('vbus0').set(false);
    board.kernel.run(500_000);
    expect(board.devices()).toEqual(left);
    if (left.length < 2) expect(board.whyDead('usb2-2')).toBe(`the ${name}-supply of padctl@100000 is off`);
  });
});

describe('a connector', () => {
  it('falls back to high speed while its SuperSpeed lane is clamped', () => {
    const board = bench('&host { phy-names = "usb2-0", "usb2-1", "usb2-2", "unused", "usb3-1"; };');
    expect(board.devices()).toEqual(['usb2-1 high', 'usb2-2 full']);
    expect(board.whyDead('usb2-1')).toBe('the lane usb3-0 is clamped');
  });

  it('shows a SuperSpeed device on no USB 2 port, even for an instant', () => {
    const board = bench();
    const { usb2 } = usbConnectors(board.sim).find(({ name }) => name === 'usb2-1').wiring;
    const seen = [];
    usb2.gate.onChange((why) => why ?? seen.push(usb2.port.peripheral));
    const host = [...board.kernel.devices].find(({ name }) => name.includes('200000'));
    board.kernel.unbind(host);
    board.kernel.bind(host);
    board.kernel.run(2_000_000);
    expect(seen).toEqual([undefined]);
  });

  it('is dead while its USB 2 lane is not powered', () => {
    const board = bench('&host { phy-names = "usb2-0", "unused", "unused", "usb3-0", "usb3-1"; };');
    expect(board.devices()).toEqual([]);
    expect(board.whyDead('usb2-1')).toBe('VBUS is off');
    expect(board.whyDead('usb2-2')).toBe('the lane usb2-2 is powered down');
  });

  it.each(['host', 'usb3_0', 'usb2_lane1'])(
    'has no VBUS while its supply is named on %s, where nothing reads it',
    (label) => {
      const board = bench(`&usb2_1 { /delete-property/ vbus-supply; }; &${label} { vbus-supply = <&vbus1>; };`);
      expect(board.devices()).toEqual(['usb2-2 full']);
      expect(board.whyDead('usb2-1')).toBe('VBUS is off');
    },
  );

  it("takes the 3.3 V rail that its SuperSpeed port names for a hub's, not for VBUS", () => {
    const hub = '&usb3_0 { vbus-supply = <&vbus1>; }; &vbus1 { regulator-max-microvolt = <3300000>; };';
    const board = bench(`&usb2_1 { /delete-property/ vbus-supply; }; ${hub}`);
    expect([board.devices(), board.findings()]).toEqual([['usb2-2 full', 'usb3-0 super'], []]);
  });

  it('loses its device when VBUS drops', () => {
    const board = bench();
    board.rail('vbus1').set(false);
    board.kernel.run(500_000);
    expect(board.devices()).toEqual(['usb2-2 full']);
  });

  it('of a dual-role port has VBUS and a device only in the host role', () => {
    expect(bench().rail('vbus0').value).toBe(false);
    const board = bench(startAs('host'));
    expect(board.rail('vbus0').value).toBe(true);
    expect(board.devices()).toContain('usb3-1 super');
  });

  it('of a dual-role port has no SuperSpeed while nobody grounds its ID pin', () => {
    const unnamed = '&host { phy-names = "unused", "usb2-1", "usb2-2", "usb3-0", "usb3-1"; };';
    const board = bench(`${startAs('host')} ${unnamed} &vbus0 { regulator-always-on; };`);
    expect(board.devices()).toEqual(['usb2-2 full', 'usb3-0 super']);
  });
});

describe('the device controller', () => {
  const plugged = (edit) => {
    const board = bench(edit);
    usbGadgetPorts(board.kernel)[0].bind({ vendorId: 1, productId: 1, functions: [new SerialFunction()] });
    board.model.connectHost(true);
    board.kernel.run(10_000);
    return {
      connected: board.model.isGadgetConnected,
      told: board.kernel.log.at(-1).message === 'connected to a host',
    };
  };

  it('connects in the device role', () => {
    expect(plugged(startAs('peripheral'))).toEqual({ connected: true, told: true });
  });

  it('does not notice the host on the wrong interrupt', () => {
    expect(plugged(`${startAs('peripheral')} &xudc { interrupts = <0 9 4>; };`)).toEqual({
      connected: true,
      told: false,
    });
  });

  it.each([
    ['no role', ''],
    ['the host role', startAs('host')],
    ['no tracking clock', `${startAs('peripheral')} &usb2_pad { clocks = <&car 99>; };`],
    ['no full-speed clock', `${startAs('peripheral')} &xudc { clocks = <&car 10>, <&car 11>, <&car 12>, <&car 99>; };`],
    ['the wrong power domain', `${startAs('peripheral')} &xudc { power-domains = <&car 9>, <&car 1>; };`],
  ])('does not connect with %s', (_, edit) => {
    expect(plugged(edit).connected).toBe(false);
  });
});
