import type { DtNode } from '@sdk/dt';
import type { WiredUsbPort } from '@sdk/sim';

/** One line of a GPIO controller, and the level at which it switches something on. */
export interface WiredPin {
  readonly controller: DtNode;
  readonly id: number;
  readonly activeLow: boolean;
}

/** What switches a connector's or a slot's power on. */
export type WiredPower = 'always-on' | { readonly rail: DtNode } | WiredPin;

interface Powered {
  readonly supplies?: readonly { readonly power: WiredPower }[];
}

/** What is known of the real board, where the tree may be wrong. */
export interface Schematic {
  /** How each of these regulators is really switched. */
  readonly rails: ReadonlyMap<DtNode, { readonly enable: 'always-on' | WiredPin }>;
  /** Every line that is known to switch something, with its true polarity. */
  readonly switches: readonly WiredPin[];
  /** Every USB port, where they are known. */
  readonly usb?: readonly (WiredUsbPort & Powered & { readonly controller: DtNode | undefined })[] | undefined;
  /** Every PCIe slot, where they are known. One has a card unless that is `none`. */
  readonly pcie?:
    | readonly {
        readonly port: DtNode;
        readonly card?: string;
        readonly supplies?: Powered['supplies'];
        readonly perst?: { readonly pins: readonly WiredPin[] } | undefined;
      }[]
    | undefined;
}
