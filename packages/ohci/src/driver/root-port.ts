import { DeviceError } from '@sdk/core';
import type { HubPort, UsbSpeed } from '@sdk/usb';
import { PORT_COMMAND, PORT_STATUS } from '../registers.js';
import type { Ohci } from './controller.js';

const RESET_TIMEOUT_US = 100_000;

/** One root port, driven through its HcRhPortStatus. */
export class RootPort implements HubPort {
  readonly name: string;
  private readonly status: ReturnType<typeof PORT_STATUS>;
  private readonly command: ReturnType<typeof PORT_COMMAND>;

  constructor(
    private readonly ohci: Ohci,
    index: number,
  ) {
    this.name = ohci.options.portName?.(index) ?? `usb2-${index}`;
    this.status = PORT_STATUS(index);
    this.command = PORT_COMMAND(index);
  }

  powerOn(): void {
    this.ohci.regs.write(this.command, { powerOn: 1 });
  }

  sense(): { connected: boolean; changed: boolean } {
    const { regs, isAlive } = this.ohci;
    if (!isAlive) return { connected: false, changed: true };
    const raw = regs.readRaw(this.status);
    const changes = raw & this.status.masks.w1c;
    if (changes) regs.writeRaw(this.status, changes);
    const { connected, connectChange, enableChange } = this.status.decode(raw);
    return { connected: connected === 1, changed: connectChange === 1 || enableChange === 1 };
  }

  reset(): UsbSpeed {
    const { regs } = this.ohci;
    this.ohci.checkRunning();
    regs.write(this.command, { reset: 1 });
    const wait = { timeoutUs: RESET_TIMEOUT_US, what: `${this.name} to come out of reset` };
    const { enabled, lowSpeed } = regs.poll(this.status, ({ reset }) => !reset, wait);
    regs.write(this.status, { resetChange: 1 });
    if (!enabled) throw new DeviceError('ENOTCONN', 'the port is not enabled after its reset');
    return lowSpeed ? 'low' : 'full';
  }

  disable(): void {
    if (this.ohci.isAlive) this.ohci.regs.write(this.command, { disable: 1 });
  }
}
