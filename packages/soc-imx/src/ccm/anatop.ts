import { DeviceError, getRange, type BusRange, type Device, type Errno } from '@sdk/core';

/** The CCM's driver finds the PLLs' registers by their node's compatible, whatever its status. */
export function anatopRange(device: Device, compatible: string, errno: Errno): BusRange {
  const own = device.requireNode();
  const nodes = own.tree.nodesByProperty().get('compatible') ?? [];
  const node = nodes.find((each) => each.compatible.includes(compatible));
  if (!node) {
    throw DeviceError.of(errno, {
      id: 'wrong-syscon',
      message: `${own.name} needs the PLLs of a node that is compatible with "${compatible}", and there is none`,
      at: { node: own },
      fix: "restore the anatop node's compatible",
    });
  }
  try {
    return getRange(device, { node });
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError(errno, error.message, error) : error;
  }
}
