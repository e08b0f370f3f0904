import { closestName, type DtNode } from '@sdk/dt';
import {
  findNode,
  isPlainSwitch,
  looksLikeRegulator,
  usbCoreOf,
  type BoardDescription,
  type Schematic,
  type WiredPin,
  type WiredPower,
} from '@sdk/run';
import type { LinesData, PinData, PowerData, WiringData } from './file/schema.js';
import { lineIdOf, lineIdsOf } from './gpio-lines.js';
import { isLackedHub, lookUpRail } from './lacked-names.js';
import type { Problem, WiringFile, WiringPath } from './wiring-file.js';

/** Something that the wiring file says, and where. */
interface Stated {
  readonly path: WiringPath;
}

type Entry<Section extends 'usb' | 'pcie'> = NonNullable<WiringData[Section]>[number];

/** A rail that the file names and the tree does not have. */
export interface LackedRail extends Stated {
  readonly name: string;
  /** Undefined where `rails` does not say. */
  readonly enable: 'always-on' | WiredPin | undefined;
  /** A regulator with a name like it. */
  readonly near: string | undefined;
}

/** One thing that powers a connector or slot. For a rail that the tree lacks, `power` is that rail's switch. */
export interface WiredSupply extends Stated {
  readonly power: WiredPower;
  readonly lacked?: LackedRail;
}

/** The lines of one signal. With none, no GPIO carries it. */
export interface WiredLines extends Stated {
  readonly pins: readonly WiredPin[];
}

/** One entry under `usb`. */
export interface WiredConnector extends Stated, Pick<Entry<'usb'>, 'name' | 'ports' | 'device' | 'role'> {
  readonly overCurrent: Entry<'usb'>['over-current'];
  /** `vbus` first, if it is given, and then `power`. */
  readonly supplies: readonly WiredSupply[];
  readonly lines: Readonly<Record<'hub-reset' | 'id-detect' | 'vbus-detect', WiredLines | undefined>>;
  readonly controller: DtNode | undefined;
  readonly vbus: WiredPower | undefined;
}

/** One entry under `pcie`. */
export interface WiredSlot extends Stated, Pick<Entry<'pcie'>, 'name' | 'card'> {
  readonly port: DtNode;
  readonly lanes: readonly DtNode[] | undefined;
  readonly power: readonly WiredPower[] | undefined;
  readonly supplies: readonly WiredSupply[];
  readonly perst: WiredLines | undefined;
}

/** A wiring file, with its names looked up in a tree. */
export interface Wiring extends Schematic {
  readonly file: WiringFile;
  readonly rails: ReadonlyMap<DtNode, Stated & { readonly enable: 'always-on' | WiredPin }>;
  readonly lackedRails: readonly LackedRail[];
  /** `node` is undefined where the tree has none of that name. */
  readonly hubs: readonly (WiredLines & { readonly name: string; readonly node: DtNode | undefined })[];
  /** Undefined where the file is silent, and the tree is taken at its word. */
  readonly usb: readonly WiredConnector[] | undefined;
  readonly pcie: readonly WiredSlot[] | undefined;
  readonly fans: ReadonlyMap<DtNode, Stated & { readonly polarity: 'normal' | 'inverted' }>;
  readonly absent: ReadonlyMap<DtNode, Stated>;
  readonly expected: ReadonlyMap<DtNode, Stated>;
}

