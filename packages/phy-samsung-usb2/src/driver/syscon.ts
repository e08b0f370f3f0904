import { DeviceError, getRange, mapRange, readTree, RegisterWindow, type Device } from '@sdk/core';
import { specifierAt } from '@sdk/dt';

/** A system controller that the PHY's node names by phandle. */
export interface Syscon {
  readonly property: string;
  /** Completes "the phandle of …". */
  readonly noun: string;
  /** What one of its compatibles ends with. */
  readonly suffix: string;
}

export const PMU: Syscon = { property: 'samsung,pmureg-phandle', noun: 'the power management unit', suffix: '-pmu' };
export const SYSREG: Syscon = { property: 'samsung,sysreg-phandle', noun: 'the system registers', suffix: '-sysreg' };

/** Maps the registers that a phandle names. As in Linux, they need no driver, and their node's status is not read. */
export function mapSyscon(device: Device, { property, noun, suffix }: Syscon): RegisterWindow {
  const node = device.requireNode();
  const at = { node, property };
  const fix = `set ${property} to the phandle of ${noun}`;
  const target = readTree(() => specifierAt(node, { property, cells: 0 }, 0))?.provider;
  if (!target) {
    const message = `${node.name} needs ${property} to reach ${noun}`;
    throw DeviceError.of('ENODEV', { id: 'resource-not-listed', message, at, fix });
  }

  const isRight = target.compatible.some((name) => name.endsWith(suffix));
  const related = [{ at: { node: target, property: 'compatible' }, message: `${target.name} is described here` }];
  const wrong = { id: 'wrong-syscon', message: `${property} names ${target.name}, not ${noun}`, at, related, fix };
  if (!target.compatible.includes('syscon')) {
    throw DeviceError.of(
      'EINVAL',
      isRight || target.compatible.length === 0
        ? {
            id: 'wrong-syscon',
            message: `${node.name} needs the registers of ${target.name}, which is not compatible with "syscon"`,
            at: { node: target, property: 'compatible' },
            fix: 'add "syscon" to the end of compatible',
          }
        : wrong,
    );
  }
  if (!isRight) device.report({ ...wrong, severity: 'error' });
  const owner = device.kernel.topology.ownerOf(target);
  if (owner) device.dependOn(owner);
  const { io } = mapRange(device, getRange(device, { node: target }));
  // Linux refuses an access past the end of the range, and its PHY driver does not look at the result.
  const attempt = <T>(access: () => T): T | undefined => {
    try {
      return access();
    } catch (error) {
      if (!DeviceError.is(error) || error.finding?.id !== 'range-too-short') throw error;
      if (isRight) device.report(error.finding);
      return undefined;
    }
  };
  return new RegisterWindow(device, {
    read: (offset, width) => attempt(() => io.read(offset, width)) ?? 0,
    write: (offset, width, value) => attempt(() => io.write(offset, width, value)),
  });
}
