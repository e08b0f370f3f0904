import { DeviceError, referenceTo, siteOf, treeEdit, type Driver, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isWithin, type Run } from '@sdk/run';
import type { Wiring } from './resolve.js';

/** The driver of a chip that is not on the board: nothing answers, so its probe fails. Undefined for any other. */
export function absentPartDriver(node: DtNode, { enabledNodes, kernel }: Run, wiring: Wiring): Driver | undefined {
  const entry = wiring.absent.get(node);
  if (!entry) return undefined;
  return {
    name: 'not fitted',
    attachesOwnPowerDomains: true,
    probe() {
      const stated = wiring.file.placeOf(entry.path);
      const uses = [...enabledNodes].flatMap((user) =>
        kernel.topology
          .linksOf(user)
          .filter(({ provider }) => isWithin(provider, node) && !isWithin(user, node))
          .map((link) => ({ at: siteOf(user, link), message: `${user.name} takes its ${link.noun} from it here` })),
      );
      const finding: Finding = {
        id: 'wiring-part-absent',
        severity: uses.length > 0 ? 'error' : 'warning',
        message: `${node.name} is not fitted (${stated}), so its probe fails${uses.length > 0 ? ', and all that uses it waits for ever' : ''}`,
        at: { node, property: 'status' },
        related: uses,
        fix: `add ${referenceTo(node)} { status = "disabled"; };${uses.length > 0 ? ' and point what uses it at what this board has instead' : ''}`,
      };
      throw new DeviceError('ENXIO', `${node.name} does not answer`, { finding });
    },
  };
}

/** One that fails or waits has a finding already. */
export function* expectedButDisabled({ kernel }: Run, { expected, file }: Wiring): Iterable<Finding> {
  for (const [node, { path }] of expected) {
    const disabled = kernel.topology.disabledAncestorOf(node);
    if (disabled) yield notEnabled(disabled, `${node.name} must come up (${file.placeOf(path)})`);
  }
}

export function notEnabled(disabled: DtNode, because: string): Finding {
  return {
    id: 'wiring-not-enabled',
    severity: 'error',
    message: `${because}, but ${disabled.name} is disabled`,
    at: { node: disabled, property: 'status' },
    affects: [disabled],
    candidates: [[treeEdit.enable(disabled)]],
    fix: `add ${referenceTo(disabled)} { status = "okay"; };`,
  };
}

/** What the wiring file says of a block that is only assumed cannot be tried. */
export function unchecked(node: DtNode, what: string): Finding {
  return {
    id: 'wiring-unchecked',
    severity: 'note',
    message: `${what} is not checked, since ${node.name} is not simulated`,
    at: { node },
  };
}
