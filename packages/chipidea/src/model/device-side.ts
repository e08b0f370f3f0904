import { DmaFault, Net, RegisterBank, type DmaPort, type Signal } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from '@sdk/usb/model';
import { Dqh, dqhOffset, LIST_ALIGN } from '../descriptors.js';
import { DEVICE_PORT, DEVICEADDR, endpointBit, sideOf, USBCMD, USBINTR, USBSTS } from '../registers.js';
import { ENDPTCOMPLETE, ENDPTCTRL, ENDPTFLUSH, ENDPTLISTADDR, ENDPTPRIME } from '../registers.js';
import { ENDPTSETUPSTAT, ENDPTSTAT } from '../registers.js';
import { PrimedEndpoint } from './device-endpoint.js';

/** What the device side needs from the core. */
export interface DeviceOwner {
  readonly dma: DmaPort;
  readonly endpoints: number;
  /** Why the core cannot be on the bus as a device. */
  whyClosed(): string | undefined;
  isFullSpeedOnly(): boolean;
}

/** The core in the device role: its registers, and what a host finds at the end of the cable. */
export class DeviceSide implements UsbPluggable, UsbPeripheral {
  readonly bank = new RegisterBank();
  readonly interrupt: Signal = new Net('device interrupt', false);
  /** True while a host gives VBUS. */
  readonly hostPresent: Signal = new Net('host present', false);
  readonly superSpeed = undefined;
  usb2: UsbPeripheral | undefined;
  address = 0;
  /** Undefined until the host has reset the bus. */
  speed: UsbSpeed | undefined;

  private cable: UsbCable | undefined;
  private isSuspended = false;
  private readonly primed = new Map<number, PrimedEndpoint>();
  private readonly addresses: readonly number[];

  constructor(private readonly owner: DeviceOwner) {
    const { bank } = this;
    const numbers = Array.from({ length: owner.endpoints }, (_, number) => number);
    this.addresses = numbers.flatMap((number) => [number, number | 0x80]);
    const named = (bits: number) => this.addresses.filter((address) => bits & endpointBit(address));
    for (const number of numbers) bank.add(ENDPTCTRL(number));
    bank
      .add(USBCMD)
      .add(USBSTS)
      .add(USBINTR)
      .add(ENDPTLISTADDR)
      .add(ENDPTSETUPSTAT)
      .add(ENDPTCOMPLETE)
      .add(DEVICEADDR, { write: ({ address, advance }) => advance || (this.address = address) })
      .add(ENDPTPRIME, { write: ({ bits }) => named(bits).forEach((address) => this.prime(address)) })
      .add(ENDPTFLUSH, { write: ({ bits }) => named(bits).forEach((address) => this.primed.delete(address)) })
      .add(ENDPTSTAT, {
        read: () => ({
          bits: [...this.primed].reduce((bits, [address, { isActive }]) => bits + +isActive * endpointBit(address), 0),
        }),
      })
      .add(DEVICE_PORT, {
        read: () => ({
          connected: Number(this.speed !== undefined),
          highSpeed: Number(this.speed === 'high'),
          suspended: Number(this.isSuspended),
        }),
        write: ({ resume }) => resume && this.isSuspended && this.cable?.resume(),
      });
  }

  get maxSpeed(): UsbSpeed {
    return this.owner.isFullSpeedOnly() ? 'full' : 'high';
  }

  whyDead(): string | undefined {
    return this.owner.whyClosed() ?? (this.bank.get(USBCMD).run ? undefined : 'its pull-up is off');
  }

  /** Back to the state at power-on. */
  clear(): void {
    this.bank.reset();
    this.primed.clear();
    this.update();
  }

  /** Call after a register write, and whenever `whyClosed` may have changed. */
  update(): void {
    this.updateInterrupt();
    const usb2 = this.whyDead() === undefined ? this : undefined;
    if (usb2 === this.usb2) return this.cable?.wake();
    this.usb2 = usb2;
    this.cable?.reconnect();
  }

  power(cable: UsbCable | undefined): void {
    this.cable = cable;
    this.hostPresent.set(cable !== undefined);
  }

  reset(speed: UsbSpeed): void {
    this.disconnect();
    this.speed = speed;
    this.raise({ reset: 1, portChange: 1 });
  }

  disconnect(): void {
    this.speed = undefined;
    this.address = 0;
    this.isSuspended = false;
    this.primed.clear();
  }

  suspend(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    this.raise(isSuspended ? { suspend: 1 } : { portChange: 1 });
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    const { bank, owner } = this;
    if (!this.hears(token) || token.endpoint !== 0) return 'silence';
    return this.guarded(() => {
      owner.dma.write(this.headOf(0) + Dqh.setup, packet);
      for (const address of [0, 0x80]) this.primed.delete(address);
      bank.set(ENDPTCTRL(0), { inStall: 0, outStall: 0 });
      bank.set(USBCMD, { setupTripwire: 0 });
      bank.set(ENDPTSETUPSTAT, { bits: 1 });
      this.raise({ transfer: 1 });
      return 'ack' as const;
    });
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    const answer = this.transact(token, token.endpoint | 0x80, (endpoint) => endpoint.in(length));
    const { address, advance } = this.bank.get(DEVICEADDR);
    if (advance && token.endpoint === 0 && typeof answer !== 'string') {
      this.address = address;
      this.bank.set(DEVICEADDR, { advance: 0 });
    }
    return answer;
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    return this.transact(token, token.endpoint, (endpoint) => endpoint.out(data));
  }

  private hears({ address, speed, endpoint }: Token): boolean {
    return speed === this.speed && address === this.address && endpoint < this.owner.endpoints;
  }

  private transact<T>(token: Token, address: number, run: (endpoint: PrimedEndpoint) => T): T | Refusal {
    if (!this.hears(token)) return 'silence';
    const control = this.bank.get(ENDPTCTRL(address));
    if (token.endpoint !== 0 && !control[`${sideOf(address)}Enable`]) return 'silence';
    if (control[`${sideOf(address)}Stall`]) return 'stall';
    const endpoint = this.primed.get(address);
    return endpoint ? this.guarded(() => run(endpoint)) : 'nak';
  }

  private headOf(address: number): number {
    return ((this.bank.get(ENDPTLISTADDR).address & -LIST_ALIGN) >>> 0) + dqhOffset(address);
  }

  private prime(address: number): void {
    if (this.primed.get(address)?.isActive) return;
    const onComplete = () => {
      this.bank.set(ENDPTCOMPLETE, { bits: (this.bank.get(ENDPTCOMPLETE).bits | endpointBit(address)) >>> 0 });
      this.raise({ transfer: 1 });
    };
    this.guarded(() => this.primed.set(address, new PrimedEndpoint(this.owner.dma, this.headOf(address), onComplete)));
  }

  private guarded<T>(access: () => T): T | 'silence' {
    try {
      return access();
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      this.raise({ systemError: 1 });
      return 'silence';
    }
  }

  private raise(causes: Partial<ReturnType<typeof USBSTS.decode>>): void {
    this.bank.set(USBSTS, causes);
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    const { bank } = this;
    this.interrupt.set((USBSTS.encode(bank.get(USBSTS)) & USBINTR.encode(bank.get(USBINTR))) !== 0);
  }
}
