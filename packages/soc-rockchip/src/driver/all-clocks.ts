import { getClocks, type Clock } from '@sdk/clock';
import { DeviceError, type Device, type Errno } from '@sdk/core';

/** As `clk_bulk_get_all`, to which a list that cannot be counted is an empty one. */
export function allClocks(device: Device): Clock[] {
  try {
    return getClocks(device);
  } catch (error) {
    if (!DeviceError.is(error) || error.finding?.id !== 'malformed-property') throw error;
    device.report(error.finding);
    return [];
  }
}

/** For the PHYs' drivers, which give one errno whatever is wrong with their clocks. */
export function requireClocks(device: Device, errno: Errno): Clock[] {
  const node = device.requireNode();
  try {
    const clocks = getClocks(device);
    if (clocks.length > 0) return clocks;
  } catch (error) {
    const mayCome = DeviceError.is(error, 'EPROBE_DEFER') && !device.kernel.suppliersOverdue;
    throw DeviceError.is(error) && !mayCome ? new DeviceError(errno, error.message, error) : error;
  }
  throw DeviceError.of(errno, {
    id: 'resource-not-listed',
    message: `${node.name} does not probe without clocks`,
    at: { node, property: 'clocks' },
    fix: "restore the clocks of the chip's file",
  });
}
