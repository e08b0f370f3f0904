import { DeviceError, type Device } from '@sdk/core';
import type { PhyVariant } from './phy-variants.js';

/** Each parameter's property, and the bits of it that reach a register. */
const PARAMETERS = {
  syncDelay: ['nvidia,hssync-start-delay', 5],
  elasticLimit: ['nvidia,elastic-limit', 5],
  idleWait: ['nvidia,idle-wait-delay', 5],
  termRange: ['nvidia,term-range-adj', 4],
  lsFallSlew: ['nvidia,xcvr-lsfslew', 2],
  lsRiseSlew: ['nvidia,xcvr-lsrslew', 2],
  hsSlew: ['nvidia,xcvr-hsslew', 8],
  squelch: ['nvidia,hssquelch-level', 2],
  disconnect: ['nvidia,hsdiscon-level', 3],
  setup: ['nvidia,xcvr-setup', 7],
} as const;
const USE_FUSES = 'nvidia,xcvr-setup-use-fuses';

export const TUNING_PROPERTIES = [...Object.values(PARAMETERS).map(([property]) => property), USE_FUSES];

/** Reads the analogue settings of a UTMI PHY. None has a default. */
export function readTuning(device: Device, { hasHighSpeedTuning }: PhyVariant) {
  const node = device.requireNode();
  const read = (name: keyof typeof PARAMETERS): number => {
    const [property, bits] = PARAMETERS[name];
    const value = node.u32(property);
    if (value !== undefined) return value % 2 ** bits;
    throw DeviceError.of(node.has(property) ? 'EOVERFLOW' : 'EINVAL', {
      id: 'utmi-parameter-missing',
      message: `${node.name} has no value for ${property}, which a UTMI PHY cannot do without`,
      at: { node, property },
      fix: `give ${property} one cell, such as its value in the chip's .dtsi${name === 'setup' ? `, or add ${USE_FUSES}` : ''}`,
    });
  };
  return {
    syncDelay: read('syncDelay'),
    elasticLimit: read('elasticLimit'),
    idleWait: read('idleWait'),
    termRange: read('termRange'),
    lsFallSlew: read('lsFallSlew'),
    lsRiseSlew: read('lsRiseSlew'),
    highSpeed: hasHighSpeedTuning
      ? { slew: read('hsSlew'), squelch: read('squelch'), disconnect: read('disconnect') }
      : undefined,
    /** Undefined where the fuses give it. */
    setup: node.has(USE_FUSES) ? undefined : read('setup'),
  };
}

/** The analogue settings of a UTMI PHY. */
export type Tuning = ReturnType<typeof readTuning>;
