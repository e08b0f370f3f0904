import { DeviceError, Hold, UseCount, type Device, type Scope } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { findRail, namesSupply, type Rail } from './provider.js';

/** Which supply to get. */
export interface RegulatorRequest {
  /** `vbus` reads `vbus-supply`. */
  readonly name: string;
  /** A child node that names the supply, if the device's own does not. */
  readonly node?: DtNode;
  /** A supply that is not named gives `undefined`, in place of a dummy. */
  readonly optional?: boolean;
}

/** A consumer's handle on a supply. What it has enabled is disabled when its device is released. */
export class Regulator {
  readonly name: string;
  private readonly users: UseCount;
  private readonly enables: Hold;

  /** @internal */
  constructor(
    device: Device,
    private readonly rail: Rail | undefined,
  ) {
    this.name = rail?.name ?? 'dummy';
    this.users = rail?.users ?? new UseCount(device.kernel, `dummy regulator of ${device.name}`);
    this.enables = new Hold(device, this.users);
  }

  /** A dummy stands for a supply that the tree does not name. It accepts `enable`, and switches nothing. */
  get isDummy(): boolean {
    return !this.rail;
  }

  /** The regulator's own node. */
  get node(): DtNode | undefined {
    return this.rail?.node;
  }

  /** Whether anyone has it on. */
  get isEnabled(): boolean {
    return this.users.count > 0;
  }

  get microvolts(): number | undefined {
    return this.rail?.microvolts;
  }

  enable(): void {
    this.enables.take();
  }

  disable(): void {
    this.enables.give();
  }

  /** Keeps it enabled until `scope` closes. */
  use(scope: Scope): void {
    this.users.use(scope);
  }

  /** EINVAL if neither the regulator nor the board's constraints allow a voltage in the range. */
  setMicrovolts(min: number, max = min): void {
    const now = this.microvolts;
    if (now !== undefined && now >= min && now <= max) return;
    const low = Math.max(min, this.rail?.limits.min ?? min);
    const high = Math.min(max, this.rail?.limits.max ?? max);
    const set = this.rail?.options.setMicrovolts;
    if (!set || low > high) throw new DeviceError('EINVAL', `${this.name} cannot give ${min} to ${max} µV`);
    set(low, high);
  }
}

/** The node that names a supply: `node` itself, or else the first of its descendants to do so, as in Linux. */
export function nodeWithSupply(node: DtNode, name: string): DtNode | undefined {
  if (namesSupply(node, name)) return node;
  for (const child of node.children) {
    const found = nodeWithSupply(child, name);
    if (found) return found;
  }
  return undefined;
}

/** Gets a supply, or a dummy if none is named. Defers until the regulator and all that feed it have probed. */
export function getRegulator(device: Device, request: string | (RegulatorRequest & { optional?: false })): Regulator;
export function getRegulator(device: Device, request: RegulatorRequest): Regulator | undefined;
export function getRegulator(device: Device, request: string | RegulatorRequest): Regulator | undefined {
  const { name, node = device.node, optional } = typeof request === 'string' ? { name: request } : request;
  const rail = findRail(device, name, node && (nodeWithSupply(node, name) ?? node));
  if (!rail && optional) return undefined;
  if (!rail)
    device.log('warning', `no ${name}-supply${node === device.node ? '' : ` on ${node?.name}`}, so a dummy stands in`);
  return new Regulator(device, rail);
}
