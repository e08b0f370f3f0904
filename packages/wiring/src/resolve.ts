import { closestName, type DtNode } from '@sdk/dt';
import {
  findNode,
  isPlainSwitch,
  looksLikeRegulator,
  type BoardDescription,
  type Schematic,
  type WiredPin,
  type WiredPower,
} from '@sdk/run';
import type { PinData, PowerData, WiringData } from './file/schema.js';
import { lineIdOf, lineIdsOf } from './gpio-lines.js';
import type { Problem, WiringFile, WiringPath } from './wiring-file.js';

/** Something that the wiring file says, and where. */
interface Stated {
  readonly path: WiringPath;
}

type Entry<Section extends 'usb' | 'pcie'> = NonNullable<WiringData[Section]>[number];

/** One entry under `usb`. */
export interface WiredConnector extends Stated, Pick<Entry<'usb'>, 'name' | 'ports' | 'device'> {
  readonly controller: DtNode | undefined;
  readonly vbus: WiredPower | undefined;
}

/** One entry under `pcie`. */
export interface WiredSlot extends Stated, Pick<Entry<'pcie'>, 'name' | 'card'> {
  readonly port: DtNode;
  readonly lanes: readonly DtNode[] | undefined;
  readonly power: readonly WiredPower[] | undefined;
}

/** A wiring file, with its names looked up in a tree. */
export interface Wiring extends Schematic {
  readonly file: WiringFile;
  readonly rails: ReadonlyMap<DtNode, Stated & { readonly enable: 'always-on' | WiredPin }>;
  /** Undefined where the file is silent, and the tree is taken at its word. */
  readonly usb: readonly WiredConnector[] | undefined;
  readonly pcie: readonly WiredSlot[] | undefined;
  readonly fans: ReadonlyMap<DtNode, Stated & { readonly polarity: 'normal' | 'inverted' }>;
  readonly absent: ReadonlyMap<DtNode, Stated>;
  readonly expected: ReadonlyMap<DtNode, Stated>;
}

/** Throws a DtError that shows every name which the tree does not have. */
export function resolveWiring(file: WiringFile, { tree, chipMap }: BoardDescription): Wiring {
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
    const pin = { controller, id: id ?? 0, activeLow: active === 'low' };
    switches.push(pin);
    return pin;
  };

  const powerAt = (path: WiringPath, power: PowerData): WiredPower => {
    if (power === 'always-on') return power;
    if (!('rail' in power)) return pinAt(path, power);
    return {
      rail: nodeAt([...path, 'rail'], power.rail, [
        'a regulator',
        (node) => looksLikeRegulator(node) || isPlainSwitch(node),
      ]),
    };
  };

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
    rails: new Map(
      Object.entries(file.data.rails ?? {}).map(([name, enable]) => {
        const path = ['rails', name];
        const node = nodeAt(path, name, ['a fixed or GPIO regulator', isPlainSwitch], true);
        return [node, { path, enable: enable === 'always-on' ? enable : pinAt(path, enable) }];
      }),
    ),
    usb: file.data.usb?.map(({ controller, vbus, ...rest }, index) => {
      const path = ['usb', index];
      if (controller === undefined && !rest.ports)
        problems.push({ path, message: 'this connector needs "ports" or "controller"' });
      return {
        ...rest,
        path,
        controller: controller === undefined ? undefined : nodeAt([...path, 'controller'], controller),
        vbus: vbus && powerAt([...path, 'vbus'], vbus),
      };
    }),
    pcie: file.data.pcie?.map(({ port, lanes, power, ...rest }, index) => {
      const path = ['pcie', index];
      return {
        ...rest,
        path,
        port: nodeAt([...path, 'port'], port),
        lanes: lanes?.map((lane, at) =>
          nodeAt([...path, 'lanes', at], lane, ['a PHY', (node) => node.has('#phy-cells')]),
        ),
        power: power?.map((each, at) => powerAt([...path, 'power', at], each)),
      };
    }),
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
