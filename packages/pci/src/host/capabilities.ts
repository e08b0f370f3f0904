import type { RegisterWindow } from '@sdk/core';
import { CAPABILITY_HEADER, EXTENDED_HEADER, FIRST_EXTENDED } from '../registers/capabilities.js';
import { CAPABILITIES, CONFIG_SIZE, STATUS } from '../registers/header.js';

const FIRST_AFTER_HEADER = 0x40;

/** The registers of a capability, if the function has it. A list that loops ends where it does so. */
export function findCapability(config: RegisterWindow, id: number): RegisterWindow | undefined {
  if (!config.read(STATUS).capabilities) return undefined;
  const seen = new Set<number>();
  for (let at = config.read(CAPABILITIES).first & ~3; at >= FIRST_AFTER_HEADER && !seen.has(at);) {
    const header = config.at(at).read(CAPABILITY_HEADER);
    if (header.id === id) return config.at(at);
    seen.add(at);
    at = header.next & ~3;
  }
  return undefined;
}

/** As `findCapability`, in the extended configuration space. */
export function findExtendedCapability(config: RegisterWindow, id: number): RegisterWindow | undefined {
  const seen = new Set<number>();
  for (let at = FIRST_EXTENDED; at >= FIRST_EXTENDED && at < CONFIG_SIZE && !seen.has(at);) {
    const header = config.at(at).read(EXTENDED_HEADER);
    if (header.id === id) return config.at(at);
    seen.add(at);
    at = header.next & ~3;
  }
  return undefined;
}
