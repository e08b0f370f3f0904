import { DeviceError, type Device, type RegisterWindow } from '@sdk/core';
import { getPhy, type Phy } from '@sdk/phy-core';
import type { PortNode } from '../binding.js';
import { PADS_CONTROL, PADS_PLL } from '../registers.js';
import type { PcieVariant } from '../variants.js';
import { muxedAway, phyNamesOf, physOnController } from './mistakes/lanes.js';

/** Powers the lanes, until the device is released. */
export type PowerLanes = (pads: RegisterWindow) => void;

function powerOwnPads(device: Device, pads: RegisterWindow, offset: number): void {
  const pll = PADS_PLL.at(offset);
  device.onRelease(() => {
    pads.modify(PADS_CONTROL, { transmit: 0, receive: 0, idle: 1 });
    pads.modify(pll, { run: 0 });
  });
  pads.modify(PADS_CONTROL, { idle: 1 });
  pads.modify(pll, { run: 0 });
  device.delay(20);
  pads.modify(pll, { run: 1 });
  pads.poll(pll, ({ locked }) => locked === 1, { timeoutUs: 500_000, what: "the pads' PLL to lock" });
  pads.modify(PADS_CONTROL, { idle: 0 });
  pads.modify(PADS_CONTROL, { transmit: 1, receive: 1 });
}

/** The pad controller may refuse a lane because its USB port is missing, when the mistake is that it is muxed to USB. */
function powerLane(port: PortNode, phy: Phy, variant: PcieVariant): void {
  try {
    phy.powerOn();
  } catch (error) {
    const { node } = phy.instance;
    const cause = DeviceError.is(error, 'ENODEV') && node && muxedAway(port, node, variant);
    throw cause ? DeviceError.of('ENODEV', cause) : error;
  }
}

/** Gets and initialises the PHYs of the enabled `ports`. Each of them may be absent. */
export function getLanes(device: Device, ports: readonly PortNode[], variant: PcieVariant): PowerLanes {
  const { phy: owner } = variant;
  const node = device.requireNode();
  if (owner === 'firmware') return () => {};

  if (owner === 'padctl' && !node.has('phys')) {
    const lanes = ports.flatMap((port) =>
      phyNamesOf(port).flatMap((name) => {
        const phy = getPhy(device, { name, node: port.node, optional: true });
        phy?.init();
        return phy ? [{ port, phy }] : [];
      }),
    );
    return () => lanes.forEach(({ port, phy }) => powerLane(port, phy, variant));
  }

  const phy = getPhy(device, { name: 'pcie', optional: true });
  phy?.init();
  return (pads) => {
    if (phy) return phy.powerOn();
    // Linux would wait here for a PLL that these chips have moved to the pad controller.
    if (owner === 'padctl') throw DeviceError.of('ETIMEDOUT', physOnController(node));
    powerOwnPads(device, pads, owner.pll);
  };
}
