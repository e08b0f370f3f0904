import { allocateDma, requestInterrupt, type InterruptLine } from '@sdk/core';
import { MsiVectors, splitAddress } from '@sdk/pci';
import { MSI_ENABLE, MSI_GROUP_SIZE, MSI_MASK, MSI_STATUS, MSI_TARGET, MSI_TARGET_HIGH } from '../registers/core.js';
import type { DwcCore } from './core.js';

const ALL = 0xffff_ffff;

/** Starts the core's own MSI receiver, which has `count` vectors in groups of 32, all on one interrupt. */
export function startMsi({ device, dbi }: DwcCore, interrupt: InterruptLine, count: number): MsiVectors {
  // Writes to it never reach memory. It is allocated only so that no buffer has the same address.
  const { address } = allocateDma(device, 8);
  const [low, high] = splitAddress(address);
  dbi.writeRaw(MSI_TARGET, low);
  dbi.writeRaw(MSI_TARGET_HIGH, high);

  const groups = Array.from({ length: Math.ceil(count / MSI_GROUP_SIZE) }, (_, index) => {
    dbi.writeRaw(MSI_MASK(index), ALL);
    dbi.writeRaw(MSI_ENABLE(index), ALL);
    return { first: index * MSI_GROUP_SIZE, mask: MSI_MASK(index), status: MSI_STATUS(index), unmasked: 0 };
  });

  const vectors = new MsiVectors({
    count,
    address,
    setMasked(vector, masked) {
      const group = groups[Math.floor(vector / MSI_GROUP_SIZE)];
      if (!group) return;
      const bit = 1 << (vector - group.first);
      group.unmasked = masked ? group.unmasked & ~bit : group.unmasked | bit;
      dbi.writeRaw(group.mask, ~group.unmasked >>> 0);
    },
  });

  const serve = () => {
    let handled = false;
    for (const { first, status, unmasked } of groups) {
      const pending = unmasked && (dbi.readRaw(status) & unmasked) >>> 0;
      if (pending === 0) continue;
      handled = true;
      dbi.writeRaw(status, pending);
      for (let bit = 0; bit < MSI_GROUP_SIZE; bit++) if (pending & (1 << bit)) vectors.dispatch(first + bit);
    }
    return handled;
  };
  requestInterrupt(device, interrupt, serve, { shared: true });
  return vectors;
}
