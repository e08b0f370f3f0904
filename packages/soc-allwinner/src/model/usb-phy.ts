import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { FORCE, HCI_PHY_CTL, ISCR, OTGCTL, PHYCTL, PMU } from '../registers/usb-phy.js';
import type { PhyPort, Soc } from '../socs/soc.js';

/** Says why a link is closed, and is undefined while it is open. */
export type Gate = Net<string | undefined>;

export const phyClockName = ({ phy }: Soc, index: number): string => (phy.sharesClock ? 'usb_phy' : `usb${index}_phy`);

/** The USB 2 PHY: says for each controller whether its port reaches the socket. */
export class UsbPhyModel {
  /** The MUSB's ID input. */
  readonly idGrounded: Signal = new Net('usb0 ID', false);
  readonly musbGate: Gate = new Net<string | undefined>('usb0 to the MUSB', undefined);
  private readonly hosts = new Map<PhyPort, { readonly pmu: RegisterBank; readonly gate: Gate }>();
  private readonly control = new RegisterBank();

  constructor(
    private readonly block: Block,
    private readonly soc: Soc,
  ) {
    const update = () => this.update();
    const { ports } = soc.phy;
    this.control.add(ISCR, { write: update }).add(PHYCTL, { write: update }).add(OTGCTL, { write: update });
    block.map('phy_ctrl', this.control);
    for (const port of ports) {
      const { index, host } = port;
      block.watch({ clocks: [phyClockName(soc, index)], resets: [`usb${index}_reset`] }, update);
      if (!host) continue;
      const pmu = new RegisterBank().add(PMU, { write: update }).add(HCI_PHY_CTL, { write: update });
      block.map(`pmu${index}`, pmu);
      this.hosts.set(port, { pmu, gate: new Net<string | undefined>(`usb${index} to its hosts`, undefined) });
    }
    update();
  }

  /** Undefined for a port that has no EHCI and OHCI. */
  hostGate(port: PhyPort): Gate | undefined {
    return this.hosts.get(port)?.gate;
  }

  private update(): void {
    this.idGrounded.set(this.control.get(ISCR).forceId === FORCE.low);
    this.musbGate.set(this.whyOff(0) ?? this.whyNotToMusb());
    for (const [{ index }, { pmu, gate }] of this.hosts) gate.set(this.whyOff(index) ?? this.whyNotToHost(index, pmu));
  }

  private whyOff(index: number): string | undefined {
    const { block, soc } = this;
    if (block.clock(phyClockName(soc, index)).value === 0) return `port ${index} of the PHY has no clock`;
    if (block.reset(`usb${index}_reset`).value) return `port ${index} of the PHY is in reset`;
    const isDown = index === 0 && soc.phy.powerDown === 'otg' && this.control.get(PHYCTL).powerDown;
    return isDown ? 'port 0 of the PHY is powered down' : undefined;
  }

  private whyNotToMusb(): string | undefined {
    const isRouted = this.soc.phy.ports[0]?.host !== undefined;
    if (isRouted && !this.control.get(OTGCTL).toMusb) return 'port 0 of the PHY is routed to ehci0 and ohci0';
    return this.control.get(ISCR).forceVbus === FORCE.high ? undefined : 'the PHY tells the MUSB that there is no VBUS';
  }

  private whyNotToHost(index: number, pmu: RegisterBank): string | undefined {
    if (index === 0 && this.control.get(OTGCTL).toMusb) return 'port 0 of the PHY is routed to the MUSB';
    const isDown = this.soc.phy.powerDown === 'host' && pmu.get(HCI_PHY_CTL).powerDown;
    if (isDown) return `port ${index} of the PHY is powered down`;
    return pmu.get(PMU).ulpiBypass ? undefined : `port ${index} of the PHY is not connected to its hosts`;
  }
}
