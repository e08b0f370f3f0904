import { Assembler, ZERO } from './assembler.js';
import { PAGE } from './layout.js';

/** Where all that we add to the guest's file system is. */
export const ROOT = '/.probe';

export const INIT_BREAKPOINT = 0x5d4b;
/** Init keeps the address of its one page of data here, for the monitor to translate. */
export const INIT_BUFFER_REGISTER = 19;
export const INIT_BUFFER = 0x80_0000;
/** The last word is written before each call, so that the page is present and this process's own. */
export const INIT_BUFFER_SIZE = PAGE - 8;

const TEXT = 0x40_0000;
const HEADER_SIZE = 64;
const SEGMENT_SIZE = 56;

/** Stops at a breakpoint, at which we fill its registers, makes that system call, and stops again. */
export function initCode(): Assembler {
  const code = new Assembler();
  code.mov(INIT_BUFFER_REGISTER, INIT_BUFFER);
  code.label('next');
  code.str(ZERO, INIT_BUFFER_REGISTER, INIT_BUFFER_SIZE);
  code.brk(INIT_BREAKPOINT);
  code.plain('svc #0');
  code.b('next');
  return code;
}

/** That program as a static ELF file. */
export function initProgram(): Buffer {
  const headers = Buffer.alloc(HEADER_SIZE + 2 * SEGMENT_SIZE);
  const file = Buffer.concat([headers, initCode().bytes]);
  file.write('\x7fELF\x02\x01\x01', 'latin1');
  // An executable, for AArch64.
  file.writeUInt16LE(2, 16);
  file.writeUInt16LE(183, 18);
  file.writeUInt32LE(1, 20);
  file.writeUInt32LE(TEXT + headers.length, 24);
  file.writeUInt32LE(HEADER_SIZE, 32);
  file.writeUInt16LE(HEADER_SIZE, 52);
  file.writeUInt16LE(SEGMENT_SIZE, 54);
  file.writeUInt16LE(2, 56);

  const segments = [
    { flags: 5, address: TEXT, inFile: file.length, inMemory: file.length },
    { flags: 6, address: INIT_BUFFER, inFile: 0, inMemory: PAGE },
  ];
  segments.forEach(({ flags, address, inFile, inMemory }, index) => {
    const at = HEADER_SIZE + index * SEGMENT_SIZE;
    file.writeUInt32LE(1, at);
    file.writeUInt32LE(flags, at + 4);
    [address, address, inFile, inMemory, 0x1_0000].forEach((value, n) => file.writeUInt32LE(value, at + 16 + n * 8));
  });
  return file;
}
