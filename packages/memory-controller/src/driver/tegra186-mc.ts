import { driverWithVariants, getRange, mapRegisters } from '@sdk/core';
import type { Device, Driver, RegisterWindow, SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { CHANNEL_ENABLE, INTMASK, SID_OVERRIDE, SID_SECURITY } from '../registers.js';
import { provideMemoryController } from '../registry.js';
import { streamMastersOf, type StreamChip } from '../stream-masters.js';
import { provideClients } from './interconnect.js';
import { claimErrorInterrupt } from './tegra-mc.js';

export const STREAM_CHIPS: Readonly<Record<string, StreamChip>> = {
  'nvidia,tegra186-mc': 'tegra186',
  'nvidia,tegra194-mc': 'tegra194',
  'nvidia,tegra234-mc': 'tegra234',
};

/** The memory controller from Tegra186 on, which tags each client's DMA with a stream ID. */
export const tegra186McDriver: Driver = driverWithVariants<StreamChip>({
  name: 'tegra186-mc',
  kconfig: { symbols: ['TEGRA_MC'], needsChip: true },
  variants: STREAM_CHIPS,
  pinnedByConsumers: true,
  probe(device, chip) {
    const regs = mapRegisters(device);
    if (getRange(device, { name: 'broadcast', optional: true })) {
      const broadcast = mapRegisters(device, 'broadcast');
      const first = mapRegisters(device, 'ch0');
      for (let channel = 1; channel < (chip === 'tegra186' ? 4 : 16); channel++) mapRegisters(device, `ch${channel}`);
      first.read(CHANNEL_ENABLE);
      broadcast.write(INTMASK, { errors: 0 });
    } else {
      device.log('warning', 'reg has no "broadcast" range, so memory errors will go unreported');
    }
    claimErrorInterrupt(device);
    provideClients(device, chip);

    const changeable = streamMastersOf(chip).flatMap(({ clients, keepsStreamId }) => (keepsStreamId ? [] : clients));
    provideMemoryController(device, {
      assignStreamId({ node }, streamId) {
        for (const {
          args: [client = -1],
        } of node ? clientsNamedBy(node, device) : []) {
          if (changeable.includes(client)) overrideStreamId(regs, client, streamId);
        }
      },
    });
  },
});

/** The entries of a node's `interconnects` that are clients of this controller. */
export function clientsNamedBy(node: DtNode, controller: Device): SupplierLink[] {
  const links = controller.kernel.topology.linksOf(node);
  return links.filter(({ property, provider }) => property === 'interconnects' && provider === controller.node);
}

function overrideStreamId(regs: RegisterWindow, client: number, streamId: number): void {
  const { override, locked } = regs.read(SID_SECURITY(client));
  if (!override && locked) return;
  if (!override) regs.modify(SID_SECURITY(client), { override: 1 });
  regs.write(SID_OVERRIDE(client), { streamId: streamId & 0xff });
}
