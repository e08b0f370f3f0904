import type { DtNode } from '@sdk/dt';
import { isTypoOf } from '../tree/typos.js';

/** The drivers that belong to no vendor, and whose nodes a board's author types by hand. */
const GENERIC = [
  'regulator-fixed',
  'regulator-gpio',
  'fixed-clock',
  'pwm-fan',
  'pwm-backlight',
  'pwm-regulator',
  'usb-nop-xceiv',
];

const wordsOf = (name: string) => name.split(/[-_]/).sort().join();

/** The generic binding that a node's only `compatible` just misses, so that no driver binds to it. */
export function compatibleMeantBy({ compatible }: DtNode): string | undefined {
  const [given] = compatible;
  if (given === undefined || compatible.length > 1 || given.includes(',') || GENERIC.includes(given)) return undefined;
  const isReordered = (name: string) => name.length === given.length && wordsOf(name) === wordsOf(given);
  return GENERIC.find((name) => isTypoOf(given, name) || isReordered(name));
}
