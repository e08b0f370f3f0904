import { readWords, writeWords, type AccessWidth, type IoWindow } from '@sdk/core';
import { Net, type Signal, type VirtualTime } from '@sdk/sim';
import type { UsbPluggable, UsbPort } from '@sdk/usb/model';
import { mistakeIn, MUSB_REGISTER_MAP, placesOf, type MusbRegisterPlace } from '../register-map.js';
import * as R from '../registers.js';
import { CoreState } from './core-state.js';
import { DeviceSide } from './device-side.js';
import type { Endpoint } from './endpoint.js';
import { HostSide } from './host-side.js';
import type { MusbSilicon } from './silicon.js';

const { TARGETS, Power } = R;
const POWER_WRITABLE = {
  host: R.POWER.masks.rw,
  device: R.POWER.masks.rw & ~(Power.reset | Power.suspend),
};

/** How a MUSB core is built and wired. */
export interface MusbModelOptions {
  readonly silicon: MusbSilicon;
  readonly time: VirtualTime;
  readonly interrupt: Signal;
  /** True while the transceiver works. Without it, the core neither shows itself to a host nor sees a device. */
  readonly transceiverReady?: Signal;
  /** True while the ID pin is grounded, as by an A plug. It floats unless given. */
  readonly idGrounded?: Signal;
}

interface Slot {
  readonly width: AccessWidth;
  readonly read: () => number;
  readonly write: ((value: number) => void) | undefined;
}

/** The Mentor Graphics dual-role core, without its DMA engine. Map it on a block, behind that block's clock. */
export class MusbModel implements IoWindow {
  /** For `addUsbConnector`. Its `powered` is the core's VBUS output. */
  readonly port: UsbPort;
  /** For `addUsbPlug`, or to plug into a host. */
  readonly plug: UsbPluggable;

  private readonly core: CoreState;
  private readonly host: HostSide;
  private readonly device: DeviceSide;
  private readonly ready: Signal;
  private readonly idGrounded: Signal;
  /** By the chip's own offsets. */
  private readonly slots = new Array<Slot | undefined>(TARGETS.end).fill(undefined);
  private readonly places: ReadonlyMap<number, MusbRegisterPlace>;
  private readonly fifo: MusbRegisterPlace;
  private index = 0;
  private hasSession = false;
  private isHost = false;

  constructor({ silicon, time, interrupt, transceiverReady, idGrounded }: MusbModelOptions) {
    const { registerMap = MUSB_REGISTER_MAP } = silicon;
    const mistake = silicon.registerMap && mistakeIn(registerMap, silicon.endpoints);
    if (mistake) throw new RangeError(mistake);
    this.places = placesOf(registerMap);
    this.fifo = registerMap.FIFO;
    this.core = new CoreState(silicon, time, interrupt);
    this.host = new HostSide(this.core);
    this.plug = this.device = new DeviceSide(this.core);
    this.port = this.host.port;
    this.ready = transceiverReady ?? new Net('transceiver', true);
    this.idGrounded = (silicon.peripheralOnly ? undefined : idGrounded) ?? new Net('ID', false);
    for (const input of [this.ready, this.idGrounded]) input.onChange(() => this.updateRole());
    this.addCommonRegisters();
    this.addEndpointRegisters();
    if (!silicon.fixedFifos) this.addFifoSizing();
    if (!silicon.peripheralOnly) this.addHostRegisters();
    this.updateRole();
  }

  read(offset: number, width: AccessWidth): number {
    const endpoint = this.endpointAt(offset);
    if (endpoint) {
      const bytes = new Uint8Array(width / 8);
      endpoint.rx.fifo.read(bytes);
      return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
    }
    const slot = this.slots[offset];
    if (slot && slot.width >= width) return slot.read() & (width === 8 ? 0xff : 0xffff);
    if (width === 8) return (this.slots[offset - 1]?.width ?? 0) >= 16 ? this.read(offset - 1, 16) >> 8 : 0;
    const half = width === 32 ? 16 : 8;
    return (this.read(offset, half) | (this.read(offset + half / 8, half) << half)) >>> 0;
  }

