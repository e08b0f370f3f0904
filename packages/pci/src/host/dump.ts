import { CONFIG_SIZE } from '../registers/header.js';
import { digits, type PciFunction } from './function.js';

const ROW = 16;

/** The configuration space of each function as `lspci -xxxx` prints it, which `lspci -F` reads back. */
export function dumpConfigSpace(functions: readonly PciFunction[]): string {
  return functions.map(dumpOne).join('');
}

function dumpOne({ name, classCode, vendorId, deviceId, config }: PciFunction): string {
  let text = `${name} ${digits(classCode >> 8, 4)}: ${digits(vendorId, 4)}:${digits(deviceId, 4)}`;
  for (let offset = 0; offset < CONFIG_SIZE; offset += 4) {
    if (offset % ROW === 0) text += `\n${digits(offset, 2)}:`;
    const word = config.io.read(offset, 32);
    for (let shift = 0; shift < 32; shift += 8) text += ` ${digits((word >>> shift) & 0xff, 2)}`;
  }
  return `${text}\n\n`;
}
