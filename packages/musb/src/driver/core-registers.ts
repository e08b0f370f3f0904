import { readWords, register, RegisterWindow, writeWords, type Device, type IoWindow, type Register } from '@sdk/core';
import { MUSB_REGISTER_MAP, placesOf, type MusbRegisterMap, type MusbRegisterPlace } from '../register-map.js';
import { INDEX } from '../registers.js';

/** The core's registers, with its indexed endpoints and its FIFO ports. */
export class CoreRegisters extends RegisterWindow {
  private readonly fifo: MusbRegisterPlace;
  private readonly places: ReadonlyMap<number, MusbRegisterPlace> | undefined;

  constructor(device: Device, io: IoWindow, map?: MusbRegisterMap) {
    super(device, io);
    this.fifo = (map ?? MUSB_REGISTER_MAP).FIFO;
    this.places = map && placesOf(map);
  }

  override readRaw(standard: Register): number {
    return super.readRaw(this.placed(standard));
  }

  override writeRaw(standard: Register, value: number): void {
    super.writeRaw(this.placed(standard), value);
  }

  /** Anything that calls out may select another endpoint, so select again after it. */
  select(endpoint: number): void {
    this.writeRaw(INDEX, endpoint);
  }

  writeFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const tail = end - ((end - start) % 4);
    writeWords(this.io, this.portOf(endpoint), bytes.subarray(start, tail));
    for (let at = tail; at < end; at++) this.io.write(this.portOf(endpoint), 8, bytes[at] ?? 0);
  }

  readFifo(endpoint: number, bytes: Uint8Array, start: number, end: number): void {
    const tail = end - ((end - start) % 4);
    readWords(this.io, this.portOf(endpoint), bytes.subarray(start, tail));
    for (let at = tail; at < end; at++) bytes[at] = this.io.read(this.portOf(endpoint), 8);
  }

  private portOf(endpoint: number): number {
    return this.fifo.offset + endpoint * (this.fifo.stride ?? 0);
  }

  private placed(standard: Register): Register {
    const place = this.places?.get(standard.offset);
    return place ? register(standard.name, place.offset, standard.fields, place) : standard;
  }
}
