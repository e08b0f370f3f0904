import type { BootReport, LinuxReport } from '@sdk/board';
import { isWithin, type Device } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, type Run } from '@sdk/run';
import type { KernelAnswer } from './answer.js';
import { enabledDevices, isJudged, isSimulated } from './judged.js';
import { contains, rangesClaimedBy } from './tree/free-resources.js';

type Disagreement = LinuxReport['disagreements'][number];

const ENDS = { panic: 'panic', 'bus-error': 'bus error', 'time-limit': 'hang', 'power-off': 'power-off' };

const worded = (status: string, errno?: string) => (errno === undefined ? status : `${status} with ${errno}`);

function ourVerdictOn(device: Device): string {
  if (device.driver?.isMissing && device.status === 'failed') return 'unbound';
  if (device.status === 'bound') return isAssumed(device) ? 'assumed' : 'up';
  return device.status === 'failed' ? worded('failed', device.error?.errno) : 'deferred';
}

/** Where a kernel's answer differs from a run of ours, which has booted and has this report. */
export function disagreementsOf(ours: Run, report: BootReport, answer: KernelAnswer): Disagreement[] {
  if (answer.end === 'bus-error' && answer.address !== undefined) return overBusError(ours, answer.address);
  if (answer.end === 'time-limit' && (waitsForEver(ours, answer.reason) || hasStorm(ours, answer.reason))) return [];
  if (answer.suspects?.length) return overCrash(ours, answer.suspects);
  if (answer.end !== 'done') return [{ path: '/', ours: 'boots', linux: ENDS[answer.end] }];
  const devices = overDevices(ours, answer);
  const buses = [...overBuses(report, answer), ...overGadgets(report, answer)];
  return [...devices, ...buses.filter(({ path }) => !devices.some((one) => one.path === path))];
}

/** Linux's driver for plain buses matches such a node, and declines it with ENODEV. That harms nothing under it. */
const fallsBackOnBus = ({ compatible }: DtNode) =>
  compatible.slice(1).some((name) => name === 'simple-bus' || name === 'simple-mfd');

function overDevices(run: Run, answer: KernelAnswer): Disagreement[] {
  const verdicts = new Map(answer.devices.map(({ path, status, errno }) => [path, worded(status, errno)]));
  // The kernel may have no driver for a supplier that we only assume, such as a fan's PWM controller.
  const lacksDriver = (supplier: Device) =>
    !isJudged(supplier, run) && (verdicts.get(supplier.node?.path ?? '') ?? 'unbound') === 'unbound';
  return enabledDevices(run).flatMap((device) => {
    const { path } = device.node;
    const [ours, linux = 'unbound'] = [ourVerdictOn(device), verdicts.get(path)];
    if (!isJudged(device, run) || ours === linux || (ours === 'assumed' && linux === 'up')) return [];
    if (ours === 'assumed' && linux === 'failed with ENODEV' && fallsBackOnBus(device.node)) return [];
    if (ours === 'assumed' && linux === 'deferred' && [...device.suppliers].some(lacksDriver)) return [];
    if (linux !== 'unbound') return { path, ours, linux };
    // We claim no driver for a device that we assume or refuse, and a parent that is down makes no children.
    const isOrphan = device.status === 'deferred' && device.missing?.noun === 'parent';
    return !isSimulated(device) || isOrphan ? [] : { path, ours, linux };
  });
}

/** It ends the run, so all that can be compared is whether the device at that address, or a user of it, has one. */
function overBusError(run: Run, address: number): Disagreement[] {
  const { chipMap, kernel } = run;
  const block = chipMap.blocks.find(({ regs = [] }) => regs.some((range) => contains(range, address)));
  const claims = [...run.enabledNodes].filter((node) =>
    rangesClaimedBy(node).some((range) => contains(range, address)),
  );
  const nodes = [...claims, ...[(block && chipMap.nodeOf(block.name)) ?? []].flat()];
  const owners = nodes.flatMap((node) => kernel.topology.ownerOf(node) ?? []);

  const usesOwner = ({ node }: Device) =>
    node &&
    kernel.topology
      .linksOf(node)
      .some(({ provider }) => owners.some((one) => one.node && isWithin(provider, one.node)));
  // A device controller first touches its registers after its probe, for a gadget.
  const faulted = [...kernel.devices].filter(
    ({ error, findings }) =>
      error?.errno === 'EFAULT' ||
      findings.some(({ id, message }) => id === 'range-misaligned' || message.startsWith('bus error')),
  );
  // A syscon is mapped by its users, to which it is no supplier.
  const blamesOwner = ({ error }: Device) => nodes.some((node) => node === error?.finding?.at?.node);
  // A glue driver gives its node to the core's device.
  const isOwner = (device: Device) => owners.some(({ node }) => node === device.node);
  if (faulted.some((device) => isOwner(device) || usesOwner(device) || blamesOwner(device))) return [];
  const [owner] = owners;
  return [{ path: owner?.node?.path ?? '/', ours: owner ? ourVerdictOn(owner) : 'boots', linux: ENDS['bus-error'] }];
}

