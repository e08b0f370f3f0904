import { DeviceError, ProbeDeferral, readTree, siteOf, type Device } from '@sdk/core';
import { specifiersOf } from '@sdk/dt';

/**
 * For a driver that asks for bandwidth on a named path of `interconnects`: defers until the controllers at both
 * its ends have probed. A node with no `interconnects` does without. Bandwidth itself is not modelled.
 */
export function requireInterconnect(device: Device, name: string): void {
  const { node } = device;
  if (!node?.has('interconnects')) return;
  const names = node.strings('interconnect-names');
  // NVIDIA's trees before L4T 36 list memory clients here, not paths, and their drivers ask for none by this name.
  if (names?.includes('icc_bwmgr') || (names?.[0] === 'dma-mem' && names[1] === 'dma-mem')) return;
  device.step(`get interconnect ${name}`);
  const path = names?.indexOf(name) ?? -1;
  const ends = readTree(() => specifiersOf(node, { property: 'interconnects', cells: '#interconnect-cells' })).filter(
    ({ index }) => index >> 1 === path,
  );
  if (ends.length < 2) {
    const property = path < 0 ? 'interconnect-names' : 'interconnects';
    throw DeviceError.of(path >= 0 ? 'ENOENT' : names ? 'ENODATA' : 'EINVAL', {
      id: 'resource-not-listed',
      message: `${device.driver?.name} asks for the interconnect path "${name}", which ${property} does not have`,
      at: { node, property },
      fix: `list "${name}" in interconnect-names, at the position of its pair of entries in interconnects`,
    });
  }
  for (const end of ends) {
    const provider = device.kernel.topology.ownerOf(end.provider);
    if (provider?.status === 'bound') device.dependOn(provider);
    else throw new ProbeDeferral({ supplier: end.provider, noun: 'interconnect', via: siteOf(node, end) });
  }
}
