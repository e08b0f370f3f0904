import { ClockSource, getClock, provideClocks } from '@sdk/clock';
import { DeviceError, getInterrupt, getSyscon, hex, listOf, ProbeDeferral, readBits } from '@sdk/core';
import { driverWithVariants, requestInterrupt, treeEdit, writeBits } from '@sdk/core';
import type { Device, Finding, InterruptLine, IoWindow, Kernel, Scope, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { createPhy, providePhys } from '@sdk/phy-core';
import { getReset } from '@sdk/reset';
import type { Family } from '../soc.js';
import { masked, MHZ } from '../tables/types.js';
import { EVENTS, USB2_PHYS, type PortLayout, type Usb2PhyLayout } from '../tables/usb2-phys.js';

const CLOCK_NAMES: Service<Map<string, DtNode>, Kernel> = { name: 'rockchip.phy-clocks', create: () => new Map() };

/** The GRF is its parent, unless that is the root. */
function getGrf(device: Device, node: DtNode, family: Family): IoWindow {
  const compatible = `rockchip,${family}-usb2phy-grf`;
  const request = node.parent?.parent ? { node: node.parent } : { property: 'rockchip,usbgrf' };
  return getSyscon(device, { ...request, compatible }).io;
}

function layoutOf(node: DtNode, family: Family): Usb2PhyLayout {
  const cells = node.cells('reg') ?? [];
  const reg = cells.length > 2 && cells[0] === 0 ? cells[1] : cells[0];
  const layout = USB2_PHYS[family].find((each) => each.reg === reg);
  if (layout) return layout;
  throw DeviceError.of('EINVAL', {
    id: 'rockchip-usb2phy-unknown',
    message: `the driver tells its PHYs apart by reg, and ${reg === undefined ? `${node.name} has none` : `knows none at ${hex(reg)} on an ${family.toUpperCase()}`}`,
    at: { node, property: 'reg' },
    fix: `check its compatible, and give it the address of its PHY: they are ${listOf(USB2_PHYS[family].map((each) => hex(each.reg)))}`,
  });
}

/** Undefined where the node has none that can be mapped. A bad trigger is refused only when the line is requested. */
function findInterrupt(device: Device): (() => InterruptLine) | undefined {
  try {
    const line = getInterrupt(device, { optional: true });
    return line && (() => line);
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return error.errno === 'ENXIO' ? undefined : () => getInterrupt(device);
  }
}

/** With `extcon`, the PHY takes the cable's state from that device. */
function awaitExtcon({ kernel }: Device, node: DtNode): void {
  if (!node.has('extcon')) return;
  const via = { node, property: 'extcon' };
  const supplier = node.tree.byPhandle(node.cells('extcon')?.[0] ?? 0);
  if (!supplier) {
    const fix = 'give the phandle of the device that detects the cable, or delete the property';
    throw DeviceError.of('ENODEV', { id: 'malformed-property', message: 'extcon names no node', at: via, fix });
  }
  if (kernel.topology.ownerOf(supplier)?.status !== 'bound') throw new ProbeDeferral({ supplier, noun: 'extcon', via });
}

/** Linux's clocks have global names, and a second of one name is refused. */
function claimClockName(device: Device, node: DtNode): string {
  const name = node.strings('clock-output-names')?.[0] ?? 'clk_usbphy_480m';
  const names = device.kernel.service(CLOCK_NAMES);
  const other = names.get(name);
  if (other) {
    throw DeviceError.of('EEXIST', {
      id: 'rockchip-usb2phy-clock-name',
      message: `${node.name} and ${other.name} both call their 480 MHz clock "${name}"`,
      at: { node, property: 'clock-output-names' },
      related: [{ at: { node: other, property: 'clock-output-names' }, message: `${other.name} has that name` }],
      fix: 'give each PHY its own name in clock-output-names',
      candidates: [[treeEdit.set(node, 'clock-output-names', `${name}_${node.unitAddress}`)]],
    });
  }
  names.set(name, node);
  device.onRelease(() => names.delete(name));
  return name;
}

/** Whether the first enabled controller that lists the port can be a device. One without `dr_mode` cannot. */
function canBeDevice(port: DtNode): boolean {
  const lists = (node: DtNode) => node.enabled && node.cells('phys')?.includes(port.phandle ?? -1);
  const mode = port.tree.nodesByProperty().get('phys')?.find(lists)?.string('dr_mode');
  return mode === 'otg' || mode === 'peripheral';
}

/** Without the PHY's one interrupt, the driver looks for those that each port has on older chips. */
function requireOwnInterrupts(node: DtNode, port: DtNode): void {
  const names = port.strings('interrupt-names') ?? [];
  const choices = port.baseName === 'host-port' ? [['linestate']] : [['otg-mux'], ['otg-bvalid', 'otg-id']];
  if (choices.some((choice) => choice.every((name) => names.includes(name)))) return;
  throw DeviceError.of(names.length > 0 ? 'ENODATA' : 'EINVAL', {
    id: 'resource-not-listed',
    message: `${node.name} has no interrupt that Linux can map, and its ${port.name} needs one`,
    at: { node, property: 'interrupts' },
    fix: "give it the interrupt that the chip's .dtsi has",
  });
}

const noReference = (node: DtNode): Finding => ({
  id: 'resource-not-listed',
  severity: 'warning',
  message: `${node.name} has no clock named "phyclk", so Linux stops its reference clock as unused`,
  at: { node, property: node.has('clocks') ? 'clock-names' : 'clocks' },
  fix: 'list its reference clock in clocks, with clock-names = "phyclk"',
  candidates: node.has('clocks') ? [[treeEdit.set(node, 'clock-names', 'phyclk')]] : [],
});

function detectCables(grf: IoWindow, { id, vbus }: PortLayout, scope: Scope): void {
  for (const event of [id, vbus].flatMap((each) => (each ? [each.rise, each.fall] : []))) {
    writeBits(grf, masked(EVENTS.clear, event), 1);
    writeBits(grf, masked(EVENTS.enable, event), 1);
    scope.defer(() => writeBits(grf, masked(EVENTS.enable, event), 0));
  }
}

function acknowledge(grf: IoWindow): boolean {
  const events = readBits(grf, masked(EVENTS.status, 0, 16));
  writeBits(grf, masked(EVENTS.clear, 0, 16), events);
  return events !== 0;
}

function probe(device: Device, family: Family): void {
  const node = device.requireNode();
  const grf = getGrf(device, node, family);
  const interrupt = findInterrupt(device);
  awaitExtcon(device, node);
  const { ports, clockOutputOff, siddq } = layoutOf(node, family);
  const reset = getReset(device, { name: 'phy', optional: true });
  const reference = getClock(device, { name: 'phyclk', optional: true });
  reference?.enable();
  // On the RK3588 that clock never stops.
  if (!reference && family === 'rk3568') device.report(noReference(node));

  const clock = new ClockSource(device, claimClockName(device, node), {
    rate: () => 480 * MHZ,
    enable: () => writeBits(grf, clockOutputOff, 0),
    disable: () => writeBits(grf, clockOutputOff, 1),
  });
  provideClocks(device, () => clock);
  const pulseReset = () => {
    reset?.assert();
    device.delay(10);
    reset?.deassert();
    device.delay(100);
  };
  if (siddq) {
    writeBits(grf, siddq, 0);
    pulseReset();
  }

  // The driver looks at no more children than the PHY has ports, whatever their names.
  for (const child of node.children.filter(({ enabled }) => enabled).slice(0, Object.keys(ports).length)) {
    if (child.baseName !== 'otg-port' && child.baseName !== 'host-port') continue;
    const port = ports[child.baseName];
    const detects = child.baseName === 'otg-port' && canBeDevice(child);
    const ops = {
      init: (scope: Scope) => void (port && detects && detectCables(grf, port, scope)),
      powerOn(scope: Scope) {
        clock.users.use(scope);
        if (!port) return;
        writeBits(grf, port.control, port.awake);
        scope.defer(() => writeBits(grf, port.control, port.suspended));
        pulseReset();
        device.delay(1500);
      },
    };
    createPhy(device, ops, { node: child });
    if (!interrupt && (detects || child.baseName === 'host-port')) requireOwnInterrupts(node, child);
  }
  providePhys(device);
  if (interrupt) requestInterrupt(device, interrupt(), () => acknowledge(grf));
}

export const usb2PhyDriver = driverWithVariants<Family>({
  name: 'rockchip-usb2phy',
  variants: { 'rockchip,rk3568-usb2phy': 'rk3568', 'rockchip,rk3588-usb2phy': 'rk3588' },
  kconfig: { symbols: ['PHY_ROCKCHIP_INNO_USB2'] },
  properties: ['rockchip,usbgrf', 'clock-output-names', 'extcon'],
  logMessages: () => import('./log-messages.js'),
  probe,
});
