import { DeviceError, type Device, type InterruptLine, type Request, type Trigger } from '@sdk/core';
import type { DtNode, Specifier } from '@sdk/dt';
import { GPIOS } from './controller.js';
import type { GpioLine } from './line.js';
import { decodeGpio, gpioList } from './specifier.js';

/** Which line to get, and how to set it up. */
export interface GpioRequest extends Request {
  /** The function: `reset` reads `reset-gpios`. Without it, plain `gpios`. */
  readonly name?: string;
  /** The line is left as it is unless given. */
  readonly initial?: 'input' | 'active' | 'inactive';
  /** For bindings that take the polarity from elsewhere and ignore the flags cell. */
  readonly activeLow?: boolean;
  /** Joins whoever has the line already, and leaves its state and polarity alone. */
  readonly shared?: boolean;
}

/** A consumer's handle on a line. Values are logical: true is active, whichever level that is. */
export class Gpio {
  /** @internal */
  constructor(
    readonly line: GpioLine,
    readonly activeLow: boolean,
  ) {}

  get(): boolean {
    return this.line.ops.get(this.line.id) !== this.activeLow;
  }

  /** Makes the line an output, if it is not one. */
  set(active: boolean): void {
    this.line.ops.setOutput(this.line.id, active !== this.activeLow);
  }

  setInput(): void {
    this.line.ops.setInput(this.line.id);
  }

  setDebounce(us: number): void {
    const { ops, id, name } = this.line;
    if (!ops.setDebounce) throw new DeviceError('ENOTSUPP', `GPIO ${name} has no debounce`);
    ops.setDebounce(id, us);
  }

  /** The line's interrupt, to pass to `requestInterrupt`. The trigger is in levels on the wire. */
  interrupt(trigger: Trigger): InterruptLine {
    const { ops, id, name } = this.line;
    if (!ops.interrupt) throw new DeviceError('ENXIO', `GPIO ${name} cannot interrupt`);
    return ops.interrupt(id, trigger);
  }
}

/** Claims a line until the device is released. ENOENT if it is not listed; EBUSY, naming both, if it is taken. */
export function getGpio(device: Device, request?: GpioRequest & { readonly optional?: false }): Gpio;
export function getGpio(device: Device, request: GpioRequest): Gpio | undefined;
export function getGpio(device: Device, request: GpioRequest = {}): Gpio | undefined {
  const { name, index, node = device.node, optional, initial, shared = false } = request;
  const found = device.kernel.service(GPIOS).find(device, { index, node, optional }, gpioList(node, name));
  if (!found) return undefined;

  const { item: line, args, site } = found;
  const [first] = line.claims;
  const activeLow = first?.activeLow ?? request.activeLow ?? decodeGpio(args).activeLow;
  line.claim({ device, owner: device.name, site, activeLow, shared });

  const gpio = new Gpio(line, activeLow);
  if (first || initial === undefined) return gpio;
  if (initial === 'input') gpio.setInput();
  else gpio.set(initial === 'active');
  return gpio;
}

/** Claims every line of a function, if it has any, and makes each active. */
export function activateGpios(device: Device, name: string, node = device.node): void {
  const count = device.kernel.service(GPIOS).count(device, node, gpioList(node, name));
  for (let index = 0; index < count; index++) getGpio(device, { name, index, node, optional: true, initial: 'active' });
}

/** The line that a specifier of `node` names, without claiming it. Defers and refuses as `getGpio` does. */
export function findGpioLine(device: Device, node: DtNode, specifier: Specifier): GpioLine {
  return device.kernel.service(GPIOS).resolve(device, node, specifier).item;
}
