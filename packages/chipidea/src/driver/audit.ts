import { referenceTo, treeEdit, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { askedModeOf, extconsOf, hasLine, isGpioDetector, ROLE_SWITCH, sensorsOf } from '../binding.js';

const DEFAULT_MODE = 'role-switch-default-mode';

function* extconOrder(node: DtNode): Iterable<Finding> {
  const [vbus, id] = extconsOf(node);
  if (!vbus || !isGpioDetector(vbus) || !hasLine(vbus, 'id') || (id && (!isGpioDetector(id) || hasLine(id, 'id'))))
    return;
  const first = id ?? (hasLine(vbus, 'vbus') ? vbus : undefined);
  yield {
    id: 'chipidea-extcon-order',
    severity: 'error',
    message: `${vbus.name} detects ID, but ${node.name} reads only VBUS from the first entry of extcon, so the cable does not make it a host`,
    at: { node, property: 'extcon' },
    affects: [node],
    fix: `set extcon = <${first ? referenceTo(first) : 0}>, <${referenceTo(vbus)}>`,
    candidates: [[treeEdit.set(node, 'extcon', [first ?? 0], [vbus])]],
  };
}

function* roleUnchosen(node: DtNode): Iterable<Finding> {
  if (!node.has(ROLE_SWITCH) || sensorsOf(node)) return;
  const wantsHost = node.string(DEFAULT_MODE) === 'host';
  yield {
    id: 'chipidea-role-unchosen',
    severity: wantsHost ? 'error' : 'warning',
    message: `${node.name} stays a peripheral until user space says otherwise: ${ROLE_SWITCH} overrides its ID pin, no connector is linked to it${wantsHost ? `, and its driver does not read ${DEFAULT_MODE}` : ''}`,
    at: { node, property: wantsHost ? DEFAULT_MODE : ROLE_SWITCH },
    affects: [node],
    fix: `link a connector to it, delete ${ROLE_SWITCH} to use the ID pin, or set dr_mode = "host"`,
    candidates: [[treeEdit.delete(node, ROLE_SWITCH)], [treeEdit.set(node, 'dr_mode', 'host')]],
  };
}

/** The mistakes in a core's role that Linux passes over. For the `audit` of a glue driver. */
export function* auditChipIdea({ node }: Device): Iterable<Finding> {
  if (!node || askedModeOf(node) !== 'otg') return;
  yield* extconOrder(node);
  yield* roleUnchosen(node);
}
