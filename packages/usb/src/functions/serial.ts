import { le16, le32, NO_BYTES, viewOf } from '../protocol/bytes.js';
import { descriptor, type InterfaceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import { bulkEndpoint, type FunctionEndpoint, type UsbFunction } from './function.js';

const [TO_HOST, FROM_HOST, NOTIFICATIONS] = [0x81, 0x02, 0x83];
const CLASS_INTERFACE = 0x24;
const AcmRequest = { setLineCoding: 0x20, getLineCoding: 0x21, setControlLines: 0x22 };
const LINE_CODING_SIZE = 7;
/** While this much waits for the host to read it, nothing more is taken from the host. */
const LONGEST_BACKLOG = 64 << 10;

/** Where a serial function's incoming data goes. */
export interface SerialOptions {
  /** Gets what the host sends. It runs in the interrupt handler, and may write. */
  readonly onData?: (data: Uint8Array) => void;
}

interface Line {
  readonly toHost: FunctionEndpoint;
  readonly fromHost: FunctionEndpoint;
  readonly maxPacket: number;
  backlog: number;
  isReading: boolean;
}

/** A serial port of the CDC ACM class: /dev/ttyACM0 on Linux. */
export class SerialFunction implements UsbFunction {
  /** Whether a program on the host has the port open (DTR). */
  isOpen = false;
  private lineCoding = Uint8Array.of(...le32(115_200), 0, 0, 8);
  private line: Line | undefined;

  constructor(private readonly options: SerialOptions = {}) {}

  /** As the host last set it. It has no effect on the speed of the data. */
  get baudRate(): number {
    return viewOf(this.lineCoding).getUint32(0, true);
  }

  /** Queues a copy of `data` for the host. False, with nothing queued, while no host has configured the port. */
  write(data: Uint8Array | string): boolean {
    const { line } = this;
    const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : new Uint8Array(data);
    if (!line || bytes.length === 0) return line !== undefined;
    line.backlog += bytes.length;
    line.toHost.send(bytes, () => {
      line.backlog -= bytes.length;
      // The host's read ends only at a short packet.
      if (line.backlog === 0 && bytes.length % line.maxPacket === 0) line.toHost.send(NO_BYTES);
      this.read(line);
    });
    return true;
  }

  interfaces(speed: UsbSpeed, first = 0): InterfaceDescriptor[] {
    const interval = speed === 'full' ? 32 : 9;
    const header = descriptor(CLASS_INTERFACE, 0, ...le16(0x0110));
    const callManagement = descriptor(CLASS_INTERFACE, 1, 0, first + 1);
    const hasLineRequests = descriptor(CLASS_INTERFACE, 2, 0x02);
    const union = descriptor(CLASS_INTERFACE, 6, first, first + 1);
    return [
      {
        ...{ number: 0, alternate: 0, classCode: 0x02, subclass: 0x02, protocol: 0 },
        endpoints: [{ address: NOTIFICATIONS, type: 'interrupt', maxPacket: 16, interval, maxBurst: 0 }],
        extra: [header, callManagement, hasLineRequests, union],
      },
      {
        ...{ number: 1, alternate: 0, classCode: 0x0a, subclass: 0, protocol: 0 },
        endpoints: [bulkEndpoint(TO_HOST, speed), bulkEndpoint(FROM_HOST, speed)],
        extra: [],
      },
    ];
  }

  start(endpoint: (address: number) => FunctionEndpoint, speed: UsbSpeed): void {
    const { maxPacket } = bulkEndpoint(TO_HOST, speed);
    this.line = { toHost: endpoint(TO_HOST), fromHost: endpoint(FROM_HOST), maxPacket, backlog: 0, isReading: false };
    this.read(this.line);
  }

  stop(): void {
    this.line = undefined;
    this.isOpen = false;
  }

  control({ type, recipient, request, value }: SetupPacket, data: Uint8Array): Uint8Array | 'stall' {
    if (type !== 'class' || recipient !== 'interface') return 'stall';
    if (request === AcmRequest.getLineCoding) return this.lineCoding;
    if (request === AcmRequest.setControlLines) this.isOpen = (value & 1) === 1;
    else if (request === AcmRequest.setLineCoding && data.length === LINE_CODING_SIZE) this.lineCoding = data.slice();
    else return 'stall';
    return NO_BYTES;
  }

  private read(line: Line): void {
    if (line !== this.line || line.isReading || line.backlog >= LONGEST_BACKLOG) return;
    line.isReading = true;
    line.fromHost.receive(line.maxPacket, (data) => {
      line.isReading = false;
      if (data.length > 0) this.options.onData?.(data);
      this.read(line);
    });
  }
}
