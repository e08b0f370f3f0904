import type { Diagram, Inspection, PciReport, UsbReport } from '@sdk/board';
import { roleCells } from '../text/buses.js';
import { counted } from '../text/style.js';
import { diagramFigure } from './diagram/figure.js';
import type { Links } from './links.js';
import { hexDigits, joined, markup, muted, type Content } from './markup.js';

interface Branch {
  readonly controller: string;
  readonly key: string;
  readonly parent: string | undefined;
  readonly facts: readonly string[];
}

const idPair = (vendor: number, product: number) => `${hexDigits(vendor, 4)}:${hexDigits(product, 4)}`;

export function usbSection(inspection: Inspection, links: Links): Content {
  const branchOf = ({ controller, port, speed, vendorId, productId, product = '' }: UsbReport): Branch => ({
    controller,
    key: port,
    parent: /^(.*)\.\d+$/.exec(port)?.[1],
    facts: [product, `${speed} speed`, idPair(vendorId, productId)],
  });
  const { usb, usbRoles = [] } = inspection.report;
  const roles = usbRoles.map((role) => markup`<li>${roleCells(role).join(' · ')}</li>`);
  const bus = section('USB', inspection.diagrams.usb, usb.map(branchOf), inspection, links);
  return roles.length > 0 ? [bus, markup`<h3>Dual-role ports</h3><ul>${roles}</ul>`] : bus;
}

export function pciSection(inspection: Inspection, links: Links): Content {
  const { report, pciParents, diagrams } = inspection;
  const branchOf = (
    { controller, address, link, vendorId, deviceId, product = '' }: PciReport,
    index: number,
  ): Branch => ({
    controller,
    key: address,
    parent: pciParents[index] ?? undefined,
    facts: [product, link.width > 0 ? `Gen ${link.gen} x${link.width}` : 'no link', idPair(vendorId, deviceId)],
  });
  return section('PCIe', diagrams.pci, report.pci.map(branchOf), inspection, links);
}

function section(bus: string, diagram: Diagram, branches: readonly Branch[], { report }: Inspection, links: Links) {
  const { parts, unused } = diagram;
  if (parts.length + unused.length + branches.length === 0) return false;
  const controllers = [...new Set(branches.map(({ controller }) => controller))];
  const isSimulated = parts.some(({ kind, state }) => (kind === 'connector' || kind === 'slot') && state === 'down');
  const trees = controllers.map((path) => {
    const own = branches.filter(({ controller }) => controller === path);
    const roots = own.filter(({ parent }) => !own.some(({ key }) => key === parent));
    return markup`<li>${links.to(path)}${tree(bus, roots, own)}</li>`;
  });
  return [
    parts.length > 0 && diagramFigure(bus, diagram, report.findings, links),
    parts.length > 0 && markup`<h3>${bus} tree</h3>`,
    trees.length > 0 && markup`<ul class="tree">${trees}</ul>`,
    trees.length === 0 &&
      parts.length > 0 &&
      muted(isSimulated ? 'No device appeared.' : 'No device was simulated on this bus.'),
    unused.length > 0 &&
      muted([
        `${counted(unused.length, 'disabled controller')}, not drawn: `,
        joined(
          unused.map((path) => links.to(path)),
          ', ',
        ),
      ]),
  ];
}

function tree(bus: string, level: readonly Branch[], all: readonly Branch[]): Content {
  const items = level.map(({ key, facts }) => {
    const text = facts.filter(Boolean).join(' · ');
    const children = all.filter(({ parent }) => parent === key);
    return markup`<li><span tabindex="-1" data-kind="${bus}" data-title="${key}"><b>${key}</b> ${text}</span>${tree(bus, children, all)}</li>`;
  });
  return items.length > 0 && markup`<ul>${items}</ul>`;
}
