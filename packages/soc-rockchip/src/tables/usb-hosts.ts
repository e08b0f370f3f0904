// The USB controllers, and the PHYs that the silicon wires to each.
import type { BlockDescription, WireDescription } from '@sdk/sim';
import type { Soc } from '../soc.js';
import { rk356x, rk3588, usb2PhyClock } from '../wires.js';
import type { PortName } from './usb2-phys.js';

/** A port of a USB 2 PHY. */
export interface Usb2Port {
  readonly phy: string;
  readonly port: PortName;
}

/** An EHCI controller and its companion. */
export interface Pair {
  readonly name: string;
  readonly ehci: BlockDescription;
  readonly ohci: BlockDescription;
  readonly usb2: Usb2Port;
}

/** A DesignWare USB 3 controller. */
export interface Dwc3 {
  readonly block: BlockDescription;
  readonly isHostOnly: boolean;
  readonly usb2: Usb2Port | undefined;
  /** The address of the combo or USB-DP PHY that gives it SuperSpeed. */
  readonly superSpeedPhy: number | undefined;
}

function pair(
  index: number,
  at: { address: number; line: number },
  usb2: Usb2Port,
  wires: Pick<BlockDescription, 'clocks' | 'powerDomains'>,
): Pair {
  const block = (kind: string, position: number): BlockDescription => ({
    name: `${kind}${index}`,
    compatible: [`generic-${kind}`, `rockchip,rk3588-${kind}`],
    regs: [{ address: at.address + position * 0x4_0000, size: 0x4_0000 }],
    interrupts: [{ line: at.line + position }],
    takesWiresInAnyOrder: true,
    ...wires,
  });
  return { name: `usb2host${index}`, ehci: block('ehci', 0), ohci: block('ohci', 1), usb2 };
}

const labelled = (label: string, wire: WireDescription): WireDescription => ({ ...wire, label });

const rk3568Pair = (index: 0 | 1) =>
  pair(
    index,
    { address: 0xfd80_0000 + index * 0x8_0000, line: 130 + index * 3 },
    { phy: 'usb2phy1', port: index === 0 ? 'otg-port' : 'host-port' },
    {
      clocks: [
        labelled('bus', rk356x.clock(`HCLK_USB2HOST${index}`)),
        labelled('arbiter', rk356x.clock(`HCLK_USB2HOST${index}_ARB`)),
      ],
    },
  );

const rk3588Pair = (index: 0 | 1) =>
  pair(
    index,
    { address: 0xfc80_0000 + index * 0x8_0000, line: 215 + index * 3 },
    { phy: `usb2phy${index + 2}`, port: 'host-port' },
    {
      clocks: [
        labelled('bus', rk3588.clock(`HCLK_HOST${index}`)),
        labelled('arbiter', rk3588.clock(`HCLK_HOST_ARB${index}`)),
        labelled('interconnect', rk3588.clock('ACLK_USB')),
        // The PHY's driver starts this one too, when it powers the port.
        labelled('480 MHz', { ...usb2PhyClock(`usb2phy${index + 2}`), isUnused: true }),
      ],
      powerDomains: [rk3588.domain('RK3588_PD_USB')],
    },
  );

export const pairsOf = (soc: Soc): Pair[] => ([0, 1] as const).map(soc.startsWith('rk356') ? rk3568Pair : rk3588Pair);

const rk3568Dwc3 = (index: 0 | 1, hasSuperSpeed = true): Dwc3 => ({
  block: {
    name: `usb3otg${index}`,
    compatible: ['rockchip,rk3568-dwc3', 'snps,dwc3'],
    regs: [{ address: 0xfcc0_0000 + index * 0x40_0000, size: 0x40_0000 }],
    interrupts: [{ line: 169 + index }],
    clocks: [
      rk356x.clock(`CLK_USB3OTG${index}_REF`, 'ref_clk'),
      rk356x.clock(`CLK_USB3OTG${index}_SUSPEND`, 'suspend_clk'),
      rk356x.clock(`ACLK_USB3OTG${index}`, 'bus_clk'),
    ],
    resets: [rk356x.reset(`SRST_USB3OTG${index}`)],
    powerDomains: [rk356x.domain('RK3568_PD_PIPE')],
  },
  isHostOnly: index === 1,
  usb2: { phy: 'usb2phy0', port: index === 0 ? 'otg-port' : 'host-port' },
  superSpeedPhy: hasSuperSpeed ? 0xfe82_0000 + index * 0x1_0000 : undefined,
});

/** The third is a host with SuperSpeed alone, on a combo PHY, and is in a domain that stays on. */
const rk3588Dwc3 = (index: 0 | 1 | 2): Dwc3 => ({
  block: {
    name: `usb3otg${index}`,
    compatible: ['rockchip,rk3588-dwc3', 'snps,dwc3'],
    regs: [{ address: index === 2 ? 0xfcd0_0000 : 0xfc00_0000 + index * 0x40_0000, size: 0x40_0000 }],
    interrupts: [{ line: 220 + index }],
    clocks: [
      rk3588.clock(`REF_CLK_USB3OTG${index}`, 'ref_clk'),
      rk3588.clock(`SUSPEND_CLK_USB3OTG${index}`, 'suspend_clk'),
      rk3588.clock(`ACLK_USB3OTG${index}`, 'bus_clk'),
      ...(index === 2 ? [rk3588.clock('CLK_UTMI_OTG2', 'utmi'), rk3588.clock('CLK_PIPEPHY2_PIPE_U3_G', 'pipe')] : []),
    ],
    resets: [rk3588.reset(`SRST_A_USB3OTG${index}`)],
    powerDomains: index === 2 ? undefined : [rk3588.domain('RK3588_PD_USB')],
  },
  isHostOnly: index === 2,
  usb2: index === 2 ? undefined : { phy: `usb2phy${index}`, port: 'otg-port' },
  superSpeedPhy: index === 2 ? 0xfee2_0000 : 0xfed8_0000 + index * 0x1_0000,
});

export function dwc3sOf(soc: Soc): Dwc3[] {
  if (soc === 'rk3566' || soc === 'rk3568') return [rk3568Dwc3(0, soc === 'rk3568'), rk3568Dwc3(1)];
  return (soc === 'rk3588' ? ([0, 1, 2] as const) : ([0, 2] as const)).map(rk3588Dwc3);
}
