import { compile } from '@sdk/dt';
import { Kernel } from './kernel.js';

/** Plain memory on a bus, with interrupts that a test raises by hand. */
export function fakePlatform() {
  let now = 0;
  const cells = new Map();
  const handlers = new Map();
  return {
    cells,
    handlers,
    now: () => now,
    idle: (ns) => void (now += ns),
    map: (base) => ({
      read: (offset) => cells.get(Number(base) + offset) ?? 0,
      write: (offset, _width, value) => void cells.set(Number(base) + offset, value),
    }),
    allocateDma: () => {
      throw new Error('this platform has no memory');
    },
    attachInterrupt(line, _trigger, handler) {
      handlers.set(line, handler);
      return () => handlers.delete(line);
    },
  };
}

/** Boots the body of a root node, with one probe function or driver for each compatible. */
export function bootTree(body, probes, options = {}) {
  const tree = compile(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; ${body} };`);
  const drivers = Object.entries(probes).map(([name, probe]) =>
    typeof probe === 'function' ? { name, compatible: [name], probe } : probe,
  );
  const kernel = new Kernel(fakePlatform(), { drivers, ...options });
  kernel.addTree(tree);
  kernel.settle();
  return { kernel, device: (path) => kernel.topology.ownerOf(tree.find(path)) };
}

/** A bound device with nothing to it, to call frameworks with. */
export function bareDevice(spec = {}, kernel = new Kernel(fakePlatform())) {
  const device = kernel.addDevice({ name: 'bare', driver: { name: 'bare', probe() {} }, ...spec });
  kernel.settle();
  return device;
}

export const errno = (name) => ({ asymmetricMatch: (error) => error?.errno === name, toString: () => name });
