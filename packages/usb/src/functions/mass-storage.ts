import { NO_BYTES } from '../protocol/bytes.js';
import type { InterfaceDescriptor } from '../protocol/descriptors.js';
import type { SetupPacket } from '../protocol/requests.js';
import type { UsbSpeed } from '../protocol/speed.js';
import { BULK_ONLY_SCSI, COMMAND_SIZE, CommandStatus, StorageRequest } from '../protocol/storage.js';
import { decodeCommand, encodeStatus, type CommandWrapper } from '../protocol/storage.js';
import { SparseStore, type BlockStore } from './block-store.js';
import { bulkEndpoint, type FunctionEndpoint, type UsbFunction } from './function.js';
import { ScsiDisk } from './scsi-disk.js';

const TO_HOST = 0x81;
const FROM_HOST = 0x02;

type Pipes = Readonly<Record<'in' | 'out', FunctionEndpoint>>;

/** The size and backing store of a mass-storage function. */
export interface MassStorageOptions {
  /** In bytes: 64 MiB unless given. Memory is taken only for what is written. */
  readonly size?: number;
  /** Holds the data, and decides the size. */
  readonly store?: BlockStore;
  /** 512 unless given. */
  readonly blockSize?: number;
  readonly readOnly?: boolean;
}

/** A disk: SCSI over the bulk-only transport. */
export class MassStorageFunction implements UsbFunction {
  readonly store: BlockStore;
  private readonly disk: ScsiDisk;
  private pipes: Pipes | undefined;

  constructor(options: MassStorageOptions = {}) {
    const { size = 64 << 20, store = new SparseStore(size), blockSize = 512, readOnly = false } = options;
    this.store = store;
    this.disk = new ScsiDisk({ store, blockSize, readOnly, model: 'Simulated disk' });
  }

  interfaces(speed: UsbSpeed): InterfaceDescriptor[] {
    const endpoints = [TO_HOST, FROM_HOST].map((address) => bulkEndpoint(address, speed));
    return [{ number: 0, alternate: 0, ...BULK_ONLY_SCSI, endpoints, extra: [] }];
  }

  start(endpoint: (address: number) => FunctionEndpoint): void {
    this.pipes = { in: endpoint(TO_HOST), out: endpoint(FROM_HOST) };
    this.awaitCommand(this.pipes);
  }

  stop(): void {
    this.pipes = undefined;
  }

  control({ type, recipient, request }: SetupPacket): Uint8Array | 'stall' {
    const { pipes } = this;
    if (!pipes || type !== 'class' || recipient !== 'interface') return 'stall';
    if (request === StorageRequest.getMaxLun) return Uint8Array.of(0);
    if (request !== StorageRequest.reset) return 'stall';
    pipes.in.flush();
    pipes.out.flush();
    this.awaitCommand(pipes);
    return NO_BYTES;
  }

  private awaitCommand(pipes: Pipes): void {
    pipes.out.receive(COMMAND_SIZE, (bytes) => {
      const wrapper = decodeCommand(bytes);
      if (wrapper) return this.execute(pipes, wrapper);
      pipes.in.halt({ wedge: true });
      pipes.out.halt({ wedge: true });
    });
  }

  private execute(pipes: Pipes, { tag, length, direction, lun, command }: CommandWrapper): void {
    const finish = (status: number, moved = 0) => {
      // A stall is how the host learns that the rest of what it expected is not coming.
      if (moved < length) pipes[direction].halt();
      pipes.in.send(encodeStatus({ tag, residue: length - moved, status }), () => this.awaitCommand(pipes));
    };
    const action = this.disk.execute(lun, command);
    if (action.kind === 'fail') return finish(CommandStatus.failed);

    const needed = action.kind === 'send' ? action.data.length : action.length;
    if (needed === 0) return finish(CommandStatus.passed);
    if (needed > length || (action.kind === 'send') !== (direction === 'in')) return finish(CommandStatus.phaseError);
    if (action.kind === 'send') return pipes.in.send(action.data, () => finish(CommandStatus.passed, needed));
    pipes.out.receive(needed, (data) => {
      if (data.length !== needed) return finish(CommandStatus.phaseError, Math.min(data.length, length));
      action.accept(data);
      finish(CommandStatus.passed, needed);
    });
  }
}
