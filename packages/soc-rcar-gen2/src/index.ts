import { rcarGen2PhyDriver } from '@sdk/phy-rcar-gen2';
import { RcarGen2PhyModel } from '@sdk/phy-rcar-gen2/model';
import type { Part } from '@sdk/run';
import type { BlockDescription, ChipDescription } from '@sdk/sim';
import { cpgDriver } from './driver/cpg.js';
import { buildCpg } from './model/cpg.js';
import { ClockType } from './registers.js';

const HS_USB_MODULE = 704;
/** Keeps the numbers of core clocks clear of those of modules. */
const FIRST_CORE_OUTPUT = 10_000;

const moduleClock = (id: number) => ({ provider: 'cpg', id, symbol: `CPG_MOD ${id}` });

/** These have no driver here, but their nodes are checked against the chip. */
const CONTROLLERS: readonly BlockDescription[] = [
  {
    name: 'hs-usb',
    compatible: ['renesas,rcar-gen2-usbhs'],
    regs: [{ address: 0xe659_0000, size: 0x100 }],
    interrupts: [{ line: 107 }],
    clocks: [moduleClock(HS_USB_MODULE)],
  },
  {
    name: 'xhci',
    compatible: ['renesas,rcar-gen2-xhci'],
    regs: [{ address: 0xee00_0000, size: 0xc00 }],
    interrupts: [{ line: 101 }],
    clocks: [moduleClock(328)],
  },
];

function chip(name: string): ChipDescription {
  const cpg = `renesas,${name}-cpg-mssr`;
  return {
    name,
    compatible: [`renesas,${name}`],
    kconfig: `ARCH_${name.toUpperCase()}`,
    memoryBase: 0x4000_0000,
    subsystems: [
      {
        blocks: [
          {
            name: 'cpg',
            compatible: [cpg],
            regs: [{ address: 0xe615_0000, size: 0x1000 }],
            constants: { '#clock-cells': 2, '#reset-cells': 1 },
            outputOf: ({ args: [type, id = 0] }) => (type === ClockType.module ? id : FIRST_CORE_OUTPUT + id),
          },
          {
            name: 'usb-phy',
            compatible: rcarGen2PhyDriver.compatible,
            regs: [{ address: 0xe659_0100, size: 0x100 }],
            clocks: [{ name: 'usbhs', ...moduleClock(HS_USB_MODULE) }],
          },
          ...CONTROLLERS,
        ],
        drivers: [cpgDriver(cpg), rcarGen2PhyDriver],
        build(sim) {
          buildCpg(sim.block('cpg'));
          new RcarGen2PhyModel(sim.block('usb-phy'));
        },
      },
    ],
  };
}

/** R-Car H2, M2-W and E2, and the RZ/G1 chips that have the same two blocks. */
export const rcarGen2Chips: readonly ChipDescription[] = [
  ...['r8a7790', 'r8a7791', 'r8a7794'],
  ...['r8a7742', 'r8a7743', 'r8a7744', 'r8a7745'],
].map(chip);

export { rcarGen2Chips as chips };
export { findings } from '@sdk/phy-rcar-gen2';

/** What is known of R-Car blocks that are only assumed. */
export const parts: readonly Part[] = [
  { matches: /^renesas,rcar-gen\d-gpio$/, gpioLines: (node) => node.cells('gpio-ranges')?.[3] },
  { matches: /^renesas,pwm-rcar$/, pwmChannels: 1 },
  { matches: /^renesas,rcar-gen[23]-usbhs$/, phyNames: { pattern: /^usb$/, examples: ['usb'] } },
];
