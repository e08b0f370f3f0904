import type { UsbSpeed } from '@sdk/usb';
import type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from '@sdk/usb/model';
import { BusEvent, Power, Rx, RX_SEND_STALL, Tx } from '../registers.js';
import type { CoreState } from './core-state.js';
import { DeviceControl } from './device-control.js';

const IDLE_BEFORE_SUSPEND_NS = 3e6;
const NO_BYTES = new Uint8Array(0);

/** The core as a host sees it. */
export class DeviceSide implements UsbPluggable, UsbPeripheral {
  readonly superSpeed = undefined;
  readonly control: DeviceControl;
  cable: UsbCable | undefined;
  private isPulledUp = false;
  private speed: UsbSpeed | undefined;
  private cancelSuspend: (() => void) | undefined;

  constructor(private readonly core: CoreState) {
    this.control = new DeviceControl(core);
  }

  get usb2(): UsbPeripheral | undefined {
    return this.isPulledUp ? this : undefined;
  }

  get maxSpeed(): UsbSpeed {
    return this.core.power & Power.highSpeedEnable ? 'high' : 'full';
  }

  pullUp(isOn: boolean): void {
    if (isOn === this.isPulledUp) return;
    this.isPulledUp = isOn;
    this.cable?.reconnect();
  }

  power(cable: UsbCable | undefined): void {
    if (cable && this.cable) throw new RangeError('one USB device cannot be plugged into two ports');
    this.cable = cable;
  }

  reset(speed: UsbSpeed): void {
    const { core } = this;
    this.wakeUp();
    this.speed = speed;
    this.control.reset();
    core.address = 0;
    core.clearEndpoints();
    core.setPower(Power.highSpeed, speed === 'high');
    // It replaces any bus event that the driver has not read yet.
    core.pending.bus &= ~(BusEvent.suspend | BusEvent.resume);
    core.raiseBus(BusEvent.reset);
  }

  disconnect(): void {
    if (!this.speed) return;
    this.speed = undefined;
    this.wakeUp();
    this.core.pending.bus &= ~BusEvent.reset;
    if (this.core.silicon.peripheralOnly) this.suspend(true);
    else this.core.raiseBus(BusEvent.disconnect);
  }

  suspend(isSuspended: boolean): void {
    const { core } = this;
    if (!isSuspended) {
      if (this.wakeUp()) core.raiseBus(BusEvent.resume);
      return;
    }
    this.cancelSuspend ??= core.time.after(IDLE_BEFORE_SUSPEND_NS, () => {
      core.setPower(Power.suspend, true);
      core.raiseBus(BusEvent.suspend);
    });
  }

  /** The driver has set RESUME. */
  signalResume(): void {
    if (this.core.power & Power.suspend && this.wakeUp()) this.cable?.resume();
  }

  setup(token: Token, packet: Uint8Array): 'ack' | 'silence' {
    if (!this.isFor(token) || token.endpoint !== 0 || packet.length !== 8) return 'silence';
    this.control.setup(packet);
    return 'ack';
  }

  in(token: Token, length: number): Uint8Array | Refusal | 'babble' {
    if (!this.isFor(token)) return 'silence';
    const packet = token.endpoint === 0 ? this.control.in() : this.send(token.endpoint);
    return typeof packet !== 'string' && packet.length > Math.min(length, token.maxPacket) ? 'babble' : packet;
  }

  out(token: Token, data: Uint8Array): number | Refusal {
    if (!this.isFor(token)) return 'silence';
    const packet = data.length > token.maxPacket ? data.subarray(0, token.maxPacket) : data;
    return token.endpoint === 0 ? this.control.out(packet) : this.receive(token.endpoint, packet);
  }

  private send(number: number): Uint8Array | Refusal {
    const endpoint = this.core.endpoints[number];
    if (!endpoint?.isUsable(endpoint.tx) || endpoint.tx.maxPacket === 0) return 'silence';
    const { tx } = endpoint;
    const isIsochronous = (tx.bits & Tx.isochronous) !== 0;
    if (tx.bits & Tx.sendStall && !isIsochronous) {
      tx.bits |= Tx.stalled;
      this.core.raiseTx(number);
      return 'stall';
    }
    if (tx.fifo.count === 0) {
      tx.bits |= Tx.error;
      return isIsochronous ? NO_BYTES : 'nak';
    }
    const packet = tx.fifo.peek();
    tx.fifo.shift();
    this.core.raiseTx(number);
    return packet;
  }

  private receive(number: number, packet: Uint8Array): number | Refusal {
    const endpoint = this.core.endpoints[number];
    if (!endpoint?.isUsable(endpoint.rx) || endpoint.rx.maxPacket === 0) return 'silence';
    const { rx } = endpoint;
    const isIsochronous = (rx.bits & Rx.isochronous) !== 0;
    if (packet.length > Math.min(rx.maxPacket, rx.fifo.size)) return 'silence';
    if (rx.bits & RX_SEND_STALL && !isIsochronous) {
      rx.bits |= Rx.stalled;
      this.core.raiseRx(number);
      return 'stall';
    }
    if (rx.fifo.isFull) {
      if (!isIsochronous) return 'nak';
      rx.bits |= Rx.error;
      return packet.length;
    }
    rx.fifo.push(packet);
    this.core.raiseRx(number);
    return packet.length;
  }

  private isFor({ address, speed }: Token): boolean {
    return address === this.core.address && speed === this.speed;
  }

  /** Returns whether it had been suspended. */
  private wakeUp(): boolean {
    const wasSuspended = (this.core.power & Power.suspend) !== 0;
    this.cancelSuspend?.();
    this.cancelSuspend = undefined;
    this.core.setPower(Power.suspend, false);
    return wasSuspended;
  }
}
