// What came up on each bus, as the report lists it.
import { pciFunctions, type PciFunction } from '@sdk/pci';
import { decodePwm } from '@sdk/pwm';
import { nodeFor, pwmOutcomeOf, pwmUsesOf, type Run } from '@sdk/run';
import { usbDevices } from '@sdk/usb';
import type { PciReport, PwmReport, UsbReport } from './report.js';

const PORTS = { rootPort: 'root port', upstreamPort: 'switch', downstreamPort: 'switch port', endpoint: undefined };
const CLASSES: Readonly<Record<number, string>> = { 0x010802: 'NVMe disk', 0x0c0330: 'xHCI controller' };

export function usbReport({ kernel }: Run): UsbReport[] {
  return usbDevices(kernel).map(({ controller, port, speed, vendorId, productId, product }) => ({
    controller: nodeFor(controller)?.path ?? controller.name,
    port,
    speed,
    vendorId,
    productId,
    ...(product !== undefined && { product }),
  }));
}

export const pciReport = ({ kernel }: Run): PciReport[] => pciFunctions(kernel).map(reportOf);

function reportOf({ controller, name, vendorId, deviceId, link, portType, classCode }: PciFunction): PciReport {
  const product = (portType && PORTS[portType]) ?? CLASSES[classCode];
  return {
    controller: nodeFor(controller)?.path ?? controller.name,
    address: name,
    vendorId,
    deviceId,
    link,
    ...(product !== undefined && { product }),
  };
}

export function pwmReport(run: Run): PwmReport[] {
  return pwmUsesOf(run).flatMap((use) => {
    const outcome = pwmOutcomeOf(use, run);
    if (outcome === undefined) return [];
    const { channel, periodNs } = decodePwm(use.link.args);
    return {
      consumer: use.node.path,
      controller: use.link.provider.path,
      channel,
      requestedPeriodNs: periodNs,
      achievedPeriodNs: typeof outcome === 'number' ? outcome : null,
    };
  });
}
