import type { SupplierLink } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isPlainSwitch } from '@sdk/run';

/** Which way a GPIO's signal goes. */
export interface Direction {
  readonly drives: boolean;
  /** Unset where only the property's name says so, and the driver may do without the line. */
  readonly isCertain: boolean;
}

const OUTPUT_NAME = /(?:^|[-,])(?:reset|rst|enable|en|power|powerdown|pwdn|shutdown|standby|cs|mux|select)-gpios?$/;
const INPUT_NAME = /(?:^|[-,])(?:cd|wp|det|detect|hpd|irq|int|interrupt|alert)-gpios?$/;

/** Undefined where neither the binding nor the name tells. */
export function directionOf(node: DtNode, { kind, property }: SupplierLink): Direction | undefined {
  const isChildOf = (...names: string[]) => names.some((name) => node.parent?.compatible.includes(name));
  const isEndpoint = node.compatible.some((name) => name.endsWith('-pcie-ep'));
  if (isPlainSwitch(node) || isChildOf('gpio-leds')) return { drives: true, isCertain: true };
  if (
    isChildOf('gpio-keys', 'gpio-keys-polled') ||
    node.compatible.includes('gpio-usb-b-connector') ||
    (isEndpoint && property === 'reset-gpios')
  ) {
    return { drives: false, isCertain: true };
  }
  if (kind === 'interrupt' || INPUT_NAME.test(property)) return { drives: false, isCertain: false };
  return OUTPUT_NAME.test(property) ? { drives: true, isCertain: node.string('device_type') === 'pci' } : undefined;
}
