import { defaultPinsOf } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** How one kernel's driver reads a Tegra controller's node. */
export interface PcieBinding {
  readonly clock: string;
  readonly resets: { readonly apb: string; readonly core: string };
  /** Before the number of each lane, in `phy-names`. */
  readonly lanePrefix: string;
  /** Holds the BPMP's phandle, and then the controller's number. */
  readonly idProperty: string;
  readonly speedProperty: string;
  readonly initialSpeedProperty: string;
  /** What follows the name of each `nvidia,aspm-…` time. */
  readonly timeSuffix: string;
  /** Whether a window that no iATU region can hold fails the probe. */
  readonly checksWindows: boolean;
  /** Set for NVIDIA's 4.9 kernel: the DBI is the first half of "config", and lines in `nvidia,plat-gpios` power the slot. */
  readonly isDraft: boolean;
  usesClkreq(node: DtNode): boolean;
  hasPinState(node: DtNode): boolean;
}

export const MAINLINE: PcieBinding = {
  clock: 'core',
  resets: { apb: 'apb', core: 'core' },
  lanePrefix: 'p2u-',
  idProperty: 'nvidia,bpmp',
  speedProperty: 'max-link-speed',
  initialSpeedProperty: 'nvidia,init-link-speed',
  timeSuffix: '-us',
  checksWindows: true,
  isDraft: false,
  usesClkreq: (node) => node.has('supports-clkreq'),
  hasPinState: (node) => node.has(defaultPinsOf(node)),
};

/** Linux 5.10, which does not yet ask the iATU for its limits. */
export const L4T_35: PcieBinding = { ...MAINLINE, checksWindows: false };

export const L4T_32: PcieBinding = {
  clock: 'core_clk',
  resets: { apb: 'core_apb_rst', core: 'core_rst' },
  lanePrefix: 'pcie-p2u-',
  idProperty: 'nvidia,controller-id',
  speedProperty: 'nvidia,max-speed',
  initialSpeedProperty: 'nvidia,init-speed',
  timeSuffix: '',
  checksWindows: false,
  isDraft: true,
  usesClkreq: (node) => !node.has('nvidia,disable-clock-request'),
  hasPinState: (node) => MAINLINE.hasPinState(node) || !!node.strings('pinctrl-names')?.includes('pex_rst'),
};