/** EFAULT is what our drivers fail with where Linux's never return. */
function overCrash(run: Run, paths: readonly string[]): Disagreement[] {
  const linux = ENDS.panic;
  const suspects = enabledDevices(run).filter(({ node }) => paths.includes(node.path));
  if (suspects.some(({ error }) => error?.errno === 'EFAULT')) return [];
  const [only, another] = suspects;
  return [
    only && !another ? { path: only.node.path, ours: ourVerdictOn(only), linux } : { path: '/', ours: 'boots', linux },
  ];
}

/** Whether the interrupt that the kernel could not silence has a storm here too. */
function hasStorm(run: Run, reason = ''): boolean {
  const line = Number(/^SPI (\d+) keeps firing/.exec(reason)?.[1]);
  return [...run.kernel.devices].some(({ findings }) =>
    findings.some(({ id, message }) => id === 'interrupt-storm' && message.startsWith(`interrupt ${line} `)),
  );
}

/** Whether the device whose probe the kernel retried for ever, which it names by address, defers here. */
function waitsForEver(run: Run, reason = ''): boolean {
  const address = Number.parseInt(/probe of ([\da-f]+)\./.exec(reason)?.[1] ?? '', 16);
  return enabledDevices(run).some(
    ({ node, status }) => status === 'deferred' && rangesClaimedBy(node).some((range) => contains(range, address)),
  );
}

const idPair = (...ids: number[]) => ids.map((id) => id.toString(16).padStart(4, '0')).join(':');

function overBuses(report: BootReport, answer: KernelAnswer): Disagreement[] {
  const foundBy = ({ usb, pci }: Pick<KernelAnswer, 'usb' | 'pci'>, path: string) => [
    ...usb
      .filter(({ controller }) => controller === path)
      .map(({ vendorId, productId, speed }) => `${idPair(vendorId, productId)} at ${speed} speed`),
    // Where the tree gives no domain, its number follows the order of the probes.
    ...pci
      .filter(({ controller }) => controller === path)
      .map(({ vendorId, deviceId, address }) => `${idPair(vendorId, deviceId)} at ${address.replace(/^\w+:/, '')}`),
  ];
  const controllers = [report.usb, report.pci, answer.usb, answer.pci].flat().map(({ controller }) => controller);
  return [...new Set(controllers)].flatMap((path) => {
    const [ours, linux] = [foundBy(report, path), foundBy(answer, path)];
    const [onlyOurs, onlyLinux] = [without(ours, linux), without(linux, ours)];
    if (onlyOurs.length + onlyLinux.length === 0) return [];
    const finds = (own: string[], all: string[]) =>
      own.length > 0 ? `finds ${own.toSorted().join(', ')}` : `finds ${all.length > 0 ? 'only the others' : 'nothing'}`;
    return { path, ours: finds(onlyOurs, ours), linux: finds(onlyLinux, linux) };
  });
}

function overGadgets({ usbRoles = [] }: BootReport, { gadgets }: KernelAnswer): Disagreement[] {
  return usbRoles.flatMap(({ controller, port, role, status }) => {
    if (!gadgets || role !== 'device') return [];
    const works = gadgets.some((each) => each.controller === controller && each.port === port);
    const shows = (isSeen: boolean) => `shows ${isSeen ? 'a' : 'no'} gadget on ${port}`;
    return works === (status === 'works') ? [] : { path: controller, ours: shows(!works), linux: shows(works) };
  });
}

/** Takes each of `others` away once. */
function without(items: readonly string[], others: readonly string[]): string[] {
  const left = [...items];
  for (const other of others) if (left.includes(other)) left.splice(left.indexOf(other), 1);
  return left;
}
