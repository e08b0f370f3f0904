import { DeviceError, referenceTo, siteOf } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { hasInterrupt, type Part, type Run } from '@sdk/run';

const SENSE_LINE = /^(id|vbus)-gpios?$/;

/** The driver learns the role from the ID line, the VBUS line or both, and takes an interrupt from each. */
function probeError(node: DtNode, { kernel, parts }: Run): DeviceError | undefined {
  if (!node.properties.some(({ name }) => SENSE_LINE.test(name) && node.u32(name))) {
    const isLost = (name: string) => node.has(name) || node.deletionOf(name);
    const property = ['vbus-gpios', 'vbus-gpio', 'id-gpio'].find(isLost) ?? 'id-gpios';
    const other = property.startsWith('id') ? 'vbus-gpios' : 'id-gpios';
    return DeviceError.of('ENODEV', {
      id: 'resource-not-listed',
      message: `${node.name} has ${node.has(property) ? 'no line in id-gpios or' : 'neither id-gpios nor'} vbus-gpios, so its driver fails with ENODEV, and nothing gives the port its role`,
      at: { node, property },
      related: [{ at: { node, property: other }, message: `it has no ${other} either` }],
      fix: 'add id-gpios or vbus-gpios; or, if the role of the port is fixed, delete the connector and set that role on the port',
    });
  }

  const polled = kernel.topology
    .linksOf(node)
    .find(
      ({ property, provider }) =>
        SENSE_LINE.test(property) && parts.fact(provider, 'isGpioExpander') && !hasInterrupt(provider),
    );
  if (!polled) return undefined;
  const { property, provider } = polled;
  return DeviceError.of('ENXIO', {
    id: 'resource-not-listed',
    message: `${node.name} needs an interrupt from ${property}, but the expander ${provider.name} has none to pass on, so the probe fails with ENXIO`,
    at: siteOf(node, polled),
    related: [{ at: { node: provider, property: 'interrupts' }, message: 'the expander lists no interrupt' }],
    fix: `give ${referenceTo(provider)} the interrupt that its INT pin is wired to, or sense the signal on a GPIO of the chip`,
  });
}

export const gpioConnector: Part = {
  matches: /^gpio-usb-b-connector$/,
  reads: { properties: ['id-gpios', 'vbus-gpios', 'vbus-supply'], isComplete: true },
  inputGpios: ['id', 'vbus'],
  probeError,
};
