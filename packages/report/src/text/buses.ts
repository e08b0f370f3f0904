import type { PciReport, PwmReport, UsbReport, UsbRoleReport } from '@sdk/board';
import { nameIn, plain, table } from './style.js';

const idPair = (vendor: number, product: number) =>
  [vendor, product].map((id) => id.toString(16).padStart(4, '0')).join(':');

function byController<Entry extends { controller: string }>(
  entries: readonly Entry[],
  rowOf: (entry: Entry) => string[],
): string[] {
  const controllers = [...new Set(entries.map(({ controller }) => controller))];
  return controllers.flatMap((controller) => {
    const lines = table(entries.filter((entry) => entry.controller === controller).map(rowOf));
    return [nameIn(controller), ...lines.map((line, index) => `${index === lines.length - 1 ? '└─' : '├─'} ${line}`)];
  });
}

export const usbTree = (devices: readonly UsbReport[]): string[] =>
  byController(devices, ({ port, speed, vendorId, productId, product = '' }) => [
    port,
    `${speed} speed`,
    idPair(vendorId, productId),
    plain(product),
  ]);

function outcomeOf({ role, status }: UsbRoleReport): string {
  if (status === 'works') return role === 'host' ? 'a device appears' : 'connects to a host';
  return { dead: 'dead', 'no-role': 'no role', untested: 'not tested' }[status];
}

function setterOf({ status, setBy, sensor = '' }: UsbRoleReport): string {
  if (setBy !== 'sensor') return setBy === 'default' ? 'its default role' : 'only once user space sets the role';
  return status === 'no-role' ? `${nameIn(sensor)} does not come up` : `role set by ${nameIn(sensor)}`;
}

export const roleCells = (each: UsbRoleReport): string[] => [
  each.port,
  `as ${each.role}`,
  outcomeOf(each),
  setterOf(each),
];

export const pciTree = (devices: readonly PciReport[]): string[] =>
  byController(devices, ({ address, vendorId, deviceId, link, product = '' }) => [
    address,
    `Gen ${link.gen} x${link.width}`,
    idPair(vendorId, deviceId),
    plain(product),
  ]);

export const pwmTree = (channels: readonly PwmReport[]): string[] =>
  byController(channels, ({ channel, consumer, requestedPeriodNs, achievedPeriodNs }) => [
    `channel ${channel}`,
    nameIn(consumer),
    `asks for ${requestedPeriodNs} ns`,
    achievedPeriodNs === null ? 'refused' : `gets ${achievedPeriodNs} ns`,
  ]);
