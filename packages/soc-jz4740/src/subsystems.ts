import { jz4740MusbDriver, jz4770MusbDriver, nopTransceiverDriver } from '@sdk/musb';
import { JZ4740_MUSB, JZ4770_MUSB, MusbModel, type MusbSilicon } from '@sdk/musb/model';
import type { BlockDescription, Simulator, Subsystem, WireDescription } from '@sdk/sim';
import { addUsbPlug } from '@sdk/usb/model';
import { clockGeneratorDriver } from './driver/clock-generator.js';
import { interruptControllerDriver } from './driver/interrupt-controller.js';
import { jz4770PhyDriver } from './driver/jz4770-phy.js';
import { buildClockGenerator } from './model/clock-generator.js';
import { InterruptControllerModel } from './model/interrupt-controller.js';
import { Jz4770Phy, Transceiver } from './model/transceivers.js';
import { PHY_OFFSET } from './registers.js';
import { INTC_BANKS, JZ4740_CGU, JZ4740_UDC, JZ4770_CGU, JZ4770_OTG, JZ4770_OTG_PHY, type Gate } from './variants.js';

const CGU_ADDRESS = 0x1000_0000;
const CPU_CASCADE = 2;
const COMMON_DRIVERS = [clockGeneratorDriver, interruptControllerDriver, nopTransceiverDriver];

const clockOf = ({ id, symbol }: Gate): WireDescription => ({ provider: 'cgu', id, symbol });

function blocksOf(
  chip: keyof typeof INTC_BANKS,
  usb: { address: number; line: number; clock: Gate },
): BlockDescription[] {
  return [
    {
      name: 'cgu',
      compatible: [`ingenic,${chip}-cgu`],
      regs: [{ address: CGU_ADDRESS, size: 0x100 }],
      constants: { '#clock-cells': 1 },
    },
    {
      name: 'intc',
      compatible: [`ingenic,${chip}-intc`],
      regs: [{ address: 0x1000_1000, size: 0x20 * INTC_BANKS[chip] }],
      interrupts: [{ label: 'cascade to the CPU', line: CPU_CASCADE }],
      constants: { '#interrupt-cells': 1 },
    },
    {
      name: 'usb',
      compatible: [`ingenic,${chip}-musb`],
      regs: [{ address: usb.address, size: 0x1_0000 }],
      interrupts: [{ name: 'mc', line: usb.line }],
      clocks: [{ name: 'udc', ...clockOf(usb.clock) }],
    },
  ];
}

/** Linux runs the port as a peripheral on both chips, so a board has a plug, and no host connector. */
function buildUsb(sim: Simulator, silicon: MusbSilicon, banks: number, { ready }: Transceiver): void {
  const block = sim.block('usb');
  const interrupt = new InterruptControllerModel(sim.block('intc'), banks).inputFor(block);
  const model = new MusbModel({ silicon, time: sim.time, interrupt, transceiverReady: ready });
  block.map(0, model, { clocks: ['udc'] });
  addUsbPlug(sim, { controller: block, device: model.plug });
}

export const jz4740: readonly Subsystem[] = [
  {
    blocks: blocksOf('jz4740', { address: 0x1304_0000, line: 24, clock: JZ4740_UDC }),
    drivers: [...COMMON_DRIVERS, jz4740MusbDriver],
    build(sim) {
      const block = sim.block('usb');
      buildClockGenerator(sim.block('cgu'), JZ4740_CGU);
      const transceiver = new Transceiver(block.clock());
      buildUsb(sim, JZ4740_MUSB, INTC_BANKS.jz4740, transceiver);
      return (carrier) => {
        const node = carrier.nodeOf(block);
        transceiver.supplyFrom(carrier, node?.tree.byPhandle(node.u32('phys') ?? 0));
      };
    },
  },
];

export const jz4770: readonly Subsystem[] = [
  {
    blocks: [
      ...blocksOf('jz4770', { address: 0x1344_0000, line: 21, clock: JZ4770_OTG }),
      {
        name: 'usb-phy',
        compatible: ['ingenic,jz4770-phy'],
        regs: [{ address: CGU_ADDRESS + PHY_OFFSET, size: 0x10 }],
        clocks: [clockOf(JZ4770_OTG_PHY)],
        constants: { '#phy-cells': 0 },
      },
    ],
    drivers: [...COMMON_DRIVERS, jz4770PhyDriver, jz4770MusbDriver],
    build(sim) {
      const block = sim.block('usb-phy');
      const phy = new Jz4770Phy(block, buildClockGenerator(sim.block('cgu'), JZ4770_CGU));
      buildUsb(sim, JZ4770_MUSB, INTC_BANKS.jz4770, phy);
      return (carrier) => phy.supplyFrom(carrier, carrier.nodeOf(block));
    },
  },
];
