import { gunzipSync } from 'node:zlib';
import { QemuError } from '../qtest.js';
import { MIB } from './layout.js';

const LARGEST = 1024 * MIB;

/** An arm64 kernel, as its header describes it. */
export interface Image {
  readonly bytes: Buffer;
  readonly textOffset: number;
  /** With its BSS. */
  readonly size: number;
}

const has = (bytes: Buffer, offset: number, magic: string) =>
  bytes.toString('latin1', offset, offset + magic.length) === magic;

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST });
  } catch (error) {
    throw new QemuError(`the kernel cannot be unpacked: ${(error as Error).message}`);
  }
}

function unpack(bytes: Buffer): Buffer {
  if (has(bytes, 0, '\x1f\x8b')) return gunzip(bytes);
  if (!has(bytes, 4, 'zimg') || !has(bytes, 24, 'gzip')) return bytes;
  const start = bytes.readUInt32LE(8);
  return gunzip(bytes.subarray(start, start + bytes.readUInt32LE(12)));
}

function whatItIs(bytes: Buffer): string | undefined {
  if (bytes.length === 0) return 'is empty';
  if (has(bytes, 0, '\x7fELF')) return 'is an ELF file, such as vmlinux';
  if (has(bytes, 0x24, '\x18\x28\x6f\x01')) return 'is a 32-bit zImage, and only 64-bit kernels are run';
  if (has(bytes, 0x202, 'HdrS')) return 'is for x86';
  if (has(bytes, 4, 'zimg')) return 'is an EFI file that is not compressed with gzip';
  if (bytes.length < 64 || !has(bytes, 56, 'ARM\x64')) return 'has no arm64 Image header';
  if (bytes.readUInt8(24) & 1) return 'is big-endian';
  return bytes.readBigUInt64LE(16) + bytes.readBigUInt64LE(8) > LARGEST ? 'has a damaged header' : undefined;
}

export function readImage(file: Uint8Array): Image {
  const bytes = unpack(Buffer.from(file.buffer, file.byteOffset, file.length));
  const problem = whatItIs(bytes);
  if (problem) throw new QemuError(`the kernel ${problem}: give arch/arm64/boot/Image, or Image.gz`);
  return { bytes, textOffset: bytes.readUInt32LE(8), size: Math.max(bytes.readUInt32LE(16), bytes.length) };
}
