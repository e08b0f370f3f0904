import type { FieldValues } from '@sdk/core';
import type { RegisterBank, VirtualTime } from '@sdk/sim';
import { UsbPort, type UsbPeripheral } from '@sdk/usb/model';
import { DEFAULT_SPEED_IDS } from '../registers/capability.js';
import { LinkState, PORT_CHANGES, PORTSC, type PortRegister } from '../registers/operational.js';

const TRAINING_NS = 1e6;
const RESET_NS = { usb2: 50e6, hot: 1e6, warm: 100e6 };

type PortValues = FieldValues<PortRegister['fields']>;
/** `attached` is a USB 2 port that waits for its reset; `disabled`, a SuperSpeed port that the driver shut. */
type State = 'empty' | 'training' | 'attached' | 'resetting' | 'enabled' | 'suspended' | 'resuming' | 'disabled';

const LINK_STATES: Readonly<Record<State, number>> = {
  empty: LinkState.rxDetect,
  training: LinkState.polling,
  attached: LinkState.polling,
  resetting: LinkState.polling,
  enabled: LinkState.u0,
  suspended: LinkState.u3,
  resuming: LinkState.resume,
  disabled: LinkState.disabled,
};

/** What a root port needs from its controller. */
export interface RootPortOwner {
  readonly time: VirtualTime;
  readonly bank: RegisterBank;
  /** A change bit has been set where none was. */
  onChange(port: RootPortModel): void;
  onWake(port: RootPortModel): void;
  isPhyAwake(link: UsbPort): boolean;
}

/** One PORTSC, and the link behind it. */
export class RootPortModel {
  readonly link: UsbPort;
  /** When the wire is next free. */
  busyUntil = 0;
  private readonly register: PortRegister;
  private state: State = 'empty';
  private cancelTimer: (() => void) | undefined;

  constructor(
    readonly number: number,
    private readonly superSpeed: boolean,
    private readonly owner: RootPortOwner,
  ) {
    const listener = {
      onConnection: () => this.onConnection(),
      onWake: () => owner.onWake(this),
      onResume: () => this.onResume(),
    };
    this.link = new UsbPort(superSpeed ? 'super' : 'high', listener);
    this.register = PORTSC(number - 1);
    owner.bank.add(this.register, { read: () => this.status(), write: (written) => this.write(written) });
  }

  /** What a transaction on this port reaches. */
  get peripheral(): UsbPeripheral | undefined {
    return this.state === 'enabled' && this.owner.isPhyAwake(this.link) ? this.link.peripheral : undefined;
  }

  get hasChanges(): boolean {
    return (this.register.encode(this.owner.bank.get(this.register)) & PORT_CHANGES) !== 0;
  }

  setPower(on: boolean): void {
    if (!on && this.state === 'disabled') this.enter('empty');
    this.owner.bank.set(this.register, { power: Number(on) });
    this.link.powered.set(on && this.state !== 'disabled');
  }

  private get isConnected(): boolean {
    return this.state !== 'empty' && this.state !== 'training' && this.state !== 'disabled';
  }

  private get isEnabled(): boolean {
    return this.state === 'enabled' || this.isAsleep;
  }

  private get isAsleep(): boolean {
    return this.state === 'suspended' || this.state === 'resuming';
  }

  private status(): Partial<PortValues> {
    const { speed, powered } = this.link;
    // High speed is only agreed on during the reset.
    const shown = speed === 'high' && !this.isEnabled ? 'full' : speed;
    return {
      connected: Number(this.isConnected),
      enabled: Number(this.isEnabled),
      reset: Number(this.state === 'resetting'),
      linkState: powered.value ? LINK_STATES[this.state] : LinkState.disabled,
      speed: shown && this.isConnected ? DEFAULT_SPEED_IDS[shown] : 0,
    };
  }

  private write({ enabled, reset, warmReset, power, writeLinkState, linkState }: PortValues): void {
    if (enabled && this.isEnabled) this.enter(this.superSpeed ? 'disabled' : 'attached');
    else if (this.isConnected && warmReset && this.superSpeed) this.reset(RESET_NS.warm, { warmResetChange: 1 });
    else if (this.isConnected && reset) this.reset(this.superSpeed ? RESET_NS.hot : RESET_NS.usb2);
    else if (writeLinkState) this.requestLinkState(linkState);
    this.setPower(power === 1);
  }

  private requestLinkState(wanted: number): void {
    if (wanted === LinkState.u3 && this.state === 'enabled') {
      this.enter('suspended');
      this.link.peripheral?.suspend?.(true);
    } else if (wanted === LinkState.u0 && this.isAsleep) {
      this.enter('enabled');
      this.link.peripheral?.suspend?.(false);
      this.flag({ linkChange: 1 });
    } else if (wanted === LinkState.resume && this.state === 'suspended' && !this.superSpeed) this.enter('resuming');
    else if (wanted === LinkState.rxDetect && this.state === 'disabled') this.enter('empty');
  }

  /** Remote wakeup. The driver ends it, by asking for U0. */
  private onResume(): void {
    if (this.state !== 'suspended') return;
    this.enter('resuming');
    this.flag({ linkChange: 1 });
  }

  private reset(ns: number, changes: Partial<PortValues> = {}): void {
    this.enter('resetting');
    this.enableAfter(ns, { resetChange: 1, ...changes });
  }

  private onConnection(): void {
    if (this.state === 'disabled') return;
    const wasConnected = this.isConnected;
    this.enter(this.link.peripheral ? (this.superSpeed ? 'training' : 'attached') : 'empty');
    if (this.state === 'training') this.enableAfter(TRAINING_NS, { connectChange: 1 });
    if (wasConnected || this.isConnected) this.flag({ connectChange: 1 });
  }

  private enableAfter(ns: number, changes: Partial<PortValues>): void {
    this.cancelTimer = this.owner.time.after(ns, () => {
      const { peripheral, speed } = this.link;
      const isHeard = this.owner.isPhyAwake(this.link);
      if (speed && isHeard) peripheral?.reset(speed);
      this.enter(isHeard ? 'enabled' : 'attached');
      this.flag(changes);
    });
  }

  private enter(state: State): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.state = state;
    this.owner.onWake(this);
  }

  private flag(changes: Partial<PortValues>): void {
    const hadChanges = this.hasChanges;
    this.owner.bank.set(this.register, changes);
    if (!hadChanges) this.owner.onChange(this);
  }
}
