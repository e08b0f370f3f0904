import { Providers, type Device, type Kernel, type Service } from '@sdk/core';
import { applyHogs } from './hogs.js';
import { GpioLine, type GpioOps } from './line.js';
import { decodeGpio, gpioList } from './specifier.js';

export const GPIOS: Service<Providers<GpioLine>, Kernel> = {
  name: 'gpio.providers',
  create: () => new Providers({ noun: 'GPIO', list: gpioList(undefined, undefined), whenUnlisted: 'ENOENT' }),
};

/** Makes the device a GPIO controller, on its own node or on `node`, and applies that node's hogs. */
export function provideGpios(device: Device, ops: GpioOps, node = device.node): void {
  const lines = new Map<number, GpioLine>();
  const lineOf = (id: number): GpioLine => {
    const line = lines.get(id) ?? new GpioLine(device, id, ops.nameOf?.(id) ?? String(id), ops);
    lines.set(id, line);
    return line;
  };
  device.kernel.service(GPIOS).add(device, ({ args }) => lineOf(decodeGpio(args).id), node);
  if (node) applyHogs(device, node, lineOf);
}
