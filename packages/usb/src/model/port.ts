import { Net, type Signal } from '@sdk/sim';
import { slowerOf, type UsbSpeed } from '../protocol/speed.js';
import type { UsbPeripheral } from './peripheral.js';

/** The events that a port reports to its controller or hub. */
export interface UsbPortListener {
  /** `peripheral` has come or gone. */
  onConnection(): void;
  /** Something behind this port may have stopped answering NAK. */
  onWake(): void;
  /** The device signals remote wakeup. */
  onResume?(): void;
}

/** The host's end of one link, USB 2 or SuperSpeed. The model of a host controller or of a hub owns it. */
export class UsbPort {
  /** Its owner sets this. A port that is off sees no device, and a SuperSpeed device does not see it. */
  readonly powered: Signal = new Net('port power', false);
  private connected: UsbPeripheral | undefined;

  constructor(
    readonly maxSpeed: UsbSpeed,
    private readonly listener: UsbPortListener,
    /** `high` for a port that leaves slower devices to a companion controller. */
    readonly minSpeed: UsbSpeed = 'low',
  ) {}

  get peripheral(): UsbPeripheral | undefined {
    return this.connected;
  }

  /** The best speed that both ends have. */
  get speed(): UsbSpeed | undefined {
    return this.connected && slowerOf(this.maxSpeed, this.connected.maxSpeed);
  }

  /** @internal */
  wake(): void {
    this.listener.onWake();
  }

  /** @internal */
  resume(): void {
    this.listener.onResume?.();
  }

  /** @internal */
  connect(peripheral: UsbPeripheral | undefined): void {
    if (peripheral === this.connected) return;
    this.connected?.disconnect();
    this.connected = peripheral;
    this.listener.onConnection();
  }
}
