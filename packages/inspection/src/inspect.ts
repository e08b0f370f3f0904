import type { Device } from '@sdk/core';
import { placeOf, type BootReport } from '@sdk/diagnosis';
import type { DtNode } from '@sdk/dt';
import { pciFunctions } from '@sdk/pci';
import { isDown, nodeFor, ownedNodes, type Run } from '@sdk/run';
import type { BootTrace } from './boot-trace.js';
import { pciDiagram } from './diagram/pci.js';
import { usbDiagram } from './diagram/usb.js';
import type { Inspection, SupplierUse } from './inspection.js';

const LINES_AROUND = 2;

/** A report, with each device's suppliers, log and registers, a timeline and wiring diagrams. */
export function inspect(run: Run, report: BootReport, trace: BootTrace): Inspection {
  const { tree, kernel, sim } = run;
  const nodes = new Map(tree.nodes().map((node) => [node.path, node]));

  const devices = report.devices.flatMap((entry) => {
    const node = nodes.get(entry.path);
    const device = node && kernel.topology.ownerOf(node);
    if (!device) return [];
    const because = whyNotUp(device, node);
    return {
      ...entry,
      labels: [...node.labels],
      location: placeOf({ node }).location,
      ...(because !== undefined && { because }),
      suppliers: suppliersOf(device, node),
      registers: trace.registersOf(node, sim.now()),
    };
  });
  const scene = { run, report, nodes };
  return {
    report,
    devices,
    log: attributedLog(run, report),
    timeline: trace.timeline(),
    diagrams: { usb: usbDiagram(scene), pci: pciDiagram(scene) },
    pciParents: pciFunctions(kernel).map(({ parent }) => parent?.name ?? null),
    source: sourceAround(run, report),
  };
}

function whyNotUp(device: Device, node: DtNode): string | undefined {
  const { missing, error, kernel } = device;
  const disabled = kernel.topology.disabledAncestorOf(node);
  if (disabled === node) return `its status is "${node.string('status') ?? ''}"`;
  if (disabled) return `${disabled.name} above it is disabled`;
  if (!isDown(device)) return undefined;
  if (!missing || error?.finding) return error?.message;
  const { noun, supplier } = missing;
  return `it needs its ${noun}, ${typeof supplier === 'string' ? supplier : supplier.name}`;
}

function suppliersOf(device: Device, node: DtNode): SupplierUse[] {
  const { topology } = device.kernel;
  const about = (provider: DtNode) => {
    const owner = topology.ownerOf(provider)?.node;
    const disabled = topology.disabledAncestorOf(provider) !== undefined;
    return { provider: provider.path, ...(owner && { device: owner.path }), disabled };
  };
  const parts = ownedNodes(node).filter((part) => part !== node && !topology.disabledAncestorOf(part));
  const named = [node, ...parts].flatMap((holder) =>
    topology.linksOf(holder).map(({ noun, property, name, provider, args }) => ({
      noun,
      property: `${holder.path}/${property}`.slice(node.path.length + 1),
      ...(name !== undefined && { name }),
      ...about(provider),
      args: [...args],
    })),
  );
  const others = [...device.suppliers].flatMap((supplier) => {
    const provider = nodeFor(supplier);
    if (!provider || provider === node || named.some((use) => use.device === provider.path)) return [];
    return { noun: 'held by its driver', ...about(provider), args: [] };
  });
  return [...named, ...others];
}

/** A line names its source as Linux does, which two devices may share. Such a line is given to neither. */
function attributedLog({ kernel }: Run, report: BootReport): Inspection['log'] {
  const paths = new Map<string, string | undefined>();
  const claim = (source: string, path: string | undefined) =>
    paths.set(source, paths.has(source) && paths.get(source) !== path ? undefined : path);
  for (const device of kernel.devices) {
    const node = device.status === 'disabled' ? undefined : nodeFor(device);
    if (node) claim(`${device.driver?.name ?? 'platform'} ${device.name}`, kernel.topology.ownerOf(node)?.node?.path);
  }
  for (const { port, controller } of report.usb) claim(`usb ${port}`, controller);
  return kernel.log.map((entry) => {
    const device = paths.get(entry.source);
    return { ...entry, ...(device !== undefined && { device }) };
  });
}

function sourceAround({ tree }: Run, { findings }: BootReport): Inspection['source'] {
  const lines = new Map<string, Inspection['source'][number]>();
  for (const { location } of findings.flatMap((finding) => [finding, ...finding.related])) {
    if (!location) continue;
    for (let line = Math.max(1, location.line - LINES_AROUND); line <= location.line + LINES_AROUND; line++) {
      const text = tree.sourceLine({ ...location, line, length: 0 });
      if (text !== undefined) lines.set(`${line} ${location.file}`, { file: location.file, line, text });
    }
  }
  return [...lines.values()];
}
