import { DeviceError, mapRange, type Device, type RegisterWindow } from '@sdk/core';
import { activateGpios, getGpio, type Gpio } from '@sdk/gpio';
import { Pci, retrainLink } from '@sdk/pci';
import type { PortNode } from '../binding.js';
import { EXPRESS_OFFSET, PAGE, PCIE_CONFIG, PORT_CONTROL, VENDOR_STATUS } from '../registers.js';
import type { PcieVariant } from '../variants.js';
import { addressOf, fitsItsWindow, wrongAddress, wrongSize } from './mistakes/ports.js';

const PERST_US = 1000;
const LINK_US = 200_000;
const ATTEMPTS = 3;

/** One enabled root port. */
export class RootPort {
  readonly index: number;
  readonly config: RegisterWindow;
  private readonly address: number;
  private readonly express: RegisterWindow;
  private readonly control: typeof PORT_CONTROL;
  /** Takes the place of the block's own PERST# pin. */
  private readonly resetGpio: Gpio | undefined;

  constructor(
    private readonly device: Device,
    port: PortNode,
    variant: PcieVariant,
    earlier: readonly RootPort[],
  ) {
    const address = addressOf(port);
    if (address === undefined) throw DeviceError.of('EINVAL', wrongAddress(port, variant));
    const isMisplaced = address !== variant.ports[port.index]?.address;
    if (isMisplaced && earlier.some((other) => other.address === address)) {
      throw DeviceError.of('EBUSY', wrongAddress(port, variant));
    }
    if (!fitsItsWindow(port, address)) throw DeviceError.of('EBUSY', wrongSize(port));
    this.index = port.index;
    this.address = address;
    // The range lies in a window of the host bridge, which has claimed it.
    this.config = mapRange(device, { address: BigInt(address), size: BigInt(PAGE) });
    this.express = this.config.at(EXPRESS_OFFSET);
    this.control = PORT_CONTROL.at(variant.ports[port.index]?.control ?? 0);
    const name = variant.fork ? 'nvidia,rst' : 'reset';
    this.resetGpio = getGpio(device, { name, node: port.node, optional: true, initial: 'inactive' });
    if (variant.fork) activateGpios(device, 'nvidia,plat', port.node);
  }

  /** Clocks the slot and resets its card. Some cards link only if they are first offered Gen 1 alone. */
  enable(afi: RegisterWindow): void {
    this.device.onRelease(() => this.disable(afi));
    afi.modify(this.control, { referenceClock: 1 });
    this.resetCard(afi);
    this.express.modify(Pci.LINK_CONTROL_2, { targetGen: 1 });
  }

  /** Returns whether the link came up. A port whose link does not is switched off. */
  awaitLink(afi: RegisterWindow): boolean {
    const isUp = () => this.config.read(VENDOR_STATUS).dataLinkUp + this.express.read(Pci.LINK_STATUS).active === 2;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        return this.device.waitFor(isUp, { timeoutUs: LINK_US, what: `the link of port ${this.index}` });
      } catch (error) {
        if (!DeviceError.is(error, 'ETIMEDOUT')) throw error;
        this.resetCard(afi);
      }
    }
    this.device.log('info', `port ${this.index} has no link, and is switched off`);
    this.disable(afi);
    return false;
  }

  speedUp(gen: number): void {
    const link = retrainLink(this.express, gen);
    this.device.log('info', `port ${this.index} links at Gen ${link.gen} x${link.width}`);
  }

  private resetCard(afi: RegisterWindow): void {
    const { resetGpio, control } = this;
    const setPerst = (asserted: boolean) =>
      resetGpio ? resetGpio.set(asserted) : afi.modify(control, { releasePerst: Number(!asserted) });
    setPerst(true);
    this.device.delay(PERST_US);
    setPerst(false);
  }

  private disable(afi: RegisterWindow): void {
    afi.modify(PCIE_CONFIG, { disabled: afi.read(PCIE_CONFIG).disabled | (1 << this.index) });
    afi.modify(this.control, { releasePerst: 0, referenceClock: 0 });
  }
}
