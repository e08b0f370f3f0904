// The USB 2 PHY, and the MUSB, EHCI and OHCI controllers on its ports.
import { genericEhciDriver } from '@sdk/ehci';
import { genericOhciDriver } from '@sdk/ohci';
import { buildHostPair, type HostPair as PairModel } from '@sdk/ohci/model';
import { Net, type BlockDescription, type Simulator, type Subsystem } from '@sdk/sim';
import { blockOf, wireOf } from './blocks.js';
import { letMusbGoFirst, MUSB_VARIANTS, musbDriver } from './driver/musb.js';
import { SRAM_CONTROLLERS, sramDriver } from './driver/sram.js';
import { PHY_VARIANTS } from './driver/usb-phy-variants.js';
import { usbPhyDriver } from './driver/usb-phy.js';
import { buildMusb } from './model/musb.js';
import { wireSockets } from './model/sockets.js';
import { phyClockName, UsbPhyModel } from './model/usb-phy.js';
import { CONTROL_OFFSET, PMU_OFFSET } from './registers/usb-phy.js';
import type { HostPair, Soc } from './socs/soc.js';

const SRAM_BLOCK: BlockDescription = {
  name: 'sram-controller',
  compatible: SRAM_CONTROLLERS,
  regs: [{ address: 0x01c0_0000, size: 0x30 }],
};

/** Linux binds any chip's name for the block, so those count too, after the right one. */
const ownFirst = (own: string, variants: object) => [...new Set([own, ...Object.keys(variants)])];

function phyBlock(soc: Soc): BlockDescription {
  const { compatible, ports, sharesClock } = soc.phy;
  const pmus = ports.flatMap(({ index, host }) =>
    host ? { name: `pmu${index}`, address: host.ehci.address + PMU_OFFSET, size: 0x100 } : [],
  );
  return {
    name: 'usb-phy',
    compatible: ownFirst(compatible, PHY_VARIANTS),
    regs: [{ name: 'phy_ctrl', address: soc.musb.address + CONTROL_OFFSET, size: 0x100 }, ...pmus],
    clocks: (sharesClock ? ports.slice(0, 1) : ports).map(({ index, clock }) => ({
      ...wireOf(clock),
      name: phyClockName(soc, index),
    })),
    resets: ports.map(({ index, reset }) => ({ ...wireOf(reset), name: `usb${index}_reset` })),
    constants: { '#phy-cells': 1 },
  };
}

const musbBlock = ({ musb }: Soc): BlockDescription => ({
  ...blockOf(musb, ownFirst(musb.compatible, MUSB_VARIANTS), CONTROL_OFFSET),
  interrupts: [{ name: 'mc', line: musb.line }],
});

const hostBlocks = ({ hostFamily }: Soc, host: HostPair): BlockDescription[] =>
  (['ehci', 'ohci'] as const).map((kind) => ({
    ...blockOf(host[kind], [`allwinner,${hostFamily}-${kind}`, `generic-${kind}`], 0x100),
    takesWiresInAnyOrder: true,
  }));

function buildPair(sim: Simulator, { ehci, ohci, ehciBus, ohciBus, ohciClock }: HostPair): PairModel {
  const needsOf = ({ clock, reset }: HostPair['ehciBus']) => ({
    clocks: [clock.symbol],
    resets: reset ? [reset.symbol] : [],
  });
  const block = sim.block(ohci.name);
  const ready = new Net(`${ohci.name} has its 12 MHz`, false);
  block.clock(ohciClock.symbol).onChange((hz) => ready.set(hz > 0));
  return buildHostPair({
    ehci: { block: sim.block(ehci.name), needs: needsOf(ehciBus) },
    ohci: { block, needs: needsOf(ohciBus), ready },
  });
}

export function usb2Of(soc: Soc): Subsystem {
  const { hasOtgSram, phy } = soc;
  return {
    blocks: [
      musbBlock(soc),
      phyBlock(soc),
      ...phy.ports.flatMap(({ host }) => (host ? hostBlocks(soc, host) : [])),
      ...(hasOtgSram ? [SRAM_BLOCK] : []),
    ],
    drivers: [usbPhyDriver, musbDriver, genericEhciDriver, genericOhciDriver, ...(hasOtgSram ? [sramDriver] : [])],
    beforeProbe: letMusbGoFirst,
    build(sim) {
      const phyModel = new UsbPhyModel(sim.block('usb-phy'), soc);
      const musb = buildMusb(sim, soc, phyModel);
      const ports = phy.ports.map((port) => ({
        ...port,
        pair: port.host && buildPair(sim, port.host),
        gate: phyModel.hostGate(port),
      }));
      return (carrier) => wireSockets(sim, carrier, ports, musb);
    },
  };
}
