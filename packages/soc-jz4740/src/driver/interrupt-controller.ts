import {
  DeviceError,
  driverWithVariants,
  getInterrupt,
  getRange,
  mapRange,
  provideInterrupts,
  siteOf,
} from '@sdk/core';
import type { Device, Finding, InterruptSource } from '@sdk/core';
import { INTC_CLEAR_MASK, INTC_SET_MASK, LINES_PER_BANK } from '../registers.js';
import { INTC_BANKS } from '../variants.js';

const CPU_CONTROLLER = 'mti,cpu-interrupt-controller';
const CPU_LINES = 8;

/** The chip's interrupt controller, whose inputs are the platform's lines. The cascade to the CPU is not followed. */
export const interruptControllerDriver = driverWithVariants<number>({
  name: 'ingenic-intc',
  kconfig: { symbols: ['INGENIC_IRQ'] },
  variants: { 'ingenic,jz4740-intc': INTC_BANKS.jz4740, 'ingenic,jz4770-intc': INTC_BANKS.jz4770 },
  audit: interruptsThatMissIt,
  probe(device, banks) {
    getInterrupt(device);
    const regs = mapRange(device, getRange(device));
    for (let bank = 0; bank < banks; bank++) regs.writeRaw(INTC_SET_MASK(bank), 0xffff_ffff);

    const source: InterruptSource = {
      attachInterrupt(line, trigger, handler) {
        const [bank, mask] = [Math.floor(line / LINES_PER_BANK), 2 ** (line % LINES_PER_BANK)];
        regs.writeRaw(INTC_CLEAR_MASK(bank), mask);
        const detach = device.kernel.platform.attachInterrupt(line, trigger, handler);
        return () => {
          detach();
          regs.writeRaw(INTC_SET_MASK(bank), mask);
        };
      },
    };
    provideInterrupts(device, ({ args: [line] }) => {
      const count = banks * LINES_PER_BANK;
      if (line !== undefined && line < count) return { source, line, trigger: 'level-high' };
      throw new DeviceError('EINVAL', `its interrupts are 0 to ${count - 1}, not ${line ?? 'an empty specifier'}`);
    });
  },
});

/** The CPU's controller is assumed, so it takes any number. */
function* interruptsThatMissIt(controller: Device): Iterable<Finding> {
  const { devices, topology } = controller.kernel;
  const own = controller.requireNode();
  const strays = [...devices].flatMap(({ node, status }) => {
    const links = node && status !== 'disabled' ? topology.linksOf(node) : [];
    const link = links.find(
      ({ provider, args: [line = 0] }) => provider.compatible.includes(CPU_CONTROLLER) && line >= CPU_LINES,
    );
    return node && link ? [{ node, link }] : [];
  });
  const common = { id: 'interrupt-misses-intc', severity: 'error' } as const;
  if (strays.length > 0 && !own.has('#interrupt-cells')) {
    const message = `${own.name} has no #interrupt-cells, so the interrupts that name it go on to the CPU's controller`;
    const [at, affects] = [{ node: own, property: '#interrupt-cells' }, strays.map(({ node }) => node)];
    yield { ...common, message, at, affects, fix: 'add #interrupt-cells = <1>' };
    return;
  }
  for (const { node, link } of strays) {
    yield {
      ...common,
      message: `${node.name} asks the CPU's controller for interrupt ${link.args[0]}, but it has only 0 to ${CPU_LINES - 1}`,
      at:
        link.property === 'interrupts' && node.has('interrupt-parent')
          ? { node, property: 'interrupt-parent' }
          : siteOf(node, link),
      affects: [node],
      fix: `make ${own.path} its interrupt parent`,
    };
  }
}
