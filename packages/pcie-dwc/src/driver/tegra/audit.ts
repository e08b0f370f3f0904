import { hex, listOf, treeEdit, type Device, type Finding, type Site } from '@sdk/core';
import { ifReadable, mapInterrupt, rangesOf, regsOf, type DtNode } from '@sdk/dt';
import { nodeWithSupply } from '@sdk/regulator';
import { GENERATIONS, highSpaceOf, holds } from '../../binding/chip.js';
import type { Aperture, TegraPcieChip, TegraPcieController } from '../../binding/chip.js';
import { MAINLINE, type PcieBinding } from '../../binding/kernels.js';
import { isEndpoint } from '../../binding/tree.js';
import { DBI_ALIGN, IATU_ALIGN } from '../../registers/tegra.js';
import { hasOtherMsiController } from '../probe.js';
import { auditLanes } from './audit-lanes.js';
import { cutOffBy } from './uphy-users.js';

const ALIGNMENTS: Readonly<Record<string, number>> = { dbi: DBI_ALIGN, atu_dma: IATU_ALIGN };
const IN_APERTURE = ['config', 'atu_dma', 'dbi', 'addr_space'];
const MASK = 'interrupt-map-mask';

/** The controller that a node describes. If its name and its address disagree, that is reported for it. */
export function controllerOf(node: DtNode, { controllers }: TegraPcieChip): TegraPcieController | undefined {
  const address = Number(ifReadable(() => regsOf(node))?.find(({ name }) => name === 'appl')?.address);
  const byName = controllers.find(({ appl }) => appl === Number.parseInt(node.unitAddress ?? '', 16));
  const byAddress = controllers.find(({ appl }) => appl === address);
  return byName && byName !== byAddress ? undefined : byAddress;
}

export function* audit(device: Device, chip: TegraPcieChip, binding = MAINLINE): Iterable<Finding> {
  const node = device.requireNode();
  const controller = controllerOf(node, chip);
  if (!controller) return;
  yield* auditIdentity(device, chip, controller, binding);
  yield* auditLanes(device, chip, controller, binding);
  const stray = outsideApertures(device, chip, controller) ?? windowOverRegisters(device);
  if (stray) yield stray;
  if (isEndpoint(node)) yield* auditPerst(device);
  else yield* [...auditInterrupts(device, controller), ...auditSideband(device, controller, binding)];

  for (const property of ['nvidia,disable-aspm-states', 'nvidia,init-link-speed'].filter((name) => node.has(name))) {
    yield {
      id: 'pcie-vendor-property',
      severity: 'note',
      message: `${property} is read here and by NVIDIA's kernels, but mainline Linux does not read it`,
      at: { node, property },
    };
  }
}

function* auditIdentity(
  device: Device,
  chip: TegraPcieChip,
  controller: TegraPcieController,
  { idProperty }: PcieBinding,
): Iterable<Finding> {
  const node = device.requireNode();
  const own = `nvidia,${chip.name}-pcie${isEndpoint(node) ? '-ep' : ''}`;
  const at = { node, property: 'compatible' };
  if (!node.compatible.includes(own)) {
    const message = `${node.name} is driven as a controller of another chip, whose set-up differs`;
    yield { id: 'pcie-wrong-compatible', severity: 'warning', message, at, fix: `set compatible = "${own}"` };
  } else if (isEndpoint(node) && !controller.canBeEndpoint) {
    const message = `C${controller.id} can only be a root port`;
    const fix = 'use a controller that has a pcie-ep node';
    yield { id: 'pcie-wrong-compatible', severity: 'error', message, at, affects: [node], fix };
  }

  const id = node.cells(idProperty)?.[1];
  if (id === undefined || id === controller.id) return;
  const cutOff = cutOffBy(device).map((other) => other.requireNode());
  const harm =
    cutOff.length > 0 ? `, and so cuts the link of ${listOf(cutOff.map(({ name }) => name))} when it powers down` : '';
  yield {
    id: 'pcie-wrong-controller-id',
    severity: 'error',
    message: `${node.name} is controller C${controller.id}, but tells the BPMP to switch the lanes of controller ${id}${harm}`,
    at: { node, property: idProperty, cell: 1 },
    affects: [node, ...cutOff],
    fix: `set ${idProperty} = <&bpmp ${controller.id}>`,
    candidates: [[treeEdit.replaceCells(node, idProperty, 1, [controller.id])]],
  };
}

