import type { Device, RegisterWindow, Scope } from '@sdk/core';

/** Where one PHY is in the registers. The driver and the model both read it. */
export interface PhyLayout {
  readonly name: string;
  /** Its bits of UPHYPWR, which power it down. */
  readonly powerBits: number;
  /** Its bits of UPHYRST, which are pulsed once it has power. */
  readonly resetBits: number;
  /** The offset of its isolation control in the power management unit, if it has one. */
  readonly isolation?: number;
  /** The PHYs whose circuits it uses, which must run too. */
  readonly uses?: readonly string[];
}

/** What the common layer gives a chip's callbacks. Each step is undone when its `scope` closes. */
export interface SamsungPhyBlock {
  readonly device: Device;
  readonly regs: RegisterWindow;
  /** The register value for the rate of the reference clock. */
  readonly reference: number;
  /** Takes a PHY out of power-down, and pulses its resets. */
  powerUp(phy: PhyLayout, scope: Scope): void;
  liftIsolation(phy: PhyLayout, scope: Scope): void;
  /** Does nothing on a chip without a mode switch. */
  switchPinsTo(side: 'host' | 'device'): void;
}

/** One PHY of a chip, with the sequence that starts it. */
export interface SamsungPhy extends PhyLayout {
  /** Starts its circuits: for its own first user, or for the first PHY that `uses` it. */
  readonly powerOn: (block: SamsungPhyBlock, phy: PhyLayout, scope: Scope) => void;
  /** Runs before that, and only for a user of this very PHY. */
  readonly claim?: (block: SamsungPhyBlock, scope: Scope) => void;
}

/** All that differs between chips. */
export interface SamsungPhyConfig {
  readonly compatible: string;
  /** In the order of the specifier's cell. */
  readonly phys: readonly SamsungPhy[];
  /** The register value for each rate of the reference clock, in hertz. Any other rate is refused. */
  readonly references: Readonly<Record<number, number>>;
  /** Whether the PHYs `host` and `device` share their pins, through a switch in the system registers. */
  readonly hasModeSwitch: boolean;
}
