import { DeviceError, driverWithVariants, getInterrupt, mapRegisters, Providers, requestInterrupt } from '@sdk/core';
import type { Device, InterruptLine, Kernel, RegisterWindow, Service } from '@sdk/core';
import { DIMENSIONING, doorbellOf, INT_IE, MASTER, type HspDimensions } from '../hsp-registers.js';

/** One channel of an HSP, as far as it serves to call another processor. */
export interface Mailbox {
  ring(): void;
  /** Calls `listener` whenever that processor rings back, until the consumer is released. */
  listen(listener: () => void): void;
}

const TYPE = { doorbell: 0, shared: 1, wide: 0x100 };
const MAILBOX_INDEX = 0xff_ffff;

export const MAILBOXES: Service<Providers<Mailbox>, Kernel> = {
  name: 'tegra-hsp.mailboxes',
  create: () =>
    new Providers({
      noun: 'mailbox',
      list: { property: 'mboxes', cells: '#mbox-cells', names: 'mbox-names' },
      whenUnlisted: 'ENOENT',
    }),
};

/** No consumer that is modelled has a use for a shared mailbox, so one is handed out and carries nothing. */
const SHARED_MAILBOX: Mailbox = { ring: () => {}, listen: () => {} };

/** The Hardware Synchronization Primitives, through which the chip's processors call each other. */
export const hspDriver = driverWithVariants({
  name: 'tegra-hsp',
  kconfig: { symbols: ['TEGRA_HSP_MBOX'] },
  variants: {
    'nvidia,tegra186-hsp': { hasWideMailboxes: false },
    'nvidia,tegra194-hsp': { hasWideMailboxes: false },
    'nvidia,tegra234-hsp': { hasWideMailboxes: true },
  },
  probe(device, { hasWideMailboxes }) {
    const regs = mapRegisters(device);
    const dimensions = regs.read(DIMENSIONING);
    const doorbellInterrupt = interruptIfUsable(device, 'doorbell');
    const doorbellTo = doorbellInterrupt && serveDoorbells(device, regs, dimensions, doorbellInterrupt);
    const hasShared = claimSharedInterrupt(device, regs, dimensions);

    device.kernel.service(MAILBOXES).add(device, ({ args: [type = 0, id = 0], consumer }) => {
      if (type === TYPE.doorbell && doorbellTo) return doorbellTo(id, consumer);
      if (type === TYPE.doorbell) throw noDoorbellInterrupt(device, dimensions);
      const exists = hasShared && (id & MAILBOX_INDEX) < dimensions.mailboxes;
      if ((type & 0xff) === TYPE.shared && exists && (hasWideMailboxes || !(type & TYPE.wide))) return SHARED_MAILBOX;
      throw new DeviceError('ENODEV', `it has no mailbox ${id & MAILBOX_INDEX} of type ${type}`);
    });
  },
});

/** Linux goes on without an interrupt that it cannot look up. A trigger is refused only later, by the request. */
function interruptIfUsable(device: Device, name: string): InterruptLine | undefined {
  try {
    return getInterrupt(device, { name, optional: true });
  } catch (error) {
    if (!DeviceError.is(error) || error.missing || error.finding?.id === 'interrupt-trigger-unsupported') throw error;
    return undefined;
  }
}

function noDoorbellInterrupt(device: Device, { doorbells }: HspDimensions): DeviceError {
  if (doorbells === 0) return new DeviceError('ENODEV', 'it has no doorbells');
  const node = device.requireNode();
  const isNamed = node.strings('interrupt-names')?.includes('doorbell');
  return DeviceError.of('ENODEV', {
    id: 'resource-not-listed',
    message: `${node.name} offers no doorbells, because it has no usable interrupt named "doorbell"`,
    at: { node, property: isNamed ? 'interrupts' : 'interrupt-names' },
    fix: 'list the doorbell interrupt in interrupts, and "doorbell" at the same position in interrupt-names',
  });
}

/** One line serves all the mailboxes: the first that can be had. Returns whether the node lists any. */
function claimSharedInterrupt(device: Device, regs: RegisterWindow, { sharedInterrupts }: HspDimensions): boolean {
  let refusal: DeviceError | undefined;
  for (let index = 0; index < sharedInterrupts; index++) {
    try {
      const interrupt = interruptIfUsable(device, `shared${index}`);
      if (!interrupt) continue;
      requestInterrupt(device, interrupt, () => false);
    } catch (error) {
      if (!DeviceError.is(error) || error.missing) throw error;
      refusal = error;
      continue;
    }
    regs.write(INT_IE(index), {});
    return true;
  }
  if (refusal) throw new DeviceError('ENOENT', refusal.message, { finding: refusal.finding });
  return false;
}

function serveDoorbells(device: Device, regs: RegisterWindow, dimensions: HspDimensions, interrupt: InterruptLine) {
  const own = doorbellOf('cpu', dimensions);
  const listeners = new Map<number, () => void>();
  requestInterrupt(device, interrupt, () => {
    const { masters } = regs.read(own.PENDING);
    regs.write(own.PENDING, { masters });
    for (const [master, listener] of listeners) if (masters & (1 << master)) listener();
    return masters !== 0;
  });

  return (master: number, consumer: Device): Mailbox => {
    const owner = master === MASTER.bpmp ? 'bpmp' : master === MASTER.cpu ? 'cpu' : undefined;
    if (!owner) throw new DeviceError('ENODEV', `master ${master} has no doorbell; the BPMP is ${MASTER.bpmp}`);
    const { TRIGGER, ENABLE } = doorbellOf(owner, dimensions);
    if (!(regs.read(ENABLE).masters & (1 << MASTER.cpu))) {
      throw new DeviceError('ENODEV', `the CPU may not ring the doorbell of master ${master}`);
    }
    const allow = (isAllowed: boolean) => {
      const others = regs.read(own.ENABLE).masters & ~(1 << master);
      regs.write(own.ENABLE, { masters: (others | (Number(isAllowed) << master)) >>> 0 });
    };
    return {
      ring: () => regs.write(TRIGGER, { ring: 1 }),
      listen(listener) {
        allow(true);
        listeners.set(master, listener);
        consumer.onRelease(() => {
          listeners.delete(master);
          allow(false);
        });
      },
    };
  };
}
