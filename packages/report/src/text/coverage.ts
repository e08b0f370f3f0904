import type { BootReport, Unchecked } from '@sdk/board';
import { counted, plain } from './style.js';

/** A report from a release that had no `unchecked` is still printed. */
export type AnyBootReport = Omit<BootReport, 'unchecked'> & Partial<Pick<BootReport, 'unchecked'>>;

/** What a verdict rests on, in one sentence. */
export function coveredBy({ board, devices, usb, pci }: AnyBootReport): string {
  if (board.soc === null) return 'Checked: only what the tree itself shows. No USB or PCIe controller was simulated.';
  const simulated = counted(devices.filter(({ status }) => status === 'up').length, 'device');
  const found = `${counted(usb.length, 'USB device')} and ${counted(pci.length, 'PCI function')}`;
  return `Checked: the tree, and ${simulated} on a simulated ${plain(board.soc)}, which found ${found}.`;
}

export const uncheckedLines = (unchecked: readonly Unchecked[]): string[] =>
  unchecked.length > 0 ? ['Not checked:', ...unchecked.map(({ message }) => `  - ${plain(message)}`)] : [];
