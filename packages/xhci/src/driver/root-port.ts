import { DeviceError, type RegisterWindow } from '@sdk/core';
import type { HubPort, UsbSpeed } from '@sdk/usb';
import { LinkState, PORT_CHANGES, PORTSC, type PortRegister } from '../registers/operational.js';
import type { PortProtocol } from './capabilities.js';
import type { Xhci } from './controller.js';

const RESET_TIMEOUT_US = 800_000;

/** One root port, driven through its PORTSC. */
export class RootPort implements HubPort {
  private readonly regs: RegisterWindow;
  private readonly portsc: PortRegister;

  constructor(
    private readonly xhci: Xhci,
    readonly protocol: PortProtocol,
    readonly name: string,
  ) {
    this.regs = xhci.capabilities.operational;
    this.portsc = PORTSC(protocol.number - 1);
  }

  powerOn(): void {
    if (!this.regs.read(this.portsc).power) this.regs.modify(this.portsc, { power: 1 });
  }

  sense(): { connected: boolean; changed: boolean } {
    const { regs, portsc } = this;
    if (!this.xhci.isAlive) return { connected: false, changed: true };
    const raw = regs.readRaw(portsc);
    // No further event comes for this port until every change bit is clear.
    if (raw & PORT_CHANGES) regs.writeRaw(portsc, (raw & (portsc.masks.rw | PORT_CHANGES)) >>> 0);
    if (raw & PORT_CHANGES && regs.readRaw(portsc) & PORT_CHANGES) this.xhci.rescan();

    const { connected, connectChange, enableChange, linkChange, linkState } = portsc.decode(raw);
    // A SuperSpeed link that has failed shows no connection, though a warm reset may bring it back.
    const isStuck = linkState === LinkState.inactive || linkState === LinkState.compliance;
    const changed = connectChange === 1 || enableChange === 1 || (isStuck && linkChange === 1);
    return { connected: connected === 1 || isStuck, changed };
  }

  reset(): UsbSpeed {
    const { regs, portsc, protocol } = this;
    this.xhci.checkAlive();
    const isWarm = protocol.kind === 'usb3' && !regs.read(portsc).enabled;
    regs.modify(portsc, isWarm ? { warmReset: 1 } : { reset: 1 });
    const { enabled, speed } = regs.poll(
      portsc,
      ({ reset, resetChange, connected }) => !reset && (resetChange === 1 || !connected),
      {
        timeoutUs: RESET_TIMEOUT_US,
        what: `${this.name} to come out of reset`,
      },
    );
    regs.modify(portsc, { resetChange: 1, warmResetChange: Number(isWarm), connectChange: Number(isWarm && enabled) });
    if (!enabled) throw new DeviceError('ENOTCONN', 'the port is not enabled after its reset');
    const known = protocol.speeds.get(speed);
    if (!known) throw new DeviceError('EPROTO', `the port reports speed ${speed}, which its protocol does not define`);
    return known;
  }

  /** A disabled SuperSpeed port would not see the next device, and an enabled one disturbs no other. */
  disable(): void {
    if (this.protocol.kind === 'usb2' && this.xhci.isAlive) this.regs.modify(this.portsc, { enabled: 1 });
  }
}
