import { Net, type RegisterBank, type Signal } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import { UsbPort, type UsbPortListener } from '@sdk/usb/model';
import { LineState, PORTSC, type PortRegister } from '../registers.js';

/** USB asks for 10 ms of reset, without which a device need not have seen one. */
const SHORTEST_RESET_NS = 10_000_000;

type PortFields = ReturnType<PortRegister['decode']>;

/** What a root port needs from its controller. */
export interface PortOwner extends Required<UsbPortListener> {
  readonly hasTranslator: boolean;
  /** Whether CONFIGFLAG routes the ports to this controller. */
  isConfigured(): boolean;
  /** Whether it has its PHY's clock. */
  isReady(): boolean;
  isFullSpeedOnly(): boolean;
  now(): number;
}

/** One root port, and its PORTSC. */
export class RootPortModel {
  readonly link: UsbPort;
  readonly companionOwns: Signal = new Net('companion owns the port', false);
  private readonly portsc: PortRegister;
  private resetSince = 0;
  private agreedSpeed: UsbSpeed | undefined;

  constructor(
    private readonly bank: RegisterBank,
    index: number,
    private readonly owner: PortOwner,
  ) {
    this.portsc = PORTSC(index);
    const listener = {
      onConnection: () => this.onConnection(),
      onWake: () => owner.onWake(),
      onResume: () => this.onResume(),
    };
    this.link = new UsbPort('high', listener, owner.hasTranslator ? 'low' : 'high');
    bank.add(this.portsc, { read: () => this.status(), write: (written, before) => this.onWrite(written, before) });
    this.update();
  }

  /** Undefined unless the port is enabled. */
  get speed(): UsbSpeed | undefined {
    return this.bank.get(this.portsc).enabled ? this.agreedSpeed : undefined;
  }

  get isSuspended(): boolean {
    return this.bank.get(this.portsc).suspended === 1;
  }

  update(): void {
    const { owner, bank, portsc } = this;
    const isConfigured = owner.isConfigured();
    if (!isConfigured) bank.set(portsc, { companionOwns: 0 });
    // The companion lets go of a device before this port sees it.
    if (isConfigured && !bank.get(portsc).companionOwns) this.companionOwns.set(false);
    this.link.powered.set(isConfigured && owner.isReady() && bank.get(portsc).power === 1);
    this.companionOwns.set(!isConfigured || bank.get(portsc).companionOwns === 1);
  }

  private status(): Partial<PortFields> {
    const { enabled, reset } = this.bank.get(this.portsc);
    const connected = this.link.peripheral !== undefined && !this.companionOwns.value;
    const idle = this.link.speed === 'low' ? LineState.k : LineState.j;
    return {
      connected: Number(connected),
      lineState: connected && !enabled && !reset ? idle : LineState.se0,
      companionOwns: Number(this.companionOwns.value),
    };
  }

  private onWrite(written: PortFields, before: PortFields): void {
    const { owner, bank, portsc } = this;
    const enabled = written.enabled & before.enabled & ~written.reset & ~written.companionOwns;
    // Writing 0 to Suspend does nothing: the port wakes when software ends the resume.
    const suspended = enabled & (written.suspended | before.suspended) & ~(before.resume & ~written.resume);
    bank.set(portsc, { enabled, suspended, resume: written.resume & suspended });
    if (suspended !== before.suspended) this.link.peripheral?.suspend?.(suspended === 1);
    if (owner.hasTranslator) bank.set(portsc, { companionOwns: 0 });
    if (written.reset && !before.reset) this.resetSince = owner.now();
    if (before.reset && !written.reset) this.endReset();
    if (before.companionOwns && !written.companionOwns && this.link.peripheral) this.onConnection();
    this.update();
  }

  private endReset(): void {
    const { peripheral, speed } = this.link;
    const { owner, bank, portsc } = this;
    if (!peripheral || !speed || bank.get(portsc).companionOwns) return;
    if (owner.now() - this.resetSince < SHORTEST_RESET_NS) return;
    this.agreedSpeed = speed === 'high' && owner.isFullSpeedOnly() ? 'full' : speed;
    peripheral.reset(this.agreedSpeed);
    bank.set(portsc, { enabled: Number(this.agreedSpeed === 'high' || owner.hasTranslator) });
  }

  private onConnection(): void {
    this.bank.set(this.portsc, { connectChange: 1, enabled: 0, suspended: 0, resume: 0, companionOwns: 0 });
    this.companionOwns.set(!this.owner.isConfigured());
    this.owner.onConnection();
  }

  private onResume(): void {
    if (!this.isSuspended) return;
    this.bank.set(this.portsc, { resume: 1 });
    this.owner.onResume();
  }
}
