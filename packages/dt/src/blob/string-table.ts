import { ByteWriter } from '../bytes.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';

const extendHash = (hash: number, code: number) => (Math.imul(hash, 31) + code) | 0;

/**
 * The block of property names. As in dtc, a name that ends an earlier one shares its bytes,
 * so every ending of every name is indexed, which keeps the whole linear.
 */
export class StringTable {
  readonly bytes = new ByteWriter(4096);
  private readonly offsets = new Map<string, number>();
  /** Open addressing: pairs of a hash and an offset plus one. */
  private slots = new Int32Array(1 << 14);
  private used = 0;

  offsetOf(name: string): number {
    let offset = this.offsets.get(name);
    if (offset === undefined) this.offsets.set(name, (offset = this.place(name)));
    return offset;
  }

  private place(name: string): number {
    if (this.bytes.length > LIMITS.nameBytes)
      throw new DtError(`the names of the properties together pass the limit of ${LIMITS.nameBytes >> 20} MiB`);
    while ((this.used + name.length + 1) * 4 > this.slots.length) this.grow();
    let hash = 0;
    for (let at = name.length - 1; at >= 0; at--) hash = extendHash(hash, name.charCodeAt(at));
    const shared = this.slots[this.slotFor(hash, name, 0) + 1]!;
    if (shared) return shared - 1;

    const offset = this.bytes.extend(name.length + 1);
    hash = 0;
    for (let at = name.length - 1; at >= 0; at--) {
      const code = name.charCodeAt(at);
      this.bytes.data[offset + at] = code;
      hash = extendHash(hash, code);
      const slot = this.slotFor(hash, name, at);
      if (this.slots[slot + 1]) continue;
      this.slots[slot] = hash;
      this.slots[slot + 1] = offset + at + 1;
      this.used++;
    }
    return offset;
  }

  /** The slot that holds `name` from `start` on, or the empty one where it belongs. */
  private slotFor(hash: number, name: string, start: number): number {
    const { slots } = this;
    let slot = this.firstSlot(hash);
    while (slots[slot + 1] && !(slots[slot] === hash && this.holds(slots[slot + 1]! - 1, name, start))) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(this.slots.length) + 1)) & ~1;
  }

  private holds(offset: number, name: string, start: number): boolean {
    const { data } = this.bytes;
    for (let at = start; at < name.length; at++) if (data[offset++] !== name.charCodeAt(at)) return false;
    return data[offset] === 0;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += 2) {
      if (!old[from + 1]) continue;
      let slot = this.firstSlot(old[from]!);
      while (slots[slot + 1]) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
