/** What Linux's driver does for one compatible. */
export interface PhyVariant {
  readonly ports: readonly number[];
  /** One clock, `usb_phy`, serves every port. */
  readonly sharesClock?: boolean;
  /** Port 0 has an EHCI and an OHCI for the host role, and the MUSB only for the device role. */
  readonly isRouted?: boolean;
  /** Which power-down bit it clears: that of each host, or the one of port 0. */
  readonly powerDown?: 'host' | 'otg';
  /** A port that needs a second clock. */
  readonly hsic?: number;
}

const ports = (count: number) => Array.from({ length: count }, (_, index) => index);
const routed = (count: number): PhyVariant => ({ ports: ports(count), isRouted: true, powerDown: 'host' });

/** Those of the chips that are not modelled are here too, since trees get copied from them. */
export const PHY_VARIANTS: Readonly<Record<string, PhyVariant>> = {
  'allwinner,suniv-f1c100s-usb-phy': { ports: ports(1) },
  'allwinner,sun4i-a10-usb-phy': { ports: ports(3), sharesClock: true },
  'allwinner,sun5i-a13-usb-phy': { ports: ports(2), sharesClock: true },
  'allwinner,sun6i-a31-usb-phy': { ports: ports(3) },
  'allwinner,sun7i-a20-usb-phy': { ports: ports(3), sharesClock: true },
  'allwinner,sun8i-a23-usb-phy': { ports: ports(2) },
  'allwinner,sun8i-a33-usb-phy': { ports: ports(2) },
  'allwinner,sun8i-a83t-usb-phy': { ports: ports(3), powerDown: 'otg', hsic: 2 },
  'allwinner,sun8i-h3-usb-phy': routed(4),
  'allwinner,sun8i-r40-usb-phy': routed(3),
  'allwinner,sun8i-v3s-usb-phy': routed(1),
  'allwinner,sun20i-d1-usb-phy': { ...routed(2), powerDown: 'otg' },
  'allwinner,sun50i-a64-usb-phy': routed(2),
  'allwinner,sun50i-h6-usb-phy': { ports: [0, 3], isRouted: true, powerDown: 'otg' },
  'allwinner,sun50i-h616-usb-phy': { ...routed(4), powerDown: 'otg' },
};
