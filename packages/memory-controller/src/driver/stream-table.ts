import { DeviceError, hex, type RegisterWindow } from '@sdk/core';
import { matches, S2CR_TYPE, SMMU_S2CR, SMMU_SMR, type StreamMatch } from '../registers.js';

/** An SMMU's stream match registers, which devices with the same stream share. */
export class StreamTable {
  private readonly entries: ((StreamMatch & { users: number }) | undefined)[];

  constructor(
    /** Mirrors of one another, which all get every write. */
    private readonly instances: readonly RegisterWindow[],
    size: number,
  ) {
    this.entries = Array.from({ length: size });
  }

  /** Lets a stream through, and returns what stops it again. */
  admit({ id, mask }: StreamMatch): () => void {
    const { id: idField, mask: maskField } = SMMU_SMR(0).fields;
    if (id > idField.max || mask > maskField.max) throw new DeviceError('EINVAL', `stream ${hex(id)} is out of range`);

    let index = this.entries.findIndex((entry) => entry && matches({ id, mask: mask | entry.mask }, entry.id));
    if (index < 0) index = this.entries.indexOf(undefined);
    if (index < 0) throw new DeviceError('ENOSPC', `no stream match register is left for stream ${hex(id)}`);
    const entry = (this.entries[index] ??= { id, mask, users: 0 });
    if ((mask & ~entry.mask) !== 0)
      throw new DeviceError('EINVAL', `stream ${hex(id)} overlaps ${hex(entry.id)} in part`);

    if (entry.users++ === 0) this.write(index, entry);
    return () => {
      if (--entry.users > 0) return;
      this.entries[index] = undefined;
      this.write(index, undefined);
    };
  }

  private write(index: number, match: StreamMatch | undefined): void {
    for (const regs of this.instances) {
      regs.write(SMMU_S2CR(index), { type: match ? S2CR_TYPE.bypass : S2CR_TYPE.fault });
      regs.write(SMMU_SMR(index), match ? { id: match.id, mask: match.mask, valid: 1 } : {});
    }
  }
}
