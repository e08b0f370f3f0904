import { hex, referenceTo, siteOf, treeEdit, type Device, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { gpioList } from '@sdk/gpio';
import { msiRouteOf } from '@sdk/pci';
import { auditDwcHost } from '@sdk/pcie-dwc/core';
import type { Family } from '../soc.js';
import { pcieControllerOf } from './phy-users.js';

const INTX_CONTROLLER = 'legacy-interrupt-controller';
/** What the bindings of the RK3399, and of other vendors, call PERST#. */
const OTHER_PERST_NAMES = /^(ep|perst)-gpios?$/;
const REFERENCE_HZ = 100_000_000;

export const intxControllerOf = (node: DtNode): DtNode | undefined =>
  node.children.find(({ name }) => name.split('@')[0] === INTX_CONTROLLER);

export function* auditPcie(device: Device, family: Family): Iterable<Finding> {
  const node = device.requireNode();
  const controller = pcieControllerOf(family, node);
  if (!controller || device.status !== 'bound') return;
  const intx = intxControllerOf(node);
  yield* auditDwcHost(device, controller, intx);
  if (!intx) {
    yield {
      id: 'pcie-intx-misrouted',
      severity: 'warning',
      message: `${node.name} has no child named ${INTX_CONTROLLER}, so a card without MSI gets no interrupts`,
      at: { node, property: 'interrupt-map' },
      affects: [node],
      fix: 'restore that node, which the driver finds by its name',
    };
  }
  yield* unreadPerst(node);
  if (family === 'rk3588') yield* wrongDeviceIds(node);
  if (controller.laneOwner === 1) yield* idleReferenceClocks(device);
}

function* unreadPerst(node: DtNode): Iterable<Finding> {
  const property = node.properties.find(({ name }) => OTHER_PERST_NAMES.test(name))?.name;
  if (property === undefined || node.has(gpioList(node, 'reset').property)) return;
  yield {
    id: 'rockchip-perst-unread',
    severity: 'warning',
    message: `the driver of ${node.name} does not read ${property}, so nothing resets the card or releases it`,
    at: { node, property },
    affects: [node],
    fix: 'rename it to reset-gpios, with GPIO_ACTIVE_HIGH',
    candidates: [[treeEdit.rename(node, property, 'reset-gpios')]],
  };
}

/** For a link that has stayed down with reset-gpios declared active-low. */
export function* invertedPerst(device: Device): Iterable<Finding> {
  const node = device.requireNode();
  const line = device.kernel.topology.linksOf(node).find(({ property }) => /^reset-gpios?$/.test(property));
  if (!line) return;
  yield {
    id: 'rockchip-perst-polarity',
    severity: 'error',
    message: `${line.property} is declared active-low, so ${node.name} leaves PERST# low, and the card in reset`,
    at: siteOf(node, line),
    affects: [node],
    fix: 'change the flag to GPIO_ACTIVE_HIGH; if the board inverts the signal, say so in a wiring file',
    candidates: [
      [treeEdit.replaceCells(node, line.property, line.cell + 2, [{ macro: 'GPIO_ACTIVE_HIGH', value: 0 }])],
    ],
  };
}

/** The RK3588's ITSs are given the requester ID as it is, which is why each controller has buses of its own. */
function* wrongDeviceIds(node: DtNode): Iterable<Finding> {
  const requester = (((node.u32('bus-range') ?? 0) & 0xff) + 1) << 8;
  const route = msiRouteOf(node, requester);
  if (!route?.controller.compatible.includes('arm,gic-v3-its') || route.deviceId === requester) return;
  yield {
    id: 'pcie-msi-unrouted',
    severity: 'warning',
    message: `msi-map tells the ITS to expect a card as ${hex(route.deviceId)}, but its MSIs arrive as ${hex(requester)}, and are dropped`,
    at: { node, property: 'msi-map' },
    affects: [node],
    fix: 'give msi-map the same number in its first and third cells',
  };
}

/** Nothing ties a clock generator to PCIe once its consumer is lost, except its rate. */
function* idleReferenceClocks({ kernel, node: controller }: Device): Iterable<Finding> {
  const { topology } = kernel;
  const holders = controller?.tree.nodesByProperty().get('clocks') ?? [];
  const clocksOf = (node: DtNode) => topology.linksOf(node).filter(({ property }) => property === 'clocks');
  for (const gate of holders.filter((node) => node.enabled && node.compatible.includes('gpio-gate-clock'))) {
    const isReference = clocksOf(gate)[0]?.provider.u32('clock-frequency') === REFERENCE_HZ;
    if (!controller || !isReference) continue;
    if (holders.some((holder) => clocksOf(holder).some(({ provider }) => provider === gate))) continue;
    yield {
      id: 'rockchip-pcie-refclk-unused',
      severity: 'warning',
      message: `nothing lists the 100 MHz clock ${gate.name}, so it stays off; if it is the reference clock of ${controller.name}, no link comes up`,
      at: { node: controller, property: 'clocks' },
      related: [{ at: { node: gate }, message: 'the clock is switched here' }],
      affects: [controller],
      fix: `add <${referenceTo(gate)}> to the end of clocks, and "ref" to the end of clock-names`,
    };
  }
}