interface Span extends Aperture {
  readonly name: string;
  readonly site: Site;
}

/** The addresses that a node expects to lead to its controller. */
function spansOf(node: DtNode): Span[] {
  const regs = (ifReadable(() => regsOf(node)) ?? []).filter(({ name }) => IN_APERTURE.includes(name ?? ''));
  const windows = (ifReadable(() => rangesOf(node)) ?? []).filter(({ childCells }) => childCells.length === 3);
  return [
    ...regs.map((entry) => ({ ...entry, name: entry.name ?? '', property: 'reg' })),
    ...windows.map((entry) => ({ ...entry, name: 'window', property: 'ranges' })),
  ].flatMap(({ name, address, size, property, cell }) =>
    address === undefined ? [] : { name, address: Number(address), size: Number(size), site: { node, property, cell } },
  );
}

function outsideApertures(device: Device, chip: TegraPcieChip, controller: TegraPcieController): Finding | undefined {
  const node = device.requireNode();
  const { apertures } = controller;
  const text = ({ address, size }: Aperture) => `${hex(address)}-${hex(address + size - 1)}`;
  for (const span of spansOf(node)) {
    const { name, address, size, site } = span;
    const common = { id: 'pcie-outside-aperture', at: site, affects: [node] };
    const what = name === 'window' ? `the window ${text(span)}` : `the range "${name}" at ${text(span)}`;
    const align = ALIGNMENTS[name];
    const allowed = align ? apertures.slice(0, 1) : apertures;
    if (isInConflict(device, site)) return undefined;
    if (align && address % align !== 0) {
      const message = `${what} can only be put at a multiple of ${hex(align)}`;
      return { ...common, severity: 'error', message, fix: `move it to ${hex(address - (address % align))}` };
    }
    if (allowed.some((aperture) => holds(aperture, address, size))) continue;
    const mayBeMoved = !align && GENERATIONS[chip.name].movableApertures && holds(highSpaceOf(chip), address, size);
    const startsInside = allowed.some((aperture) => holds(aperture, address));
    return {
      ...common,
      severity: mayBeMoved || startsInside ? 'warning' : 'error',
      message: `${what} ${startsInside ? 'runs past' : 'is outside'} the addresses that lead to C${controller.id}${mayBeMoved ? ', unless the boot firmware moves them' : ''}`,
      fix: `keep it within ${allowed.map(text).join(' or ')}`,
    };
  }
  return undefined;
}

/** Linux keeps I/O windows in a list of their own, and so does not see one that covers a range of `reg`. */
function windowOverRegisters(device: Device): Finding | undefined {
  const node = device.requireNode();
  const spans = device.status === 'bound' ? spansOf(node) : [];
  for (const window of spans.filter(({ name }) => name === 'window')) {
    const range = spans.find(
      ({ name, address, size }) =>
        name !== 'window' && address < window.address + window.size && window.address < address + size,
    );
    if (!range) continue;
    return {
      id: 'range-conflict',
      severity: 'warning',
      message: `the window at ${hex(window.address)} covers the range "${range.name}" of ${node.name}, so an access meant for one reaches the other`,
      at: window.site,
      related: [{ at: range.site, message: `"${range.name}" starts at ${hex(range.address)}` }],
      affects: [node],
      fix: 'move the window to a part of the aperture that reg does not use',
    };
  }
  return undefined;
}

function* auditPerst({ node, kernel }: Device): Iterable<Finding> {
  const line = node && kernel.topology.linksOf(node).find(({ property }) => /^reset-gpios?$/.test(property));
  if (!line || ((line.args[1] ?? 1) & 1) === 1) return;
  yield {
    id: 'pcie-perst-polarity',
    severity: 'warning',
    message: `PERST# is active-low; declared active-high, it stops ${node.name} just when the host lets it run`,
    at: { node, property: line.property, cell: line.cell },
    affects: [node],
    fix: 'change the flag to GPIO_ACTIVE_LOW, unless the board inverts the signal',
    candidates: [[treeEdit.replaceCells(node, line.property, line.cell + 2, [{ macro: 'GPIO_ACTIVE_LOW', value: 1 }])]],
  };
}

