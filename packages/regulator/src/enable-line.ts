import { UseCount, type Device, type Kernel, type Scope, type Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getGpio, gpioList, type GpioLine } from '@sdk/gpio';

const SHARED_LINES: Service<WeakMap<GpioLine, UseCount>, Kernel> = {
  name: 'regulator.enable-lines',
  create: () => new WeakMap(),
};

/** How a regulator node is switched, if it is one of those that a GPIO switches. */
export function enableLineOf(node: DtNode): { property: string; activeLow: boolean } | undefined {
  const isFixed = node.compatible.includes('regulator-fixed');
  if (!isFixed && !node.compatible.includes('regulator-gpio')) return undefined;
  const { property } = gpioList(node, isFixed ? undefined : 'enable');
  // These bindings ignore the flags cell.
  return node.has(property) ? { property, activeLow: !node.has('enable-active-high') } : undefined;
}

/** Claims a regulator's enable line, if any, and returns its `enable`. Those on one line keep it active between them. */
export function claimEnableLine(
  device: Device,
  name: string | undefined,
  onAtBoot: boolean,
): ((scope: Scope) => void) | undefined {
  const { node } = device;
  const activeLow = node && enableLineOf(node)?.activeLow;
  const gpio = getGpio(device, {
    name,
    optional: true,
    shared: true,
    activeLow,
    initial: onAtBoot ? 'active' : 'inactive',
  });
  if (!gpio) return undefined;

  const lines = device.kernel.service(SHARED_LINES);
  const users =
    lines.get(gpio.line) ??
    new UseCount(device.kernel, `enable line ${gpio.line.name}`, {
      start: () => gpio.set(true),
      stop: () => gpio.set(false),
    });
  lines.set(gpio.line, users);
  return (scope) => {
    users.use(scope);
    device.delay(node?.u32('startup-delay-us') ?? 0);
  };
}
