import { DmaFault, RegisterBank, type DmaPort, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbCable, UsbPeripheral } from '@sdk/usb/model';
import { CLOCK_GATING, Completion, FRONT_END, LinkState, MICROFRAME, PORT_POWER } from '../../registers/xudc.js';
import { PortSelect, PortSpeed, TrbType, XUDC_CONTROL, XUDC_PORT, XUDC_STATUS } from '../../registers/xudc.js';
import { Endpoints } from './endpoints.js';
import { EventRing } from './event-ring.js';

const MICROFRAME_NS = 125_000;

/** What the chip gives the core. */
export interface Surroundings {
  readonly time: VirtualTime;
  readonly dma: DmaPort;
  readonly interrupt: Signal;
  readonly isBusMaster: () => boolean;
  /** The cable that it is connected over. */
  readonly cable: () => UsbCable | undefined;
  /** `whyNoPullUp` may have changed. */
  readonly onChange: () => void;
}

/** The device controller's own registers, and what a host sees of it over USB 2. */
export class XudcCore implements UsbPeripheral {
  readonly bank = new RegisterBank();
  readonly maxSpeed = 'high';
  /** Why its last DMA failed. It moves nothing more until it is enabled anew. */
  fault: string | undefined;
  private readonly events: EventRing;
  private readonly endpoints: Endpoints;
  private speed: UsbSpeed | undefined;

  constructor(private readonly chip: Surroundings) {
    const { bank } = this;
    const attempt = (action: () => void) => {
      this.attempt(action);
      chip.cable()?.wake();
    };
    this.events = new EventRing(bank, chip.dma, () => attempt(() => this.events.flush()));
    this.endpoints = new Endpoints(bank, chip.dma, this.events, attempt);
    bank.add(XUDC_CONTROL, {
      write: ({ run, enable }, before) => {
        if (before.run && !run) bank.set(XUDC_STATUS, { runChange: 1 });
        if (enable && !before.enable) this.fault = undefined;
        this.driveInterrupt();
        chip.onChange();
      },
    });
    bank.add(XUDC_STATUS, { write: () => this.driveInterrupt() });
    bank.add(XUDC_PORT, { write: ({ setLink, link }) => setLink && this.directLink(link) });
    bank.add(MICROFRAME, {
      read: () => ({ index: this.speed ? Math.floor(chip.time.now / MICROFRAME_NS) % 2 ** 14 : 0 }),
    });
    bank.add(CLOCK_GATING, { write: chip.onChange }).add(FRONT_END).add(PORT_POWER);
  }

  get address(): number {
    return this.endpoints.address;
  }

  get whyNoPullUp(): string | undefined {
    const { bank } = this;
    if (bank.get(CLOCK_GATING).pllPowerDown) return "the device controller's PLL is powered down";
    if (bank.get(XUDC_PORT).link === LinkState.disabled) return 'the device controller is not started';
    return bank.get(XUDC_CONTROL).enable ? undefined : 'the device controller has no gadget';
  }

  loseState(): void {
    this.bank.reset();
    this.events.reset();
    this.endpoints.reset();
    this.speed = this.fault = undefined;
    this.driveInterrupt();
  }

  /** The pull-up has reached a host, or no longer does. */
  setConnected(isConnected: boolean): void {
    if (this.bank.get(XUDC_PORT).connected === Number(isConnected)) return;
    this.restart(undefined);
    const [link, speed] = isConnected ? [LinkState.active, PortSpeed.full] : [LinkState.detecting, 0];
    this.changePort({ connected: Number(isConnected), enabled: 0, link, speed, connectChange: 1 });
  }

  reset(speed: UsbSpeed): void {
    this.restart(speed);
    const code = speed === 'high' ? PortSpeed.high : PortSpeed.full;
    this.changePort({ enabled: 1, link: LinkState.active, speed: code, resetChange: 1 });
  }

  disconnect(): void {
    this.speed = undefined;
  }

  suspend(isSuspended: boolean): void {
    const link = isSuspended ? LinkState.suspended : LinkState.active;
    if (this.speed && link !== this.bank.get(XUDC_PORT).link) this.changePort({ link, linkChange: 1 });
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    if (token.endpoint !== 0 || packet.length !== 8) return 'silence';
    return this.answer(token, () => this.endpoints.setup(packet));
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    return this.answer(token, () => this.endpoints.in(token, length));
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    return this.answer(token, () => this.endpoints.out(token, data));
  }

  private answer<T>({ address, speed }: Token, transaction: () => T): T | 'silence' {
    return (address === this.address && speed === this.speed ? this.attempt(transaction) : undefined) ?? 'silence';
  }

  /** Runs what takes DMA. Undefined if that is off, or fails. */
  private attempt<T>(action: () => T): T | undefined {
    if (this.fault !== undefined || !this.chip.isBusMaster()) return undefined;
    try {
      return action();
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      this.fault = error.message;
      return undefined;
    } finally {
      this.driveInterrupt();
    }
  }

  private restart(speed: UsbSpeed | undefined): void {
    const { bank } = this;
    this.speed = speed;
    this.endpoints.reset();
    if (bank.get(XUDC_CONTROL).run) bank.set(XUDC_STATUS, { runChange: 1 });
    bank.set(XUDC_CONTROL, { run: 0, address: 0 });
  }

  private directLink(wanted: number): void {
    const { bank, chip } = this;
    // The SuperSpeed port is not modelled.
    if (bank.get(FRONT_END).port === PortSelect.superSpeed) return;
    const { link } = bank.get(XUDC_PORT);
    if (link === LinkState.disabled && wanted === LinkState.detecting) {
      bank.set(XUDC_PORT, { link: wanted });
      chip.onChange();
    } else if (link === LinkState.suspended && wanted === LinkState.active) {
      bank.set(XUDC_PORT, { link: wanted });
      chip.cable()?.resume();
    }
  }

  private changePort(values: Partial<Record<keyof typeof XUDC_PORT.fields, number>>): void {
    this.bank.set(XUDC_PORT, values);
    if (!this.bank.get(XUDC_CONTROL).linkEvents) return;
    this.attempt(() => this.events.post({ type: TrbType.portEvent, code: Completion.success }));
  }

  private driveInterrupt(): void {
    const { bank } = this;
    this.chip.interrupt.set(bank.get(XUDC_CONTROL).interrupts === 1 && bank.get(XUDC_STATUS).pending === 1);
  }
}
