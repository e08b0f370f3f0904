import { getClock, type Clock } from '@sdk/clock';
import { DeviceError, mapRegisters, type Device, type Driver, type RegisterWindow, type Scope } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys, type PhyInstance } from '@sdk/phy-core';
import { CHANNELS, LPSTS, UGCTRL, UGCTRL2, UGSTS } from '../registers.js';
import { auditChannels, conflictOn, noSuchController, unknownChannel } from './audit.js';

/** The lowest `reg` that Linux refuses. */
const CHANNEL_COUNT = 3;

function powerUpHsUsb(regs: RegisterWindow, scope: Scope): void {
  regs.modify(UGCTRL, { pllReset: 0 });
  scope.defer(() => regs.modify(UGCTRL, { pllReset: 1 }));
  regs.modify(LPSTS, { suspendM: 1 });
  scope.defer(() => regs.modify(LPSTS, { suspendM: 0 }));
  regs.poll(UGSTS, ({ lock }) => lock === 1, { timeoutUs: 20, what: 'the USB PLL to lock' });
  regs.modify(UGCTRL, { connect: 1 });
  scope.defer(() => regs.modify(UGCTRL, { connect: 0 }));
}

/** One PHY for each of the channel's two controllers. The first to be initialised has the channel until it exits. */
function createChannel(device: Device, node: DtNode, regs: RegisterWindow, clock: Clock): PhyInstance[] {
  const channel = CHANNELS[node.u32('reg') ?? -1];
  let isTaken = false;
  return [0, 1].map((index) => {
    const route = channel?.routes[index];
    const init = (scope: Scope) => {
      if (isTaken) {
        const finding = conflictOn(node);
        throw new DeviceError('EBUSY', `${node.name} is routed to its other controller`, { finding });
      }
      clock.enable();
      isTaken = true;
      scope.defer(() => {
        isTaken = false;
        clock.disable();
      });
      if (channel && route) regs.modify(UGCTRL2, { [channel.select]: route.value });
    };
    const powerOn = route?.controller === 'HS-USB' ? (scope: Scope) => powerUpHsUsb(regs, scope) : undefined;
    return createPhy(device, { init, powerOn }, { name: `${node.name} to ${route?.controller ?? index}` });
  });
}

/** The USB PHY of R-Car Gen2 and RZ/G1. Each child node is a channel, and a specifier's cell picks its controller. */
export const rcarGen2PhyDriver: Driver = {
  name: 'phy_rcar_gen2',
  kconfig: { symbols: ['PHY_RCAR_GEN2'] },
  compatible: [
    'renesas,usb-phy-r8a7790',
    'renesas,usb-phy-r8a7791',
    'renesas,usb-phy-r8a7794',
    'renesas,rcar-gen2-usb-phy',
  ],
  audit: auditChannels,

  probe(device) {
    const { children } = device.requireNode();
    const clock = getClock(device, 'usbhs');
    const regs = mapRegisters(device);

    const broken = children.find((node) => (node.u32('reg') ?? CHANNEL_COUNT) >= CHANNEL_COUNT);
    if (broken && broken.u32('reg') === undefined) throw DeviceError.of('EINVAL', unknownChannel(broken));
    const channels = new Map(children.map((node) => [node, broken ? [] : createChannel(device, node, regs, clock)]));
    providePhys(device, {
      translate: ({ node, args: [index = 0] }) => {
        // Linux ends its probe early but successfully there, so that every consumer waits for ever.
        if (broken) throw DeviceError.of('EPROBE_DEFER', unknownChannel(broken));
        const phys = node && channels.get(node);
        if (!phys) throw new DeviceError('ENODEV', 'a phandle must point at one of its channels');
        const phy = phys[index];
        if (!phy) throw DeviceError.of('ENODEV', noSuchController(node, index));
        return phy;
      },
    });
  },
};
