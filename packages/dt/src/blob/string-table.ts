import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** A branch of a tree in which names are spelt backwards: the last `depth` characters of `name`. */
interface Ending {
  /** The first name that ends so. */
  readonly name: string;
  /** The offset of that name's terminator. */
  readonly end: number;
  depth: number;
  /** The character that tells it from its siblings. */
  readonly code: number;
  longer: Ending | undefined;
  sibling: Ending | undefined;
}

function makeEnding(name: string, end: number, depth: number, shared: number, longer?: Ending, sibling?: Ending) {
  return { name, end, depth, code: fromEnd(name, shared), longer, sibling };
}

const fromEnd = (name: string, depth: number) => name.charCodeAt(name.length - 1 - depth);

/** The block of property names. As in dtc, a name that ends an earlier one shares its bytes. */
export class StringTable {
  size = 0;
  private readonly stored: string[] = [];
  private readonly offsets = new Map<string, number>();
  private readonly root: Ending = makeEnding('\0', 0, 0, 0);

  offsetOf(name: string): number {
    let offset = this.offsets.get(name);
    if (offset === undefined) this.offsets.set(name, (offset = this.place(name)));
    return offset;
  }

  /** Into bytes that are still zero. */
  writeTo(blob: Uint8Array, at: number): void {
    for (const name of this.stored) {
      for (let index = 0; index < name.length; index++) blob[at++] = name.charCodeAt(index);
      at++;
    }
  }

  private place(name: string): number {
    if (name === '') return this.stored[0]?.length ?? this.store(name);
    for (let parent = this.root, depth = 0; ;) {
      const code = fromEnd(name, depth);
      let ending = parent.longer;
      while (ending !== undefined && ending.code !== code) ending = ending.sibling;
      if (ending === undefined) {
        parent.longer = makeEnding(name, this.size + name.length, name.length, depth, undefined, parent.longer);
        return this.store(name);
      }

      const most = Math.min(name.length, ending.depth);
      do depth++;
      while (depth < most && fromEnd(name, depth) === fromEnd(ending.name, depth));
      if (depth === name.length) return ending.end - depth;
      if (depth < ending.depth) {
        ending.longer = makeEnding(ending.name, ending.end, ending.depth, depth, ending.longer);
        ending.depth = depth;
      }
      parent = ending;
    }
  }

  private store(name: string): number {
    const offset = this.size;
    if (offset > LIMITS.nameBytes)
      throw new DtError(`the names of the properties together pass the limit of ${LIMITS.nameBytes >> 20} MiB`);
    this.stored.push(name);
    this.size += name.length + 1;
    return offset;
  }
}
