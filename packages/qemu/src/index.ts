export { QemuPlatform, type QemuOptions } from './qemu-platform.js';
export { QemuError } from './qtest.js';