/** A range that overlaps another device's has failed a probe, and is reported as that. */
function isInConflict({ kernel }: Device, { node, property, cell }: Site): boolean {
  return [...kernel.devices].some(({ error }) => {
    if (error?.finding?.id !== 'range-conflict') return false;
    const { at, related = [] } = error.finding;
    const sites = [at, ...related.map((other) => other.at)];
    return sites.some((site) => site?.node === node && site.property === property && site.cell === cell);
  });
}

function* auditInterrupts(device: Device, controller: TegraPcieController): Iterable<Finding> {
  const node = device.requireNode();
  if (device.status !== 'bound') return;
  const msiIndex = node.strings('interrupt-names')?.indexOf('msi') ?? -1;
  const lines = device.kernel.topology.linksOf(node).filter(({ kind }) => kind === 'interrupt');
  if (!lines[msiIndex] && !hasOtherMsiController(device)) {
    yield {
      id: 'pcie-msi-missing',
      severity: 'error',
      message: `${node.name} has no interrupt named "msi", so Linux waits for MSIs on its first interrupt, where none arrives`,
      at: { node, property: msiIndex < 0 ? 'interrupt-names' : 'interrupts' },
      affects: [node],
      fix: `list GIC_SPI ${controller.interrupt + 1} in interrupts, and name it "msi"`,
    };
  }

  // A root port's own node may have a map of its own.
  if (node.children.some((child) => child.has('interrupt-map'))) return;
  const bus = (node.u32('bus-range') ?? 0) & 0xff;
  const isNexus = node.has('interrupt-map') && node.u32('#interrupt-cells') === 1;
  const route = (address: number, pin: number) =>
    isNexus ? ifReadable(() => mapInterrupt(node, [address, 0, 0], [pin]))?.args : undefined;
  const isRight = ([kind, line]: readonly number[] = []) => kind === 0 && line === controller.interrupt;
  const routed = route(bus << 16, 1);
  if (isRight(routed)) return;

  const map = { node, property: 'interrupt-map' };
  // An entry of zeros is meant for every pin, and is missed only where the mask lets bits through.
  const isMasksFault = !routed && isRight(route(0, 0));
  const why = isMasksFault ? `, since with ${node.has(MASK) ? 'this' : 'no'} ${MASK} no entry matches` : '';
  yield {
    id: 'pcie-intx-misrouted',
    severity: 'warning',
    message: `INTx of C${controller.id} comes in on GIC_SPI ${controller.interrupt}, but is routed ${routed ? `to <${routed.join(' ')}>` : 'nowhere'}${why}, so a card without MSI gets no interrupts`,
    at: isMasksFault ? { node, property: MASK } : map,
    related: isMasksFault ? [{ at: map, message: 'this entry needs a mask of zeros' }] : [],
    affects: [node],
    fix: isMasksFault
      ? `set ${MASK} = <0 0 0 0>`
      : `set interrupt-map = <0 0 0 0 &gic GIC_SPI ${controller.interrupt} IRQ_TYPE_LEVEL_HIGH>, with ${MASK} = <0 0 0 0> and #interrupt-cells = <1>`,
  };
}

function* auditSideband(device: Device, controller: TegraPcieController, binding: PcieBinding): Iterable<Finding> {
  const node = device.requireNode();
  if (device.status !== 'bound') return;
  if (!nodeWithSupply(node, 'vddio-pex-ctl')) {
    yield {
      id: 'pcie-sideband-supply-missing',
      severity: 'warning',
      message: `${node.name} has no vddio-pex-ctl-supply, so PERST# and CLKREQ# work only if something else keeps their rail on`,
      at: { node, property: 'vddio-pex-ctl-supply' },
      affects: [node],
      fix: 'add vddio-pex-ctl-supply, naming the 1.8 V rail of the PEX control pads',
    };
  }
  if (controller.needsPinState && !binding.hasPinState(node)) {
    yield {
      id: 'pcie-pin-state-missing',
      severity: 'warning',
      message: `PERST# and CLKREQ# of C${controller.id} are inputs until a pin state is applied, and ${node.name} has none`,
      at: { node, property: node.has('pinctrl-0') ? 'pinctrl-names' : 'pinctrl-0' },
      affects: [node],
      fix: 'restore pinctrl-names = "default" and the pinctrl-0 that makes PERST# an output, unless the boot loader does so',
    };
  }
}
