import { Providers, type Device, type Kernel, type Service } from '@sdk/core';
import { applyHogs } from './hogs.js';
import { GpioLine, type GpioOps, type GpioUser } from './line.js';
import { decodeGpio, gpioList } from './specifier.js';

export const GPIOS: Service<Providers<GpioLine>, Kernel> = {
  name: 'gpio.providers',
  create: () => new Providers({ noun: 'GPIO', list: gpioList(undefined, undefined), whenUnlisted: 'ENOENT' }),
};

/** Makes the device a GPIO controller, on its own node or on `node`, and applies that node's hogs. */
export function provideGpios(device: Device, ops: GpioOps, node = device.node): void {
  const lines = new Map<number, GpioLine>();
  const labels = node?.strings('gpio-line-names') ?? [];
  const lineOf = (named: number, user: GpioUser): GpioLine => {
    const id = ops.translate?.(named, user) ?? named;
    const label = labels[ops.ids?.indexOf(id) ?? id] || undefined;
    const line = lines.get(id) ?? new GpioLine(device, id, ops.nameOf?.(id) ?? String(id), ops, label);
    lines.set(id, line);
    return line;
  };
  device.kernel.service(GPIOS).add(device, (reference) => lineOf(decodeGpio(reference.args).id, reference), node);
  if (node) applyHogs(device, node, (id, site) => lineOf(id, { consumer: device, site }));
}
