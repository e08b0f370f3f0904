import { DeviceError, Providers, treeEdit, type Device, type Kernel, type Reference, type Service } from '@sdk/core';
import { applyHogs } from './hogs.js';
import { GpioLine, type GpioOps, type GpioUser } from './line.js';
import { decodeGpio, gpioList } from './specifier.js';

export const GPIOS: Service<Providers<GpioLine>, Kernel> = {
  name: 'gpio.providers',
  create: () => new Providers({ noun: 'GPIO', list: gpioList(undefined, undefined), whenUnlisted: 'ENOENT' }),
};

/** Linux takes a specifier with too few cells for one of some controller that is yet to come. */
function checkCells({ node, args, site }: Reference, cells: number | undefined): void {
  if (!node || !site || (cells === undefined ? args.length > 0 : args.length === cells)) return;
  const right = cells ?? 2;
  throw DeviceError.of(args.length < right ? 'EPROBE_DEFER' : 'EINVAL', {
    id: 'malformed-property',
    message: `${node.name} has #gpio-cells = <${args.length}>, and its driver finds no line by that many cells`,
    at: { node, property: '#gpio-cells' },
    related: [{ at: site, message: `${site.node.name} asks for a line here` }],
    fix: `set #gpio-cells = <${right}>`,
    candidates: [[treeEdit.set(node, '#gpio-cells', [right])]],
  });
}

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
  const translate = (reference: Reference) => {
    checkCells(reference, ops.cells);
    return lineOf(decodeGpio(reference.args).id, reference);
  };
  device.kernel.service(GPIOS).add(device, translate, node);
  if (node) applyHogs(device, node, (id, site) => lineOf(id, { consumer: device, site }));
}