/** Throws a DtError that shows every name which the tree does not have, but for a rail or hub that it merely lacks. */
export function resolveWiring(file: WiringFile, board: BoardDescription): Wiring {
  const { tree, chipMap } = board;
  const problems: Problem[] = [];
  const switches: WiredPin[] = [];

  // After a problem the root stands in, so that the rest of the file is still checked.
  const nodeAt = (
    path: WiringPath,
    name: string,
    kind?: [string, (node: DtNode) => boolean],
    isKey = false,
  ): DtNode => {
    const { node, problem } = findNode(tree, name);
    if (node && (!kind || kind[1](node))) return node;
    problems.push({ path, isKey, message: problem ?? `${node.path} is not ${kind?.[0]}` });
    return tree.root;
  };

  const pinAt = (path: WiringPath, { gpio, line, active }: PinData): WiredPin => {
    const controller = nodeAt([...path, 'gpio'], gpio, ['a GPIO controller', (node) => node.has('#gpio-cells')]);
    const id = lineIdOf(chipMap, controller, line);
    if (id === undefined && controller !== tree.root) {
      const near = closestName(String(line), lineIdsOf(chipMap, controller).keys());
      const hint = near ? `did you mean ${near}?` : 'give the number that a specifier would use';
      problems.push({ path: [...path, 'line'], message: `${controller.name} has no line ${line}`, hint });
    }
    return { controller, id: id ?? 0, activeLow: active === 'low' };
  };

  const switchAt = (path: WiringPath, data: PinData): WiredPin => {
    const pin = pinAt(path, data);
    switches.push(pin);
    return pin;
  };

  const linesAt = (path: WiringPath, data: LinesData): WiredLines => {
    if (data === 'none') return { path, pins: [] };
    return {
      path,
      pins: Array.isArray(data) ? data.map((each, at) => pinAt([...path, at], each)) : [pinAt(path, data)],
    };
  };
  const linesIfAt = (path: WiringPath, data: LinesData | undefined) => data && linesAt(path, data);

  const listed = Object.entries(file.data.rails ?? {});
  const spokenFor = new Set(listed.flatMap(([name]) => findNode(tree, name).node ?? []));
  const lacked = new Map<string, LackedRail>();
  const renamed = new Map<string, DtNode>();
  const rails = new Map<DtNode, Stated & { enable: 'always-on' | WiredPin }>();
  for (const [name, data] of listed) {
    const path = ['rails', name];
    const enable = data === 'always-on' ? data : switchAt(path, data);
    const found = lookUpRail(tree, name, spokenFor, enable);
    if (found?.node) renamed.set(name, found.node);
    if (found && !found.node) lacked.set(name, { name, path, enable, near: found.near });
    else
      rails.set(found?.node ?? nodeAt(path, name, ['a fixed or GPIO regulator', isPlainSwitch], true), {
        path,
        enable,
      });
  }

  const supplyAt = (path: WiringPath, data: PowerData): WiredSupply => {
    if (data === 'always-on') return { path, power: data };
    if (!('rail' in data)) return { path, power: switchAt(path, data) };
    const name = data.rail;
    const isListed = lacked.has(name) || renamed.has(name);
    const found = isListed ? undefined : lookUpRail(tree, name, new Set());
    if (found) lacked.set(name, { name, path, enable: undefined, near: found.near });
    const rail = lacked.get(name);
    if (rail) return { path, power: rail.enable ?? 'always-on', lacked: rail };
    const isRegulator = (node: DtNode) => looksLikeRegulator(node) || isPlainSwitch(node);
    return {
      path,
      power: { rail: renamed.get(name) ?? nodeAt([...path, 'rail'], name, ['a regulator', isRegulator]) },
    };
  };
  const suppliesAt = (path: WiringPath, list: readonly PowerData[] = []) =>
    list.map((each, at) => supplyAt([...path, 'power', at], each));

  const hubs = Object.entries(file.data.hubs ?? {}).map(([name, data]) => {
    const path = ['hubs', name];
    const isLacked = isLackedHub(board, name, Object.keys(file.data.hubs ?? {}));
    return { name, node: isLacked ? undefined : nodeAt(path, name, undefined, true), ...linesAt(path, data) };
  });

  const devices = (section: 'absent' | 'expect') =>
    new Map(
      (file.data[section] ?? []).map((name, index) => {
        const path = [section, index];
        return [nodeAt(path, name, ['a device', (node) => node.compatible.length > 0]), { path }];
      }),
    );

  const wiring: Wiring = {
    file,
    switches,
    rails,
    hubs,
    usb: file.data.usb?.map((entry, index) => {
      const { name, controller, ports, role, device } = entry;
      const path = ['usb', index];
      if (controller === undefined && !ports)
        problems.push({ path, message: 'this connector needs "ports" or "controller"' });
      const vbus = entry.vbus && supplyAt([...path, 'vbus'], entry.vbus);
      const linesOf = (key: keyof WiredConnector['lines']) => linesIfAt([...path, key], entry[key]);
      return {
        name,
        ports,
        role,
        device,
        path,
        controller:
          controller === undefined ? undefined : usbCoreOf(board, nodeAt([...path, 'controller'], controller)),
        vbus: vbus?.power,
        supplies: [...(vbus ? [vbus] : []), ...suppliesAt(path, entry.power)],
        overCurrent: entry['over-current'],
        lines: {
          'hub-reset': linesOf('hub-reset'),
          'id-detect': linesOf('id-detect'),
          'vbus-detect': linesOf('vbus-detect'),
        },
      };
    }),
    pcie: file.data.pcie?.map(({ port, lanes, power, perst, ...rest }, index) => {
      const path = ['pcie', index];
      const supplies = suppliesAt(path, power);
      return {
        ...rest,
        path,
        port: nodeAt([...path, 'port'], port),
        lanes: lanes?.map((lane, at) =>
          nodeAt([...path, 'lanes', at], lane, ['a PHY', (node) => node.has('#phy-cells')]),
        ),
        power: power && supplies.map((each) => each.power),
        supplies,
        perst: linesIfAt([...path, 'perst'], perst),
      };
    }),
    lackedRails: [...lacked.values()],
    fans: new Map(
      Object.entries(file.data.fans ?? {}).map(([name, { polarity }]) => {
        const path = ['fans', name];
        return [
          nodeAt(path, name, ['a PWM fan', (node) => node.compatible.includes('pwm-fan')], true),
          { path, polarity },
        ];
      }),
    ),
    absent: devices('absent'),
    expected: devices('expect'),
  };
  if (problems.length > 0) throw file.errorFor(problems);
  return wiring;
}
