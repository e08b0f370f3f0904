// The H6's USB 3 host.
import { dwc3Driver } from '@sdk/dwc3';
import { Dwc3Model } from '@sdk/dwc3/model';
import type { Subsystem } from '@sdk/sim';
import { blockOf, wireOf } from './blocks.js';
import { USB3_PHY, usb3PhyDriver } from './driver/usb3-phy.js';
import { buildUsb3Phy } from './model/usb3-phy.js';
import type { Soc } from './socs/soc.js';

export function usb3Of({ dwc3, phy }: NonNullable<Soc['usb3']>): Subsystem {
  return {
    blocks: [
      {
        ...blockOf(dwc3, ['snps,dwc3'], 0x1_0000),
        clocks: dwc3.clocks.map((clock) => ({ ...wireOf(clock), name: 'bus_early' })),
      },
      { ...blockOf(phy, [USB3_PHY], 0x1_0000), constants: { '#phy-cells': 0 } },
    ],
    drivers: [dwc3Driver, usb3PhyDriver],
    build(sim) {
      const links = buildUsb3Phy(sim.block(phy.name));
      const needs = { clocks: ['bus_early'], resets: [0] };
      const core = new Dwc3Model(sim.block(dwc3.name), { release: 0x300a, mode: 'host', needs, ...links });
      return (carrier) => core.attach(carrier, { hasSuperSpeed: true });
    },
  };
}
