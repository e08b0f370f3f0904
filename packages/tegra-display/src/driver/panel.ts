import { Providers, type Device, type Kernel, type Scope, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { DisplayMode } from './modes.js';

/** A panel, as an output sees it. */
export interface Panel {
  /** Empty where they are not known. */
  readonly modes: readonly DisplayMode[];
  /** Powers it and then lights it. When `scope` closes, that is undone in reverse. */
  turnOn(scope: Scope): void;
}

export const PANELS: Service<Providers<Panel>, Kernel> = {
  name: 'tegra-display.panels',
  create: () => new Providers({ noun: 'panel', list: { property: 'nvidia,panel', cells: 0 }, whenUnlisted: 'ENODEV' }),
};

/** Offers a panel on the device's node, or on `node`, until the device is released. */
export function providePanel(device: Device, panel: Panel, node?: DtNode): void {
  device.kernel.service(PANELS).add(device, () => panel, node);
}
