// As with the GIC, the inputs of these controllers are the platform's lines, and their masks are left to it.
import { bit, DeviceError, gicInterrupt, mapRegisters, provideInterrupts, register, triggerOf } from '@sdk/core';
import type { Device, Driver, InterruptLine } from '@sdk/core';
import { ifReadable, interruptsOf, regsOf } from '@sdk/dt';
import type { Soc } from '../socs/soc.js';

const A10_LINES = 96;
const WAKE_LINES = 128;
const [SPI, LEVEL_HIGH] = [0, 4];
const PENDING = register('IRQ_PENDING', 0x10, { nmi: bit(0, 'w1c') });
const R_INTC = 'sun6i-r-intc';

function rootLine([line = 0]: readonly number[]): InterruptLine {
  if (line >= A10_LINES) throw new DeviceError('EINVAL', `its inputs are 0 to ${A10_LINES - 1}`);
  return { line, trigger: 'level-high' };
}

function wakeLine(args: readonly number[], nmi: number): InterruptLine {
  // An older binding has two cells, and knows only the NMI.
  const [kind, line = 0, flags = 0] = args.length === 2 && args[0] === 0 ? [SPI, nmi, args[1]] : args;
  if (line === nmi && kind === SPI) return { line, trigger: triggerOf(flags) };
  if (kind !== SPI || line >= WAKE_LINES) throw new DeviceError('EINVAL', `it takes SPIs 0 to ${WAKE_LINES - 1}`);
  return gicInterrupt(args);
}

/** The A10's root controller, or the one in front of a later chip's GIC, which also takes the PMIC's NMI pin. */
export const intcDriver = ({ compatible, nmi }: NonNullable<Soc['intc']>): Driver => ({
  name: nmi === undefined ? 'sun4i-ic' : R_INTC,
  compatible: [compatible],
  kconfig: { symbols: [nmi === undefined ? 'SUN4I_INTC' : 'SUN6I_R_INTC'] },
  probe(device) {
    mapRegisters(device).write(PENDING, { nmi: 1 });
    provideInterrupts(device, ({ args }) => (nmi === undefined ? rootLine(args) : wakeLine(args, nmi)));
  },
});

/** Linux starts the wake-up controller before there are devices. If that fails, its node is left without a driver. */
export function replaceDriver({ node }: Device, driver: Driver): Driver | undefined {
  if (driver.name !== R_INTC || !node) return undefined;
  const [kind, , flags] = ifReadable(() => interruptsOf(node))?.[0]?.args ?? [];
  const hasRange = ifReadable(() => regsOf(node))?.[0]?.address !== undefined;
  if (kind === SPI && flags === LEVEL_HIGH && hasRange) return undefined;
  const [property, needed] = hasRange ? ['interrupts', "the NMI's SPI, level-high"] : ['reg', 'its registers'];
  return {
    name: 'none',
    isMissing: true,
    probe() {
      throw DeviceError.of('EINVAL', {
        id: 'resource-not-listed',
        message: `Linux cannot start ${node.name} unless ${property} gives ${needed}`,
        at: { node, property },
        fix: `restore ${property} from the chip's .dtsi`,
      });
    },
  };
}
