import { ByteWriter, NO_BYTES, stringBytes } from '../bytes.js';
import { DtError } from '../errors.js';
import type { DtNode } from './node.js';

/** A number is one cell, a bigint two, a node its phandle, and a string is terminated. */
export type ValuePart = number | bigint | string | DtNode | Uint8Array;

/** What {@link DtNode.set} takes: `true` for a flag, one part, or parts that are joined. */
export type PropertyValue = true | ValuePart | readonly ValuePart[];

export function encodeValue(owner: DtNode, name: string, value: PropertyValue) {
  if (value === true) return { bytes: NO_BYTES, phandleCells: undefined };
  const parts = (Array.isArray(value) ? value : [value]) as readonly ValuePart[];
  // Encoding gives nodes phandles, so everything is checked first.
  for (const part of parts) {
    const problem = partProblem(owner, part);
    if (problem) throw new DtError(`cannot set '${name}' of ${owner.path}: ${problem}`);
  }

  const writer = new ByteWriter();
  const phandleCells: { byte: number }[] = [];
  for (const part of parts) {
    if (typeof part === 'number') writer.cell(part);
    else if (typeof part === 'string') writer.append(stringBytes([part]));
    else if (part instanceof Uint8Array) writer.append(part);
    else if (typeof part === 'bigint') {
      writer.cell(Number(BigInt.asUintN(32, part >> 32n)));
      writer.cell(Number(BigInt.asUintN(32, part)));
    } else {
      phandleCells.push({ byte: writer.length });
      writer.cell(owner.tree.ensurePhandle(part));
    }
  }
  return { bytes: writer.finish(), phandleCells: phandleCells.length > 0 ? phandleCells : undefined };
}

function partProblem(owner: DtNode, part: ValuePart): string | undefined {
  if (typeof part === 'string' || part instanceof Uint8Array) return undefined;
  if (typeof part === 'number') {
    const fits = Number.isInteger(part) && part >= -(2 ** 31) && part < 2 ** 32;
    return fits ? undefined : `${part} is not a 32-bit integer (a bigint makes two cells)`;
  }
  if (typeof part === 'bigint') {
    return part >= -(2n ** 63n) && part < 2n ** 64n ? undefined : `${part} does not fit in 64 bits`;
  }
  return owner.tree.root.descend(part.path) === part ? undefined : `${part.path} is not a node of this tree`;
}
