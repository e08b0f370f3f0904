import type { VirtualTime } from '@sdk/sim';
import { PortChange, USB2_PORT_STATUS, USB3_PORT_STATUS } from '../protocol/hub.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import type { UsbPeripheral } from './peripheral.js';
import { UsbPort } from './port.js';

const RESET_NS = 10e6;
const LinkState = { u0: 0, u3: 3, disabled: 4, rxDetect: 5, hotReset: 9 } as const;

/** What a downstream port needs from its hub. */
export interface HubPortOwner {
  time(): VirtualTime | undefined;
  onChange(): void;
  onWake(): void;
}

/** One downstream port of one half of a hub. */
export class HubPortModel {
  readonly link: UsbPort;
  /** wPortChange. */
  changes = 0;
  /** Set while the port is enabled. */
  private speed: UsbSpeed | undefined;
  private isSuspended = false;
  private cancelReset: (() => void) | undefined;

  constructor(
    maxSpeed: UsbSpeed,
    private readonly owner: HubPortOwner,
  ) {
    this.link = new UsbPort(maxSpeed, {
      onConnection: () => this.onConnection(),
      onWake: () => owner.onWake(),
      onResume: () => this.resume(true),
    });
  }

  /** What the hub repeats traffic to. */
  get reachable(): UsbPeripheral | undefined {
    return this.speed && !this.isSuspended ? this.link.peripheral : undefined;
  }

  get isSlow(): boolean {
    return this.speed === 'low' || this.speed === 'full';
  }

  get status(): number {
    const { link, speed } = this;
    const common = {
      connected: Number(link.peripheral !== undefined),
      enabled: Number(speed !== undefined),
      resetting: Number(this.cancelReset !== undefined),
      powered: Number(link.powered.value),
    };
    if (!isSuperSpeed(link.maxSpeed)) {
      const speeds = { lowSpeed: Number(link.speed === 'low'), highSpeed: Number(speed === 'high') };
      return USB2_PORT_STATUS.encode({ ...common, ...speeds, suspended: Number(this.isSuspended) });
    }
    const idle = common.powered ? LinkState.rxDetect : LinkState.disabled;
    const active = this.isSuspended ? LinkState.u3 : LinkState.u0;
    return USB3_PORT_STATUS.encode({
      ...common,
      linkState: speed ? active : common.resetting ? LinkState.hotReset : idle,
    });
  }

  /** `hubSpeed` bounds the speed, since a hub on a full-speed link offers no more. */
  reset(hubSpeed: UsbSpeed, changes: number): void {
    if (!this.link.peripheral) return;
    this.disable();
    this.cancelReset = this.owner.time()?.after(RESET_NS, () => {
      this.cancelReset = undefined;
      this.enable(this.link.speed === 'high' ? hubSpeed : this.link.speed);
      this.flag(changes);
    });
  }

  suspend(): void {
    if (!this.speed || this.isSuspended) return;
    this.isSuspended = true;
    this.link.peripheral?.suspend?.(true);
  }

  resume(isRemoteWakeup = false): void {
    if (!this.isSuspended) return;
    this.isSuspended = false;
    this.link.peripheral?.suspend?.(false);
    this.owner.onWake();
    // A SuperSpeed device tells the host of its own wakeup, so the hub does not.
    if (!isSuperSpeed(this.link.maxSpeed)) this.flag(PortChange.suspend);
    else if (!isRemoteWakeup) this.flag(PortChange.linkState);
  }

  /** Returns whether a SuperSpeed port can be asked for that state. */
  requestLinkState(state: number): boolean {
    if (state === LinkState.u3) this.suspend();
    else if (state === LinkState.u0) this.resume();
    else return false;
    return true;
  }

  disable(): void {
    this.isSuspended = false;
    this.cancelReset?.();
    this.speed = this.cancelReset = undefined;
    this.owner.onWake();
  }

  private enable(speed: UsbSpeed | undefined): void {
    this.speed = speed;
    if (speed) this.link.peripheral?.reset(speed);
  }

  private onConnection(): void {
    this.disable();
    // A SuperSpeed link trains by itself, where a USB 2 port waits for a reset.
    if (isSuperSpeed(this.link.maxSpeed)) this.enable(this.link.speed);
    this.flag(PortChange.connection);
  }

  private flag(changes: number): void {
    this.changes |= changes;
    this.owner.onChange();
  }
}
