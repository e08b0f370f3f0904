import { DeviceError, maskOfBits, provideInterrupts, readBits, requestInterrupt } from '@sdk/core';
import { triggerOf, writeBits } from '@sdk/core';
import type { Device, InterruptLine, InterruptSource, IoWindow, RegisterWindow, Trigger } from '@sdk/core';
import type { BitValues, GpioBank, GpioInterruptLayout } from './bank.js';
import { provideGpios } from './controller.js';
import type { GpioOps } from './line.js';
import { decodeGpio } from './specifier.js';

/** What a chip's driver adds to its bank's layout. */
export interface GpioBankOptions extends Pick<
  GpioOps,
  'cells' | 'nameOf' | 'ids' | 'request' | 'free' | 'setDebounce'
> {
  /** The controller's own interrupts. With them, it is an interrupt controller too. */
  readonly parents?: readonly InterruptLine[];
}

/** Linux looks at a line's trigger only when it is requested, and a driver may then give its own in place of a bad one. */
const triggerIn = (flags: number): Trigger => ([1, 2, 3, 4, 8].includes(flags & 0xf) ? triggerOf(flags) : 'none');

function writeAll(io: IoWindow, values: BitValues): void {
  for (const [bits, value] of values) writeBits(io, bits, value);
}

/** Makes the device a GPIO controller with this layout, and applies its hogs. */
export function provideGpioBank(
  device: Device,
  { io }: RegisterWindow,
  { lines, layoutOf }: GpioBank,
  { parents, nameOf = String, ...ops }: GpioBankOptions = {},
): void {
  const checked = (id: number) => {
    if (typeof lines === 'number' ? id < lines : lines.includes(id)) return id;
    const range = typeof lines === 'number' ? `, only 0 to ${lines - 1}` : '';
    throw new DeviceError('EINVAL', `it has no line ${nameOf(id)}${range}`);
  };
  const source = parents && chainInterrupts(device, io, parents, (id) => layoutOf(id).interrupt);
  const interrupt =
    source &&
    ((line: number, trigger: Trigger): InterruptLine => {
      if (layoutOf(checked(line)).interrupt) return { source, line, trigger };
      throw new DeviceError('EINVAL', `line ${nameOf(line)} cannot interrupt`);
    });
  if (interrupt) provideInterrupts(device, ({ args }) => interrupt(decodeGpio(args).id, triggerIn(args.at(-1) ?? 0)));

  provideGpios(device, {
    ...ops,
    nameOf: (id) => nameOf(checked(id)),
    setInput: (id) => writeAll(io, layoutOf(id).input),
    setOutput(id, level) {
      const { dataOut, output } = layoutOf(id);
      writeAll(io, [[dataOut, Number(level)], ...output]);
    },
    get: (id) => readBits(io, layoutOf(id).dataIn) === 1,
    interrupt,
  });
}

function chainInterrupts(
  device: Device,
  io: IoWindow,
  parents: readonly InterruptLine[],
  layoutOf: (id: number) => GpioInterruptLayout | undefined,
): InterruptSource {
  const attached = new Set<{ layout: GpioInterruptLayout; handler: () => void }>();
  const acknowledge = ({ status, clear = status }: GpioInterruptLayout) => {
    const mask = maskOfBits(clear);
    io.write(clear.offset, 32, (clear.hasWriteMask ? mask | (mask << 16) : mask) >>> 0);
  };
  const dispatch = () => {
    const pending = [...attached].filter(({ layout }) => readBits(io, layout.status));
    for (const { layout, handler } of pending) {
      acknowledge(layout);
      handler();
    }
    return pending.length > 0;
  };
  for (const parent of parents) requestInterrupt(device, parent, dispatch, { shared: true });

  return {
    attachInterrupt(id, trigger, handler) {
      const layout = layoutOf(id);
      const setting = trigger === 'none' ? [] : layout?.triggers[trigger];
      if (!layout || !setting) throw new DeviceError('EINVAL', `line ${id} of ${device.name} cannot do ${trigger}`);
      const entry = { layout, handler };
      writeAll(io, setting);
      acknowledge(layout);
      attached.add(entry);
      writeAll(io, layout.enable);
      return () => {
        writeAll(io, layout.disable);
        attached.delete(entry);
      };
    },
  };
}
