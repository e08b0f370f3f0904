// What Linux's driver prints, in mainline and in Jetson Linux.
import type { LogMessage } from '@sdk/core';

const DRIVER = /^tegra-pcie$/;

export const messages: readonly LogMessage[] = [
  { driver: DRIVER, pattern: /^(?:link \d down, ignoring|PCIE: no end points detected)/, means: 'link-down' },
  { driver: DRIVER, pattern: /^link \d down, retrying/, means: 'harmless' },
];
