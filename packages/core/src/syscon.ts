import type { DtNode } from '@sdk/dt';
import { getRange, mapRange, type BusRange } from './bus-ranges.js';
import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Site } from './finding.js';
import { referenceTo } from './format.js';
import { RegisterWindow } from './register-window.js';
import { treeEdit, type Candidate } from './tree-edit.js';

/** Which system registers a driver wants: those of `property`, else of `node`, else the first that is `compatible`. */
export interface SysconRequest {
  /** A phandle, on the device's node or on `node`. */
  readonly property?: string;
  readonly node?: DtNode;
  /** With `property` or `node`, what the right node has. Linux takes any other too, which is reported as an error. */
  readonly compatible?: string | readonly string[];
  /** Whatever would fail gives `undefined`. */
  readonly optional?: boolean;
}

/**
 * Maps registers that several drivers share. As in Linux they need no driver, and their node's status is not read.
 * ENODEV if there is no such node, EINVAL if it is no `syscon`, and ENOMEM if it has no address.
 */
export function getSyscon(device: Device, request: SysconRequest & { readonly optional?: false }): RegisterWindow;
export function getSyscon(device: Device, request: SysconRequest): RegisterWindow | undefined;
export function getSyscon(device: Device, request: SysconRequest): RegisterWindow | undefined {
  device.step(`get syscon ${request.property ?? request.node?.name ?? String(request.compatible)}`);
  let range: BusRange;
  try {
    range = rangeOf(device, findSyscon(device, request));
  } catch (error) {
    if (request.optional && DeviceError.is(error)) return undefined;
    throw error;
  }
  const { io } = mapRange(device, range);
  // Linux refuses an access past the end of the range, and drivers do not look at the result.
  let hasReported = false;
  const attempt = <T>(access: () => T): T | undefined => {
    try {
      return access();
    } catch (error) {
      if (!DeviceError.is(error) || error.finding?.id !== 'range-too-short') throw error;
      const message = error.message.replace(/the kernel crashes$/, 'Linux drops the access');
      if (!hasReported) device.report({ ...error.finding, message });
      hasReported = true;
      return undefined;
    }
  };
  return new RegisterWindow(device, {
    read: (offset, width) => attempt(() => io.read(offset, width)) ?? 0,
    write: (offset, width, value) => attempt(() => io.write(offset, width, value)),
  });
}

function findSyscon(device: Device, { property, node, compatible = [] }: SysconRequest): DtNode {
  const holder = node ?? device.requireNode();
  const names = [compatible].flat();
  const isRight = (each: DtNode) => each.compatible.some((name) => names.includes(name));
  const rightNodes = () => (holder.tree.nodesByProperty().get('compatible') ?? []).filter(isRight);
  const wanted = names.length > 0 ? `the "${names[0]}" node` : 'its system registers';
  const at: Site = { node: holder, property };
  const fix = property ? `set ${property} to the phandle of ${wanted}` : `put ${device.node?.name} under ${wanted}`;
  const candidates = (): Candidate[] =>
    property && (holder.cells(property)?.length ?? 0) < 2
      ? rightNodes().map((right) => [treeEdit.set(holder, property, [right])])
      : [];

  const target = property ? holder.tree.byPhandle(holder.cells(property)?.[0] ?? 0) : (node ?? rightNodes()[0]);
  if (!target && property) {
    const message = `${holder.name} needs ${property} to reach ${wanted}`;
    throw DeviceError.of('ENODEV', { id: 'resource-not-listed', message, at, fix, candidates: candidates() });
  }
  if (!target) {
    const message = `${holder.name} needs the registers of a node that is compatible with "${names[0]}", and there is none`;
    throw DeviceError.of('ENODEV', { id: 'wrong-syscon', message, at, fix: "restore that node's compatible" });
  }

  const isSyscon = target.compatible.includes('syscon');
  const isMeant = names.length === 0 || isRight(target) || rightNodes().length === 0;
  if (isMeant && isSyscon) return target;
  if (isMeant) {
    throw DeviceError.of('EINVAL', {
      id: 'wrong-syscon',
      message: `${device.name} needs the registers of ${target.name}, which is not compatible with "syscon"`,
      at: { node: target, property: 'compatible' },
      fix: 'add "syscon" to the end of compatible',
      candidates: [[treeEdit.append(target, 'compatible', 'syscon')]],
    });
  }
  const message = `${device.name} takes ${referenceTo(target)} for ${wanted}`;
  const wrong = { id: 'wrong-syscon', message, at: property ? at : undefined, fix, candidates: candidates() };
  if (!isSyscon) throw DeviceError.of('EINVAL', wrong);
  device.report({ ...wrong, severity: 'error' });
  return target;
}

function rangeOf(device: Device, node: DtNode): BusRange {
  try {
    return getRange(device, { node });
  } catch (error) {
    throw DeviceError.is(error) ? new DeviceError('ENOMEM', error.message, error) : error;
  }
}
