import type { PciReport, UsbReport } from '@sdk/board';
import type { PwmWave } from '@sdk/pwm/model';

export const NS_PER = { s: 1e9, ms: 1e6, us: 1e3, ns: 1 } as const;

export const digits = (value: number, count: number): string => value.toString(16).padStart(count, '0');

export function describeTime(ns: number): string {
  const [unit, size] = Object.entries(NS_PER).find(([, each]) => ns >= each) ?? ['ns', 1];
  return `${Number((ns / size).toFixed(3))} ${unit}`;
}

export const describeUsb = ({ port, vendorId, productId, product = 'device', speed }: Omit<UsbReport, 'controller'>) =>
  `${port}: ${product} (${digits(vendorId, 4)}:${digits(productId, 4)}) at ${speed} speed`;

export const describePci = ({ address, vendorId, deviceId, product = 'function', link }: PciReport) =>
  `${address}: ${product} (${digits(vendorId, 4)}:${digits(deviceId, 4)}) at Gen ${link.gen} x${link.width}`;

export const dutyOf = (wave: PwmWave | undefined): number => (wave ? wave.highNs / wave.periodNs : 0);

export const describeWave = (wave: PwmWave | undefined): string =>
  wave ? `high for ${Number((dutyOf(wave) * 100).toFixed(1))}% of every ${describeTime(wave.periodNs)}` : 'low';
