// As with the GIC, the inputs of these controllers are the platform's lines, and their registers are left to it.
import { DeviceError, gicInterrupt, provideInterrupts, triggerOf, type Driver } from '@sdk/core';
import type { Soc } from '../socs/soc.js';

const A10_LINES = 96;
const WAKE_LINES = 128;

/** The A10's root controller, or the one in front of a later chip's GIC, which also takes the PMIC's NMI pin. */
export function intcDriver({ compatible, nmi }: NonNullable<Soc['intc']>): Driver {
  const root = ([line = 0]: readonly number[]) => {
    if (line >= A10_LINES) throw new DeviceError('EINVAL', `its inputs are 0 to ${A10_LINES - 1}`);
    return { line, trigger: 'level-high' } as const;
  };
  const wake = (args: readonly number[]) => {
    // An older binding has two cells, and knows only the NMI.
    const [kind, line = 0, flags = 0] = args.length === 2 && args[0] === 0 ? [0, nmi, args[1]] : args;
    if (line === nmi && kind === 0) return { line, trigger: triggerOf(flags) };
    if (kind !== 0 || line >= WAKE_LINES) throw new DeviceError('EINVAL', `it takes SPIs 0 to ${WAKE_LINES - 1}`);
    return gicInterrupt(args);
  };
  return {
    name: nmi === undefined ? 'sun4i-ic' : 'sun6i-r-intc',
    compatible: [compatible],
    probe: (device) => provideInterrupts(device, ({ args }) => (nmi === undefined ? root : wake)(args)),
  };
}
