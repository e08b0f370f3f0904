// The older USB 2 controllers, which share their pads with XUSB on Tegra124 and Tegra210.
import type { Device } from '@sdk/core';
import { ifReadable, regsOf, type DtNode } from '@sdk/dt';
import type { Lane } from '../../binding/layout.js';
import type { Usage } from '../usage.js';

const addressOf = (node: DtNode) => ifReadable(() => Number(regsOf(node)[0]?.address));

/** The EHCI or device controllers, enabled or not, whose own pad a USB 2 lane is. */
export function ehciControllersOn({ kernel, variant }: Usage, { index }: Lane): Device[] {
  const address = variant.ehciControllers?.[index];
  if (address === undefined) return [];
  return [...kernel.devices].filter(
    ({ node, compatible }) =>
      node && compatible.some((name) => /-(ehci|udc)$/.test(name)) && addressOf(node) === address,
  );
}

/** Whether the lane's own controller is enabled as a device, and so has a claim on it that XUSB cannot take over. */
export const hasEhciGadget = (usage: Usage, lane: Lane): boolean =>
  ehciControllersOn(usage, lane).some(
    ({ node, compatible, status }) =>
      status !== 'disabled' && compatible[0]?.endsWith('-udc') && node?.string('dr_mode') !== 'host',
  );
