import type { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { vendorReleaseOf } from '../vendor/release.js';
import { gpioConnectorRefusal } from './gpio-connector.js';
import { ccgRefusal, fusb302Refusal, tcpciRefusal } from './type-c.js';

type Refusal = (node: DtNode, bench: Bench) => DeviceError | undefined;

const REFUSALS = new Map<string, Refusal>([
  ['gpio-usb-b-connector', gpioConnectorRefusal],
  ['cypress,cypd4226', ccgRefusal],
  ['fcs,fusb302', fusb302Refusal],
  ['nxp,ptn5110', tcpciRefusal],
  ['richtek,rt1711h', tcpciRefusal],
  ['richtek,rt1715', tcpciRefusal],
  ['tcpci', tcpciRefusal],
]);

/** Why the driver of a common part that is only assumed would fail its probe, where the tree alone shows that. */
export function refusalOf(node: DtNode, bench: Bench): DeviceError | undefined {
  for (const name of node.compatible) {
    const refusal = REFUSALS.get(name);
    if (!refusal) continue;
    const error = refusal(node, bench);
    // The older kernels of NVIDIA have drivers of their own for these parts.
    return error && vendorReleaseOf(bench.tree) !== 'up-to-35' ? error : undefined;
  }
  return undefined;
}
