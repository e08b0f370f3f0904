// What the host and the device controller both ask of the pad controller.
import { DeviceError, getPowerDomain, malformedProperty, ProbeDeferral, treeEdit } from '@sdk/core';
import type { Device, Kernel, PowerDomain, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getPhy, type Phy } from '@sdk/phy-core';
import { childNamed, type Port } from '../binding/layout.js';
import { FORKS } from '../binding/vendor.js';
import { PADCTL_VARIANTS, variantFor, type Fork } from '../variants.js';
import { disagreement, phandleTo, statusOf } from './mistakes/helpers.js';
import { laneCells, laneNeverOffered } from './mistakes/lanes.js';
import type { Usage } from './usage.js';

export const PADCTL = 'nvidia,xusb-padctl';

const BOUND: Service<Map<Device, Usage>, Kernel> = { name: 'tegra-xusb.pad-controllers', create: () => new Map() };

export function offerPadctl(device: Device, usage: Usage): void {
  const bound = device.kernel.service(BOUND);
  bound.set(device, usage);
  device.onRelease(() => bound.delete(device));
}

/** The pad controller that a controller names. Defers until it has probed, and so for ever if it has failed. */
export function getPadctl(device: Device, fork?: Fork): Usage {
  device.step('get the pad controller');
  const { kernel } = device;
  const node = device.requireNode();
  const property = fork === 'l4t-28' ? 'phys' : PADCTL;
  const at = { node, property };
  const target = node.tree.byPhandle(node.u32(property) ?? 0);
  const variants = fork ? FORKS[fork].padctls : PADCTL_VARIANTS;
  const padctls = [...kernel.devices].filter(({ compatible }) => variantFor(variants, compatible));
  const padctl = target && padctls.find((each) => each.node === target);

  if (!target || !padctl) {
    if (target && childNamed(target, 'pads')) throw unknownPadctl(node, target);
    const right = padctls[0]?.node;
    // Linux waits for whichever device has that node to have driver data, which this one has not yet.
    throw DeviceError.of(target === node ? 'EPROBE_DEFER' : target ? 'ENODEV' : 'EINVAL', {
      id: 'xusb-padctl-missing',
      message: target
        ? `${PADCTL} points at ${target.path}, which is not a pad controller`
        : `${node.name} does not name its pad controller`,
      at,
      fix: `set ${PADCTL} = ${right ? phandleTo(right) : "<…>, and add the pad controller's node"}`,
      candidates: right && [[treeEdit.set(node, PADCTL, [right])]],
    });
  }

  const disabled = kernel.topology.disabledAncestorOf(target);
  if (disabled) {
    const users = [...kernel.devices].flatMap(({ node: user, status }) =>
      user && status !== 'disabled' && user.u32(PADCTL) === target.phandle ? [user] : [],
    );
    throw DeviceError.of('ENODEV', {
      id: 'xusb-padctl-disabled',
      message: `the pad controller ${target.name} is disabled, and no USB controller probes without it`,
      ...disagreement(
        { at: statusOf(disabled), message: `${disabled.name} is disabled` },
        ...users.map((user) => ({ at: { node: user, property: PADCTL }, message: `${user.name} needs it` })),
      ),
      fix: `set status = "okay" on ${disabled.name}`,
      candidates: [[treeEdit.enable(disabled)]],
    });
  }

  const usage = kernel.service(BOUND).get(padctl);
  if (!usage) throw new ProbeDeferral({ supplier: target, noun: 'pad controller', via: at });
  device.dependOn(padctl);
  return usage;
}

/** A node with no `compatible` is no device at all; one that no driver binds leaves its consumers waiting. */
function unknownPadctl(node: DtNode, target: DtNode): DeviceError {
  const [given] = target.compatible;
  const right = node.compatible.find((name) => /-(xusb|xudc)$/.test(name))?.replace(/-\w+$/, '-xusb-padctl');
  return DeviceError.of(target.has('compatible') ? 'EPROBE_DEFER' : 'ENODEV', {
    id: 'xusb-padctl-missing',
    message: `${target.name} ${given ? `is "${given}"` : 'has no compatible'}, so no pad controller driver binds to it`,
    at: { node: target, property: 'compatible' },
    fix: `set compatible = "${right}"`,
    candidates: right ? [[treeEdit.set(target, 'compatible', right)]] : [],
  });
}

/** A lane's PHY, and the port that it serves. */
export interface LanePhy {
  readonly phy: Phy;
  /** Undefined for a PHY that is not the pad controller's. */
  readonly port: Port | undefined;
}

/** The lane at which the reading of `phys` breaks off, before it reaches the entry `name`. */
function laneWithoutCells(node: DtNode, usage: Usage, name: string): DtNode | undefined {
  const index = node.strings('phy-names')?.indexOf(name) ?? -1;
  const providers = (node.cells('phys') ?? []).slice(0, index + 1).map((phandle) => node.tree.byPhandle(phandle));
  const first = providers.find((provider) => provider?.u32('#phy-cells') !== 0);
  return usage.laneAt(first) && !first?.has('#phy-cells') ? first : undefined;
}

/** An entry of `phys`, which may be absent. */
export function getLanePhy(device: Device, usage: Usage, name: string): LanePhy | undefined {
  const blocker = laneWithoutCells(device.requireNode(), usage, name);
  if (blocker) return void device.report({ ...laneCells(blocker), severity: 'error' });
  try {
    const phy = getPhy(device, { name, optional: true });
    const lane = usage.laneAt(phy?.instance.node);
    return phy && { phy, port: lane && usage.portOn(lane) };
  } catch (error) {
    if (!DeviceError.is(error, 'EPROBE_DEFER')) throw error;
    const { supplier, via } = error.missing ?? {};
    if (typeof supplier !== 'object' || !via) throw error;
    const mistake = laneNeverOffered(usage, supplier, { at: via, message: `${via.node.name} waits for this PHY` });
    throw mistake ? DeviceError.of('EPROBE_DEFER', mistake) : error;
  }
}

/** The two partitions of a controller, by name. */
export function getPartitions(device: Device, names: readonly string[]): PowerDomain[] {
  const node = device.requireNode();
  const { links, malformed } = device.kernel.topology.referencesOf(node);
  // Linux counts the list first, and finds no domain in one that it cannot read to the end.
  const unreadable = malformed.find(({ property }) => property === 'power-domains');
  if (unreadable) throw DeviceError.of('ENODEV', malformedProperty(unreadable));
  // The bus attaches a lone domain itself, after which none can be attached by name.
  if (links.filter(({ property }) => property === 'power-domains').length === 1) {
    throw DeviceError.of('EEXIST', {
      id: 'xusb-power-domains',
      message: `${node.name} lists one power domain, but needs ${names.length}`,
      at: { node, property: 'power-domains' },
      fix: `list the domains "${names.join('" and "')}", as in the chip's .dtsi`,
    });
  }
  return names.map((name) => getPowerDomain(device, name));
}
