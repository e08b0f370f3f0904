// NVIDIA's firmware is not ours to ship. What stands in for it has the header that drivers read, and no real code.

/** The size of the header, and of each block of code after it. */
export const BLOCK_SIZE = 256;
/** The offsets of the header's words. `bootOffset` counts from the end of the header. */
export const HEADER = { bootOffset: 8, bootSize: 12, checksum: 40, createdTime: 44, length: 100 } as const;
/** The word at the boot vector. */
export const ENTRY_WORD = 0x42535558;
/** Not the first block, so that a driver must go by the header. */
export const BOOT_BLOCK = 1;
export const IMAGE_LENGTH = (BOOT_BLOCK + 2) * BLOCK_SIZE;
/** 1 January 2000, which Linux logs. */
const CREATED_TIME = 946_684_800;

export const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

/** The words of an image that is intact add up to zero. */
export function sumOf(image: Uint8Array): number {
  const view = viewOf(image);
  let sum = 0;
  for (let at = 0; at + 4 <= image.length; at += 4) sum = (sum + view.getUint32(at, true)) >>> 0;
  return sum;
}

export function standInImage(): Uint8Array {
  const image = new Uint8Array(IMAGE_LENGTH);
  const view = viewOf(image);
  const put = (at: number, word: number) => view.setUint32(at, word, true);
  put(HEADER.bootOffset, BOOT_BLOCK * BLOCK_SIZE);
  put(HEADER.bootSize, BLOCK_SIZE);
  put(HEADER.createdTime, CREATED_TIME);
  put(HEADER.length, IMAGE_LENGTH);
  put((BOOT_BLOCK + 1) * BLOCK_SIZE, ENTRY_WORD);
  put(HEADER.checksum, -sumOf(image));
  return image;
}
