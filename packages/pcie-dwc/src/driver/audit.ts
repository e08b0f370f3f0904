import { hex, listOf, referenceTo, treeEdit, type Device, type Finding } from '@sdk/core';
import { ifReadable, interruptsOf, mapInterrupt, rangesOf, regsOf, type DtNode } from '@sdk/dt';
import { msiRouteOf } from '@sdk/pci';
import type { DwcController } from '../registers/controller.js';
import { BEST_GEN, WIDTHS } from './core.js';
import { hasOtherMsiController } from './probe.js';

const PINS = ['INTA', 'INTB', 'INTC', 'INTD'];

/**
 * For a glue's `Driver.audit`: the widths, speeds, addresses and interrupts that Linux accepts without a warning.
 * `intxController` is the node of a glue's own interrupt controller, whose inputs 0 to 3 are INTA to INTD.
 */
export function* auditDwcHost(device: Device, controller: DwcController, intxController?: DtNode): Iterable<Finding> {
  const node = device.requireNode();
  if (device.status !== 'bound') return;
  const msi = hasOtherMsiController(device) ? unroutedMsi(node) : missingMsi(node, controller);
  const found = [outsideApertures(node, controller), misroutedIntx(node, controller, intxController), msi];
  yield* auditLink(node, controller);
  for (const finding of found) if (finding) yield { ...finding, affects: [node] };
}

const firstBusOf = (node: DtNode) => (node.u32('bus-range') ?? 0) & 0xff;

function* auditLink(node: DtNode, { link }: DwcController): Iterable<Finding> {
  const [gen = 0, width] = [node.u32('max-link-speed'), node.u32('num-lanes')];
  if (node.has('max-link-speed') && (gen < 1 || gen > BEST_GEN)) {
    yield {
      id: 'pcie-link-speed-invalid',
      severity: 'warning',
      message: 'max-link-speed is a generation from 1 to 4; Linux ignores this value, and trains as fast as it can',
      at: { node, property: 'max-link-speed' },
      fix: 'set it to <1> for 2.5 GT/s, <2> for 5 GT/s, <3> for 8 GT/s or <4> for 16 GT/s',
    };
  }
  const widths = WIDTHS.filter((each) => each <= link.width);
  if (width === undefined || widths.includes(width)) return;
  yield {
    id: 'pcie-width-invalid',
    severity: 'warning',
    message: `num-lanes is ${width}, but a link of ${node.name} is ${listOf(
      widths.map((each) => `x${each}`),
      'or',
    )}`,
    at: { node, property: 'num-lanes' },
    fix: `set num-lanes = <${widths.findLast((each) => each <= width) ?? link.width}>`,
  };
}

function outsideApertures(node: DtNode, { apertures }: DwcController): Finding | undefined {
  const config = (ifReadable(() => regsOf(node)) ?? []).filter(({ name }) => name === 'config');
  const windows = (ifReadable(() => rangesOf(node)) ?? []).filter(({ childCells }) => childCells.length === 3);
  const text = (address: number, size: number) => `${hex(address)}-${hex(address + size - 1)}`;
  for (const entry of [...config, ...windows]) {
    const [address, size] = [Number(entry.address), Number(entry.size)];
    const home = apertures.find((each) => address >= each.address && address < each.address + each.size);
    if (entry.address === undefined || (home && address + size <= home.address + home.size)) continue;
    const isWindow = 'childCells' in entry;
    return {
      id: 'pcie-outside-aperture',
      severity: home ? 'warning' : 'error',
      message: `${isWindow ? 'the window' : 'the range "config" at'} ${text(address, size)} ${home ? 'runs past' : 'is outside'} the addresses that lead to ${node.name}`,
      at: { node, property: isWindow ? 'ranges' : 'reg', cell: entry.cell },
      fix: `keep it within ${apertures.map((each) => text(each.address, each.size)).join(' or ')}`,
    };
  }
  return undefined;
}

/** A pin after INTA that has no entry is left to the rule that checks every host bridge for that. */
function misroutedIntx(node: DtNode, { intx }: DwcController, own: DtNode | undefined): Finding | undefined {
  if ((!intx && !own) || node.children.some((child) => child.has('interrupt-map'))) return undefined;
  const isNexus = node.has('interrupt-map') && node.u32('#interrupt-cells') === 1;
  for (const [pin, name] of PINS.entries()) {
    const target = isNexus
      ? ifReadable(() => mapInterrupt(node, [firstBusOf(node) << 16, 0, 0], [pin + 1]))
      : undefined;
    const [first, second] = target?.args ?? [];
    const isRight = own ? target?.provider === own && first === pin : first === 0 && second === intx?.[pin];
    if (isRight || (!target && pin > 0)) continue;
    const right = own ? `${referenceTo(own)} ${pin}` : `GIC_SPI ${intx?.[pin]}`;
    const routed = target ? `to <${referenceTo(target.provider)} ${target.args.join(' ')}>` : 'nowhere';
    return {
      id: 'pcie-intx-misrouted',
      severity: 'warning',
      message: `${name} of ${node.name} comes in on ${right}, but is routed ${routed}, so a card without MSI gets no interrupts`,
      at: { node, property: 'interrupt-map' },
      fix: `give interrupt-map an entry that takes <0 0 0 ${pin + 1}> to ${right}, with interrupt-map-mask = <0 0 0 7> and #interrupt-cells = <1>`,
    };
  }
  return undefined;
}

function missingMsi(node: DtNode, { msi }: DwcController): Finding | undefined {
  const lines = ifReadable(() => interruptsOf(node)) ?? [];
  const isNamed = lines.some(({ name }) => name === 'msi');
  if (msi !== undefined && (isNamed || lines[0]?.args[1] === msi)) return undefined;
  const property = msi === undefined ? 'msi-map' : 'interrupt-names';
  return {
    id: 'pcie-msi-missing',
    severity: 'error',
    message: `${node.name} has no ${msi === undefined ? 'msi-map' : 'interrupt named "msi"'}, so Linux waits for MSIs on ${isNamed ? 'an' : 'its first'} interrupt, where none arrives`,
    at: { node, property },
    fix:
      msi === undefined
        ? "restore the msi-map of the chip's file"
        : `list GIC_SPI ${msi} in interrupts, and name it "msi"`,
    candidates: [[treeEdit.restore(node, property)]],
  };
}

function unroutedMsi(node: DtNode): Finding | undefined {
  const bus = firstBusOf(node) + 1;
  const controller = msiRouteOf(node, bus << 8)?.controller;
  if (controller?.enabled && controller.has('msi-controller')) return undefined;
  const property = node.has('msi-map') ? 'msi-map' : 'msi-parent';
  const why = controller
    ? `leads to ${controller.name}, which is ${controller.enabled ? 'no MSI controller' : 'disabled'}`
    : `has no entry for the requester ID ${hex(bus << 8)} of a card on bus ${hex(bus)}`;
  return {
    id: 'pcie-msi-unrouted',
    severity: 'warning',
    message: `${property} ${why}, so cards get only INTx`,
    at: { node, property },
    related:
      controller || !node.has('bus-range')
        ? []
        : [{ at: { node, property: 'bus-range' }, message: 'the buses start here' }],
    fix: controller
      ? 'name an enabled node that has msi-controller'
      : `start ${property} at ${hex(firstBusOf(node) << 8)}, or restore bus-range`,
  };
}
