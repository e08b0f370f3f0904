import type { DtNode } from '@sdk/dt';
import { isPopulated } from '../tree/queries.js';
import { isTypoOf, namesNoBinding } from '../tree/typos.js';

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
export function compatibleMeantBy(node: DtNode): string | undefined {
  const { compatible, parent } = node;
  const [given] = compatible;
  if (given !== undefined && compatible.every(namesNoBinding) && !node.has('reg') && parent && isPopulated(parent)) {
    if (node.has('regulator-name')) return node.has('states') ? 'regulator-gpio' : 'regulator-fixed';
    if (node.has('pwms') && node.has('cooling-levels')) return 'pwm-fan';
  }
  if (given === undefined || compatible.length > 1 || given.includes(',') || GENERIC.includes(given)) return undefined;
  const isReordered = (name: string) => name.length === given.length && wordsOf(name) === wordsOf(given);
  return GENERIC.find((name) => isTypoOf(given, name) || isReordered(name));
}
