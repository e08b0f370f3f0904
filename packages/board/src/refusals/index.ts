import type { DeviceError } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { vendorReleaseOf } from '../vendor/release.js';
import { gpioConnectorRefusal } from './gpio-connector.js';
import { i2cAddressRefusal } from './i2c-address.js';
import { rk3399PcieRefusal } from './rockchip-pcie.js';
import { ccgRefusal, fusb302Refusal, tcpciRefusal } from './type-c.js';

type Refusal = (node: DtNode, bench: Bench) => DeviceError | undefined;

const REFUSALS = new Map<string, Refusal>([
  ['gpio-usb-b-connector', gpioConnectorRefusal],
  ['cypress,cypd4226', ccgRefusal],
  ['fcs,fusb302', fusb302Refusal],
  ['nxp,ptn5110', tcpciRefusal],
  ['richtek,rt1711h', tcpciRefusal],
  ['richtek,rt1715', tcpciRefusal],
  ['rockchip,rk3399-pcie', rk3399PcieRefusal],
  ['tcpci', tcpciRefusal],
]);

/** Why a part that is only assumed would not probe, where the tree alone shows that. */
export function refusalOf(
  node: DtNode,
  bench: Bench,
  { isSupplier }: { isSupplier: boolean },
): DeviceError | undefined {
  // Chips that supply nothing are often alternatives at one address, of which a bootloader enables the one fitted.
  let error = isSupplier ? i2cAddressRefusal(node) : undefined;
  for (const name of node.compatible) error ??= REFUSALS.get(name)?.(node, bench);
  // The older kernels of NVIDIA have drivers of their own, and their bootloaders choose between parts.
  return error && vendorReleaseOf(bench.tree) !== 'up-to-35' ? error : undefined;
}
