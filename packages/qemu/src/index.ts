export { QemuPlatform, type QemuOptions } from './qemu-platform.js';
export { QemuError } from './qtest.js';
export { bootLinux, type LinuxOptions, type LinuxRun } from './linux/boot-linux.js';
export type { Guest, GuestProcess } from './linux/guest.js';
export type { LoadOptions } from './linux/machine.js';
