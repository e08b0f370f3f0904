import { applyAssignedClocks } from '@sdk/clock';
import { isAssumed } from '@sdk/run';
import type { BlockDescription, Subsystem } from '@sdk/sim';
import { hspAndBpmpDrivers } from '@sdk/tegra-bpmp';
import { BpmpModel, HspModel, TOP0_HSP, type BpmpVariant, type HspDimensions } from '@sdk/tegra-bpmp/model';

const PAGE = 0x1000;
const HSP = ['nvidia,tegra186-hsp', 'nvidia,tegra194-hsp', 'nvidia,tegra234-hsp'];

/** The HSP blocks that have only mailboxes and semaphores. */
const MAILBOX_HSPS = { aon: 0x0c15_0000, sce: 0x0b15_0000, rce: 0x0b95_0000, top1: 0x03d0_0000, top2: 0x0160_0000 };
const NO_DOORBELLS: HspDimensions = {
  mailboxes: 8,
  sharedSemaphores: 4,
  arbitratedSemaphores: 0,
  doorbells: 0,
  sharedInterrupts: 8,
};
/** The mailbox of the always-on HSP through which the SPE takes the combined UART's output. */
const UART_MAILBOX = 1;

/** A chip's firmware, and what it is reached through. */
export interface Bpmp extends BpmpVariant {
  /** Where its two message pages start. */
  readonly sram: number;
  /** Besides the one with the doorbells. */
  readonly hsps: readonly (keyof typeof MAILBOX_HSPS)[];
}

const shared = (first: number, count: number, line: number) =>
  Array.from({ length: count }, (_, index) => ({ name: `shared${first + index}`, line: line + index }));

/** The source of every clock, reset and power domain from Tegra186 on. */
export function bpmp({ sram, hsps, ...variant }: Bpmp): Subsystem {
  const mailboxBlocks = hsps.map((name): BlockDescription => ({
    name: `hsp-${name}`,
    compatible: HSP,
    regs: [{ address: MAILBOX_HSPS[name], size: 0x9_0000 }],
    ...(name === 'aon' && { interrupts: shared(1, 4, 133) }),
  }));
  return {
    blocks: [
      {
        name: 'bpmp',
        compatible: ['nvidia,tegra186-bpmp'],
        regsVia: 'shmem',
        regs: [
          { label: 'page for requests', address: sram, size: PAGE },
          { label: 'page for replies', address: sram + PAGE, size: PAGE },
        ],
        constants: { '#clock-cells': 1, '#reset-cells': 1, '#power-domain-cells': 1 },
      },
      {
        name: 'hsp-top0',
        compatible: HSP,
        regs: [{ address: TOP0_HSP.address, size: TOP0_HSP.size }],
        interrupts: [{ name: 'doorbell', line: 176 }, ...shared(0, 8, 120)],
        constants: { '#mbox-cells': 2 },
      },
      ...mailboxBlocks,
    ],
    drivers: hspAndBpmpDrivers,
    // Setting the clocks of every assumed device would cost many messages, and tell nothing.
    beforeProbe: (device) => void (isAssumed(device) || applyAssignedClocks(device)),
    build(sim) {
      new BpmpModel(sim.block('bpmp'), variant, new HspModel(sim.block('hsp-top0'), TOP0_HSP));
      for (const { name } of mailboxBlocks) {
        const drainedMailboxes = name === 'hsp-aon' ? [UART_MAILBOX] : [];
        new HspModel(sim.block(name), { dimensions: NO_DOORBELLS, drainedMailboxes });
      }
    },
  };
}
