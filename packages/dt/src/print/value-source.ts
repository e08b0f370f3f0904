import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { formatValue } from './format-value.js';
import { References } from './references.js';

/** A property's value as source, without macros; empty for a flag. `refer` writes each reference. */
export function valueSource(property: DtProperty, refer: (node: DtNode) => string): string {
  const targets = new References(property.node.tree).in(property);
  return formatValue(property, targets, (target) => (typeof target === 'string' ? `&${target}` : refer(target))).join(
    ', ',
  );
}
