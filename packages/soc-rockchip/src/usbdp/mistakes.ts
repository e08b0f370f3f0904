import { DeviceError, referenceTo, treeEdit, type Catalogue, type Finding, type Site } from '@sdk/core';
import { endpointsOf, type DtNode } from '@sdk/dt';
import { carriesSuperSpeed, DP_LANES, PhyType } from './binding.js';
import { lanesOfPair } from './registers.js';

const ORIENTATION = 'orientation-switch';
const LANES_FIX = 'list the lanes that the schematic gives to DisplayPort: <0 1>, <2 3>, or all four';

const maskOf = (lanes: readonly number[]) => lanes.reduce((mask, lane) => mask | (1 << lane), 0);

function whyRefused(lanes: readonly number[]): string | undefined {
  if (![1, 2, 4].includes(lanes.length)) return `lists ${lanes.length} lanes, and DisplayPort takes 1, 2 or 4`;
  if (lanes.some((lane) => lane > 3)) return 'lists a lane past 3, which is the last';
  return new Set(lanes).size < lanes.length ? 'lists a lane twice' : undefined;
}

/** One bit for each lane that the board gives to DisplayPort. EINVAL for a list that Linux refuses. */
export function dpLanesOf(node: DtNode): number {
  const lanes = node.cells(DP_LANES);
  const why = lanes && whyRefused(lanes);
  if (why === undefined) return maskOf(lanes ?? []);
  const at = { node, property: DP_LANES };
  throw DeviceError.of('EINVAL', { id: 'rockchip-usbdp-lanes', message: `${DP_LANES} ${why}`, at, fix: LANES_FIX });
}

/** For an entry of a USB controller's `phys` that asks for the DisplayPort side. */
export function dpForUsb(at: Site): Finding {
  const { node, cell = 0 } = at;
  return {
    id: 'rockchip-usbdp-lanes',
    severity: 'error',
    message: `${node.name} asks for the DisplayPort side of its USB-DP PHY, so it never gets SuperSpeed`,
    at,
    affects: [node],
    fix: 'change PHY_TYPE_DP to PHY_TYPE_USB3',
    candidates: [[treeEdit.replaceCells(node, 'phys', cell + 1, [{ macro: 'PHY_TYPE_USB3', value: PhyType.usb3 }])]],
  };
}

/** What Linux passes over, and what costs the port its SuperSpeed. */
export function* auditUsbdp(node: DtNode): Iterable<Finding> {
  const lanes = node.cells(DP_LANES) ?? [];
  if (!carriesSuperSpeed(node)) return;
  if (lanes.length === 2 && [0, 1].every((pair) => maskOf(lanes) & lanesOfPair(pair))) {
    yield {
      id: 'rockchip-usbdp-lanes',
      severity: 'error',
      message: `DisplayPort takes a lane of each pair of ${node.name}, which leaves none for SuperSpeed`,
      at: { node, property: DP_LANES },
      fix: LANES_FIX,
    };
  }

  const isTypeC = (each: DtNode | undefined) => each?.enabled && each.compatible.includes('usb-c-connector');
  const connector = endpointsOf(node).find(({ remoteDevice }) => isTypeC(remoteDevice))?.remoteDevice;
  if (!connector || node.has(ORIENTATION)) return;
  yield {
    id: 'rockchip-usbdp-orientation',
    severity: 'warning',
    message: `${node.name} is linked to a Type-C connector and is no ${ORIENTATION}, so SuperSpeed works with the plug one way up only`,
    at: { node },
    related: [{ at: { node: connector }, message: 'the connector' }],
    fix: `add ${ORIENTATION} to ${referenceTo(node)}`,
    candidates: [[treeEdit.set(node, ORIENTATION)]],
  };
}

export const usbdpFindings: Catalogue = {
  'rockchip-usbdp-lanes': {
    summary: 'An RK3588 USB-DP PHY gives USB no pair of lanes',
    explanation:
      'The PHY has four lanes, and SuperSpeed needs 0 and 1, or 2 and 3. Linux fails the probe for a rockchip,dp-lane-mux of the wrong length, or with a lane that is repeated or past 3, and the controller then waits for ever. It accepts a list that splits both pairs, or a USB controller that asks for PHY_TYPE_DP, and the port runs at high speed.',
  },
  'rockchip-usbdp-no-lock': {
    summary: 'The PLL of an RK3588 USB-DP PHY cannot lock',
    explanation:
      'The PHY starts when its DWC3 probes, so Linux logs "cmn ana lcpll lock timeout" or "unsupported refclk freq", and then "failed to initialize core". USB 2 on that controller is lost too. The PHY needs a 24 MHz reference clock, its own resets, and the power bit in its own GRF.',
  },
  'rockchip-usbdp-orientation': {
    summary: 'An RK3588 USB-DP PHY is not told which way up a Type-C plug is',
    explanation:
      'Without orientation-switch, the Type-C controller finds no switch at the end of the link, and USB stays on one pair of lanes. With the plug turned over, a SuperSpeed device runs at high speed, and Linux logs nothing.',
  },
};
