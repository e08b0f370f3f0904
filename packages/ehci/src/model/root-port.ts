import type { RegisterBank } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import { UsbPort, type UsbPortListener } from '@sdk/usb/model';
import { LineState, PORTSC, type PortRegister } from '../registers.js';

/** USB asks for 10 ms of reset, without which a device need not have seen one. */
const SHORTEST_RESET_NS = 10_000_000;

/** What a root port needs from its controller. */
export interface PortOwner extends UsbPortListener {
  readonly hasTranslator: boolean;
  /** Whether the ports are routed to this controller, and it has its clock. */
  isLive(): boolean;
  now(): number;
}

/** One root port, and its PORTSC. */
export class RootPortModel {
  readonly link: UsbPort;
  private readonly portsc: PortRegister;
  private resetSince = 0;

  constructor(
    private readonly bank: RegisterBank,
    index: number,
    private readonly owner: PortOwner,
  ) {
    this.portsc = PORTSC(index);
    const listener = { onConnection: () => this.onConnection(), onWake: () => owner.onWake() };
    this.link = new UsbPort('high', listener, owner.hasTranslator ? 'low' : 'high');
    bank.add(this.portsc, {
      read: () => {
        const { enabled, reset, companionOwns } = bank.get(this.portsc);
        const connected = this.link.peripheral !== undefined && !companionOwns;
        const idle = this.link.speed === 'low' ? LineState.k : LineState.j;
        return { connected: Number(connected), lineState: connected && !enabled && !reset ? idle : LineState.se0 };
      },
      write: (written, before) => {
        bank.set(this.portsc, { enabled: written.enabled & before.enabled & ~written.reset & ~written.companionOwns });
        if (owner.hasTranslator) bank.set(this.portsc, { companionOwns: 0 });
        if (written.reset && !before.reset) this.resetSince = owner.now();
        if (before.reset && !written.reset) this.endReset();
        this.updatePower();
      },
    });
  }

  /** Undefined unless the port is enabled. */
  get speed(): UsbSpeed | undefined {
    return this.bank.get(this.portsc).enabled ? this.link.speed : undefined;
  }

  updatePower(): void {
    this.link.powered.set(this.owner.isLive() && this.bank.get(this.portsc).power === 1);
  }

  private endReset(): void {
    const { peripheral, speed } = this.link;
    const { owner, bank, portsc } = this;
    if (!peripheral || !speed || bank.get(portsc).companionOwns) return;
    if (owner.now() - this.resetSince < SHORTEST_RESET_NS) return;
    peripheral.reset(speed);
    bank.set(portsc, { enabled: Number(speed === 'high' || owner.hasTranslator) });
  }

  private onConnection(): void {
    this.bank.set(this.portsc, { connectChange: 1, enabled: 0, companionOwns: 0 });
    this.owner.onConnection();
  }
}
