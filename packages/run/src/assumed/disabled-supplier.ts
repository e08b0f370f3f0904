import { referenceTo, treeEdit, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { PlacedFinding } from '../plugin.js';

/** The finding for a supplier that `disabled`, itself or a node above it, switches off. */
export function disabledSupplier(disabled: DtNode, supplier: DtNode, noun: string, via: Site): PlacedFinding {
  const state = disabled.string('status') === 'reserved' ? 'reserved for firmware' : 'disabled';
  const which = disabled === supplier ? `which is ${state}` : `but ${disabled.name} above it is ${state}`;
  return {
    id: 'supplier-disabled',
    severity: 'error',
    message: `${via.node.name} takes its ${noun} from ${supplier.name}, ${which}`,
    at: { node: disabled, property: 'status' },
    related: [{ at: via, message: `${via.node.name} asks for it here` }],
    fix: `add ${referenceTo(disabled)} { status = "okay"; }; or, if it is not fitted, take it out of ${via.property ?? 'the properties'} in ${via.node.name}`,
    candidates: state === 'disabled' ? [[treeEdit.enable(disabled)]] : [],
  };
}
