import type { Device, InterruptLine, RegisterWindow } from '@sdk/core';
import { addEhciHost } from '@sdk/ehci';
import { ControllerMode, EHCI_BASE, HCCPARAMS, LAYOUTS, PORT_SPEEDS, type Layout } from '../registers.js';

/** What the host role needs. */
export interface ChipIdeaHostOptions {
  /** From the ID register on. */
  readonly regs: RegisterWindow;
  readonly layout: Layout;
  readonly interrupt: InterruptLine;
  /** Restores the glue's own settings, which the core's reset clears. */
  readonly afterReset?: () => void;
}

/** Asks a core, whose clock must run, where its registers are. */
export const layoutOf = (regs: RegisterWindow): Layout =>
  regs.read(HCCPARAMS).hasHostpc ? LAYOUTS.hostpc : LAYOUTS.portsc;

/** Runs the core as an EHCI with its own transaction translator, until `device` is released. */
export function addChipIdeaHost(device: Device, { regs, layout, interrupt, afterReset }: ChipIdeaHostOptions): void {
  addEhciHost(device, {
    registers: regs.at(EHCI_BASE),
    interrupt,
    afterReset() {
      regs.modify(layout.USBMODE, { mode: ControllerMode.host });
      afterReset?.();
    },
    portSpeed: () => PORT_SPEEDS[regs.read(layout.PORT).speed] ?? 'high',
  });
}