  /** A register of more than one byte has to be written whole. */
  write(offset: number, width: AccessWidth, value: number): void {
    const endpoint = this.endpointAt(offset);
    if (endpoint) {
      const word = Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);
      return endpoint.tx.fifo.write(word.subarray(0, width / 8));
    }
    const slot = this.slots[offset];
    if (slot?.width === width) return slot.write?.(value & (width === 8 ? 0xff : 0xffff));
    if (width === 8) return;
    const half = width === 32 ? 16 : 8;
    this.write(offset, half, value);
    this.write(offset + half / 8, half, value >>> half);
  }

  readWords(offset: number, into: Uint8Array): void {
    const endpoint = this.endpointAt(offset);
    if (endpoint) endpoint.rx.fifo.read(into);
    else readWords(this.wordByWord, offset, into);
  }

  writeWords(offset: number, bytes: Uint8Array): void {
    const endpoint = this.endpointAt(offset);
    if (endpoint) endpoint.tx.fifo.write(bytes);
    else writeWords(this.wordByWord, offset, bytes);
  }

  private get wordByWord(): IoWindow {
    return { read: this.read.bind(this), write: this.write.bind(this) };
  }

  private endpointAt(offset: number): Endpoint | undefined {
    const { endpoints } = this.core;
    const { offset: first, stride = 0 } = this.fifo;
    if (offset < first || offset >= first + stride * endpoints.length) return undefined;
    return endpoints[Math.floor((offset - first) / stride)];
  }

  private placeOf(standard: MusbRegisterPlace): MusbRegisterPlace {
    return this.places.get(standard.offset) ?? standard;
  }

  private add(standard: MusbRegisterPlace, read: Slot['read'], write?: Slot['write']): void {
    const { offset, width } = this.placeOf(standard);
    const asDevice = this.slots[offset];
    // A map may put TXFUNCADDR over FADDR, and the role then chooses.
    this.slots[offset] = asDevice
      ? {
          width,
          read: () => (this.isHost ? read() : asDevice.read()),
          write: (value) => (this.isHost ? write : asDevice.write)?.(value),
        }
      : { width, read, write };
  }

  /** Adds a register of the endpoint that INDEX selects. One that the chip lacks reads as zero. */
  private addIndexed(
    register: MusbRegisterPlace,
    read: (endpoint: Endpoint) => number,
    write?: (endpoint: Endpoint, value: number) => void,
  ): void {
    const { endpoints } = this.core;
    this.add(
      register,
      () => {
        const endpoint = endpoints[this.index];
        return endpoint ? read(endpoint) : 0;
      },
      (value) => {
        const endpoint = endpoints[this.index];
        if (endpoint) write?.(endpoint, value);
      },
    );
  }

  private addCommonRegisters(): void {
    const { core } = this;
    const noise = core.silicon.undefinedEvents ?? 0;
    this.add(
      R.FADDR,
      () => core.address,
      (value) => (core.address = value & 0x7f),
    );
    this.add(
      R.POWER,
      () => core.power,
      (value) => this.writePower(value),
    );
    this.add(
      R.INDEX,
      () => this.index,
      (value) => (this.index = value & 0xf),
    );
    const clearing = (kind: 'bus' | 'tx' | 'rx') =>
      core.silicon.clearsByWriting ? (events: number) => core.clear(kind, events) : undefined;
    this.add(R.INTRUSB, () => core.take('bus') | noise, clearing('bus'));
    this.add(R.INTRTX, () => core.take('tx'), clearing('tx'));
    this.add(R.INTRRX, () => core.take('rx'), clearing('rx'));
    for (const [kind, register] of [
      ['bus', R.INTRUSBE],
      ['tx', R.INTRTXE],
      ['rx', R.INTRRXE],
    ] as const) {
      const write = (value: number) => {
        core.enabled[kind] = value;
        core.updateInterrupt();
      };
      this.add(register, () => core.enabled[kind], write);
    }
  }

  private addEndpointRegisters(): void {
    const { host, device } = this;
    const control = () => (this.isHost ? host.control : device.control);
    this.addIndexed(
      R.TXMAXP,
      ({ tx }) => tx.maxPacket,
      ({ tx }, value) => (tx.maxPacket = value & 0x7ff),
    );
    this.addIndexed(
      R.RXMAXP,
      ({ rx }) => rx.maxPacket,
      ({ rx }, value) => (rx.maxPacket = value & 0x7ff),
    );
    this.addIndexed(R.RXCOUNT, ({ rx }) => rx.fifo.length);
    this.addIndexed(R.CONFIGDATA, (endpoint) => this.describe(endpoint));
    this.addIndexed(
      R.TXCSR,
      (endpoint) => (endpoint.number === 0 ? control().csr : endpoint.txCsr),
      (endpoint, value) => {
        if (endpoint.number === 0) control().csr = value;
        else endpoint.txCsr = value;
        if (this.isHost) host.outs[endpoint.number]?.update();
        else device.cable?.wake();
      },
    );
    this.addIndexed(
      R.RXCSR,
      (endpoint) => endpoint.rxCsr,
      (endpoint, value) => {
        endpoint.rxCsr = value;
        if (this.isHost) host.ins[endpoint.number]?.update();
        else device.cable?.wake();
      },
    );
  }

  private addFifoSizing(): void {
    for (const [side, size, address] of [
      ['tx', R.TXFIFOSZ, R.TXFIFOADD],
      ['rx', R.RXFIFOSZ, R.RXFIFOADD],
    ] as const) {
      this.addIndexed(
        size,
        ({ [side]: { fifo } }) => size.encode({ size: Math.log2(fifo.size / 8), double: fifo.depth - 1 }),
        ({ [side]: { fifo } }, value) => {
          const written = size.decode(value);
          fifo.size = 8 << written.size;
          fifo.depth = 1 + written.double;
          fifo.clear();
        },
      );
      this.addIndexed(
        address,
        ({ [side]: { fifo } }) => fifo.address / 8,
        ({ [side]: { fifo } }, value) => (fifo.address = address.decode(value).eighths * 8),
      );
    }
  }

  private addHostRegisters(): void {
    this.add(
      R.DEVCTL,
      () => this.readSession(),
      (value) => {
        this.hasSession = R.DEVCTL.decode(value).session === 1;
        this.updateRole();
      },
    );
    for (const [side, type, interval, targets] of [
      ['tx', R.TXTYPE, R.TXINTERVAL, R.TX_TARGET],
      ['rx', R.RXTYPE, R.RXINTERVAL, R.RX_TARGET],
    ] as const) {
      this.addIndexed(
        type,
        (each) => each[side].type,
        (each, value) => (each[side].type = value),
      );
      this.addIndexed(
        interval,
        (each) => each[side].interval,
        (each, value) => (each[side].interval = value),
      );
      if (!this.core.silicon.multipoint) continue;
      for (const registerOf of Object.values(targets)) {
        const byte = registerOf(0).offset - targets.address(0).offset;
        const read = (each: Endpoint) => each[side].target[byte] ?? 0;
        const write = (each: Endpoint, value: number) => (each[side].target[byte] = value & 0x7f);
        if (!this.placeOf(registerOf(0)).stride) {
          this.addIndexed(registerOf(0), read, write);
          continue;
        }
        for (const each of this.core.endpoints) {
          this.add(
            registerOf(each.number),
            () => read(each),
            (value) => write(each, value),
          );
        }
      }
    }
  }

  private describe({ number, tx, rx }: Endpoint): number {
    const { lacksConfigData, fixedFifos } = this.core.silicon;
    if (lacksConfigData) return 0;
    if (number === 0) return R.CONFIGDATA.encode({ softConnect: 1, dynamicFifos: fixedFifos ? 0 : 1 });
    if (!fixedFifos) return 0;
    const [txCode, rxCode] = [tx, rx].map(({ exists, fifo }) => (exists ? Math.log2(fifo.size) : 0));
    const isShared = tx.exists && rx.exists && tx.fifo.address === rx.fifo.address;
    return R.FIFOSIZE.encode({ tx: txCode, rx: isShared ? R.RX_SHARES_TX_FIFO : rxCode });
  }

  private readSession(): number {
    const { speed } = this.port;
    return R.DEVCTL.encode({
      session: Number(this.hasSession),
      isHost: Number(this.isHost),
      vbus: this.isHost || this.device.cable ? 3 : 0,
      lowSpeed: Number(speed === 'low'),
      fullSpeed: Number(speed !== undefined && speed !== 'low'),
      isB: Number(!this.idGrounded.value),
    });
  }

  private writePower(value: number): void {
    const { core } = this;
    const before = core.power;
    const writable = POWER_WRITABLE[this.isHost ? 'host' : 'device'];
    core.power = (before & ~writable) | (value & writable);
    if (this.isHost) this.host.signal(before);
    else if (core.power & ~before & Power.resume) this.device.signalResume();
    this.updateRole();
  }

  private updateRole(): void {
    const { core } = this;
    const isA = this.idGrounded.value;
    const isHost = isA && this.hasSession && this.ready.value;
    if (isHost !== this.isHost) {
      this.isHost = isHost;
      core.clearEndpoints();
      core.setPower(Power.suspend | Power.reset, false);
    }
    if (isA) this.device.pullUp(false);
    this.port.powered.set(isHost);
    this.device.pullUp(!isA && this.ready.value && (core.power & Power.softConnect) !== 0);
  }
}
