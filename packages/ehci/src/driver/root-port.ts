import { DeviceError } from '@sdk/core';
import type { HubPort, UsbSpeed } from '@sdk/usb';
import { LineState, PORTSC, type PortRegister } from '../registers.js';
import type { Ehci } from './controller.js';

const RESET_US = 50_000;
const END_OF_RESET_TIMEOUT_US = 100_000;

/** One root port, driven through its PORTSC. */
export class RootPort implements HubPort {
  readonly name: string;
  private readonly portsc: PortRegister;

  constructor(
    private readonly ehci: Ehci,
    private readonly index: number,
  ) {
    this.name = ehci.options.portName?.(index) ?? `usb2-${index}`;
    this.portsc = PORTSC(index);
  }

  setPower(on: boolean): void {
    this.ehci.regs.modify(this.portsc, { power: Number(on) });
  }

  sense(): { connected: boolean; changed: boolean } {
    const { regs, isAlive } = this.ehci;
    if (!isAlive) return { connected: false, changed: true };
    const { connected, companionOwns, connectChange, enableChange, overCurrentChange } = regs.read(this.portsc);
    if (connectChange || enableChange || overCurrentChange) {
      regs.modify(this.portsc, { connectChange, enableChange, overCurrentChange });
    }
    return { connected: connected === 1 && !companionOwns, changed: connectChange === 1 || enableChange === 1 };
  }

  reset(): UsbSpeed {
    const { regs, device, options } = this.ehci;
    this.ehci.checkRunning();
    if (!options.portSpeed && regs.read(this.portsc).lineState === LineState.k) this.handOver('low');

    regs.modify(this.portsc, { reset: 1, enabled: 0 });
    device.delay(RESET_US);
    // Some controllers time the reset themselves.
    if (regs.read(this.portsc).reset) regs.modify(this.portsc, { reset: 0 });
    const wait = { timeoutUs: END_OF_RESET_TIMEOUT_US, what: `${this.name} to come out of reset` };
    const { enabled, connected } = regs.poll(this.portsc, ({ reset }) => !reset, wait);
    if (enabled) return options.portSpeed?.(this.index) ?? 'high';
    if (connected && !options.portSpeed) this.handOver('full');
    throw new DeviceError('ENOTCONN', 'the port is not enabled after its reset');
  }

  disable(): void {
    if (this.ehci.isAlive) this.ehci.regs.modify(this.portsc, { enabled: 0 });
  }

  private handOver(speed: UsbSpeed): never {
    this.ehci.regs.modify(this.portsc, { companionOwns: 1 });
    throw new DeviceError('ENOTCONN', `it is ${speed}-speed, so it is handed to the companion controller`);
  }
}
