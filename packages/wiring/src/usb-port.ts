// Compares one entry under `usb` with what the tree says of that port, whether or not its controller is simulated.
import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { Run, UsbPortDescription } from '@sdk/run';
import { lineMismatches } from './lines.js';
import { checkPower, type PowerUse } from './power.js';
import type { WiredConnector, Wiring } from './resolve.js';
import type { Check } from './watch.js';

const ROLE_SWITCH = 'usb-role-switch';
const MODES = { host: 'host', device: 'peripheral', dual: 'otg' };
const NOUNS = { host: 'a host connector', device: 'a device connector', dual: 'a dual-role connector' };

const notKnown = ({ controller }: UsbPortDescription, what: string): Finding => ({
  id: 'wiring-unchecked',
  severity: 'note',
  message: `${what} is not checked, since it is not known how the driver of ${controller.name} is told of it`,
  at: { node: controller },
});

function roleMismatch(run: Run, { role: wired }: WiredConnector, port: UsbPortDescription, placed: string): Finding[] {
  const { controller: node, role, restingRole } = port;
  if (!wired || wired === role || wired === restingRole) return [];
  // A mode that Linux does not know, or one on the wrapper, has a finding of its own.
  if (!role) return node.has('dr_mode') ? [] : [notKnown(port, `the role of ${placed}`)];
  const { parent } = node;
  if (parent?.string('dr_mode') === MODES[wired] && run.parts.fact(parent, 'usbLayer') === 'wrapper') return [];

  const given = node.has('dr_mode') ? `dr_mode = "${MODES[role]}"` : 'no dr_mode';
  const effect =
    role !== 'dual'
      ? `is only ever a ${role}`
      : restingRole
        ? `stays a ${restingRole}`
        : 'waits for an ID pin or a role switch to give it a role';
  const isDead = wired !== 'dual' && role !== 'dual';
  const property = restingRole ? 'role-switch-default-mode' : 'dr_mode';
  return [
    {
      id: 'wiring-role',
      severity: isDead || restingRole ? 'error' : 'warning',
      message: `${placed} is ${NOUNS[wired]}, but with ${restingRole ? `this ${property}` : given} ${node.name} ${effect}`,
      at: { node, property },
      related:
        role === 'dual' && node.has(ROLE_SWITCH)
          ? [{ at: { node, property: ROLE_SWITCH }, message: 'its role switch' }]
          : [],
      affects: [node],
      fix: `set ${property} = "${MODES[wired]}" on ${referenceTo(node)}`,
      candidates: [[treeEdit.set(node, property, MODES[wired])]],
    },
  ];
}

function overCurrentMismatch(
  { overCurrent: wired }: WiredConnector,
  port: UsbPortDescription,
  placed: string,
): Finding[] {
  const { value, at, node, flags, otherwise } = port.overCurrent;
  if (!wired || wired === value) return [];
  const flag = flags[wired];
  // Without a flag for it, the only way to say it is to take the other away.
  if (flag === undefined && (!at || wired === 'none' || (wired !== otherwise && value !== 'none')))
    return wired === 'none' ? [] : [notKnown(port, `the over-current polarity of ${placed}`)];

  const isInverted = wired !== 'none' && value !== undefined && value !== 'none';
  const effect = isInverted
    ? `Linux takes it for ${value}, and so sees a fault that is not there`
    : value === 'none'
      ? `${at?.property} has Linux ignore it`
      : wired === 'none'
        ? 'Linux heeds the input, which may float'
        : 'the tree gives no polarity, so the controller keeps the one that it was left with';
  const steps = [...(at ? [`delete ${at.property}`] : []), ...(flag === undefined ? [] : [`add ${flag}`])];
  return [
    {
      id: 'wiring-over-current',
      severity: isInverted ? 'error' : 'warning',
      message: `the over-current signal of ${placed} is ${wired === 'none' ? 'not connected' : wired}, but ${effect}`,
      at: at ?? { node, property: flag },
      affects: [port.controller],
      fix: `${steps.join(', and ')} on ${referenceTo(node)}`,
      candidates: [
        [
          ...(at ? [treeEdit.delete(node, at.property)] : []),
          ...(flag === undefined ? [] : [treeEdit.set(node, flag)]),
        ],
      ],
    },
  ];
}

export function compareUsbPort(
  run: Run,
  wiring: Wiring,
  entry: WiredConnector,
  port: UsbPortDescription,
  { title, isPowered }: { title: string } & Pick<PowerUse, 'isPowered'>,
): Check[] {
  const { controller, vbusSwitches } = port;
  const placed = `${title} (${wiring.file.placeOf(entry.path)})`;
  // Some controllers' drivers take a GPIO for VBUS, and no regulator.
  const isGpio = ({ power, lacked }: (typeof entry.supplies)[number]) =>
    vbusSwitches.home !== undefined && !lacked && power !== 'always-on' && !('rail' in power);
  const pins = entry.supplies
    .filter(isGpio)
    .flatMap(({ power }) => (power !== 'always-on' && !('rail' in power) ? power : []));
  const supplies = entry.supplies.filter((supply) => !isGpio(supply));
  const switches = pins.length > 0 ? { pins, path: entry.path } : undefined;
  const signals = [
    ['vbus', switches, vbusSwitches],
    ...(['hub-reset', 'id-detect', 'vbus-detect'] as const).map(
      (key) => [key, entry.lines[key], port.lines[key]] as const,
    ),
  ] as const;
  return [
    () => roleMismatch(run, entry, port, placed),
    () => overCurrentMismatch(entry, port, placed),
    ...checkPower(run, wiring, supplies, port.supplies, { what: `VBUS of ${title}`, controller, isPowered }),
    ...signals.map(
      ([signal, wired, declared]) =>
        () =>
          wired ? lineMismatches(run, wiring, wired, declared, { signal, title, victim: controller }) : [],
    ),
  ];
}
