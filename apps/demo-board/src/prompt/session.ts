import { boot, findNode, type Board, type BootOptions } from '@sdk/board';
import type { Device } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import { describeBoard, isAssumed, SETTLING_US, type ChipMap } from '@sdk/run';
import type { Block } from '@sdk/sim';
import { describePci, describeUsb } from '../describe.js';
import { UsageError } from '../errors.js';
import type { Output } from '../output.js';
import { RegisterIndex } from './register-index.js';

const MOST_STATUSES = 12;

export const STATUSES = ['up', 'assumed', 'deferred', 'failed', 'unbound', 'disabled', 'unmatched'] as const;

export function statusOf(device: Device): string {
  if (device.status !== 'bound') return device.status;
  return isAssumed(device) ? 'assumed' : 'up';
}

/** Why a device is down, if it is. */
export function reasonOf({ status, error, missing }: Device): string {
  if (status === 'failed' && error) return `${error.errno}: ${error.message}`;
  if (status === 'unmatched') return 'no driver is for it';
  if (status !== 'deferred' || !missing) return '';
  return `waits for ${typeof missing.supplier === 'string' ? missing.supplier : missing.supplier.name}`;
}

/** A board that is running, and the names by which a person calls its parts. */
export class Session {
  readonly board: Board;
  readonly chipMap: ChipMap;
  readonly registers = new RegisterIndex();
  isOver = false;

  constructor(
    tree: DeviceTree,
    options: Pick<BootOptions, 'wiring' | 'plugins'>,
    readonly out: Output,
  ) {
    const { onSimulator, onRegisterAccess } = this.registers;
    this.board = boot(tree, { ...options, onSimulator, onRegisterAccess });
    const { chip } = this.board;
    this.chipMap = describeBoard(tree, [{ chips: chip && [chip] }]).chipMap;
  }

  node(name: string): DtNode {
    const { node, problem } = findNode(this.board.tree, name);
    if (!node) throw new UsageError(problem);
    return node;
  }

  /** By its node, or by its name if a driver discovered it, as a PCI function is. */
  device(name: string): Device {
    const { devices, topology } = this.board.kernel;
    const discovered = [...devices].find((device) => !device.node && device.name === name);
    const device = discovered ?? topology.ownerOf(this.node(name));
    if (!device) throw new UsageError(`${name} is no device, as it has no compatible`);
    return device;
  }

  /** The shortest way to write a node that is sure to find it. */
  nameOf(node: DtNode): string {
    return [...node.labels, node.name].find((name) => findNode(this.board.tree, name).node === node) ?? node.path;
  }

  /** The simulated block that a node describes, if there is one. */
  blockOf(node: DtNode): Block | undefined {
    const description = this.chipMap.blockOf(node);
    return description && this.board.sim.block(description.name);
  }

  settle(): void {
    this.board.kernel.run(SETTLING_US);
  }

  /**
   * Runs `action`, and prints what it changed, even if it throws. The board's findings are left out,
   * as they would blame the tree for what the user has just done by hand.
   */
  showingChanges(action: () => void): void {
    const before = this.snapshot();
    try {
      action();
    } finally {
      const after = this.snapshot();
      const { out } = this;
      const changed = [...after.statuses].filter(
        ([device, status]) => (before.statuses.get(device) ?? status) !== status,
      );
      this.showStatuses(changed.map(([device]) => device));
      for (const { text } of onlyIn(before.attached, after.attached)) out.line(`- ${text}`, out.style.red);
      for (const { text } of onlyIn(after.attached, before.attached)) out.line(`+ ${text}`, out.style.green);
      for (const { key } of onlyIn(after.complaints, before.complaints)) out.line(`! ${key}`, out.style.yellow);
    }
  }

  /** A root supplier takes a hundred devices with it, of which the simulated ones matter. */
  private showStatuses(devices: readonly Device[]): void {
    const shown = devices.filter((device) => devices.length <= MOST_STATUSES || !isAssumed(device));
    this.out.table(
      shown.map((device) => [`~ ${device.node?.name ?? device.name}`, statusOf(device), reasonOf(device)]),
    );
    if (shown.length < devices.length)
      this.out.line(`~ ${devices.length - shown.length} not simulated, which devices lists`);
  }

  private snapshot() {
    const { kernel, sim } = this.board;
    const { usb, pci } = this.board.report();
    const logged = kernel.log.filter(({ level }) => level === 'error' || level === 'warning');
    return {
      statuses: new Map([...kernel.devices].map((device) => [device, statusOf(device)])),
      attached: [
        ...usb.map((device) => ({ key: device.controller + describeUsb(device), text: describeUsb(device) })),
        ...pci.map((card) => ({ key: card.controller + card.address, text: describePci(card) })),
      ],
      complaints: [
        ...logged.map(({ source, message }) => ({ key: `${source}: ${message}` })),
        ...sim.blocks.flatMap(({ name, findings }) => findings.map(({ message }) => ({ key: `${name}: ${message}` }))),
      ],
    };
  }
}

/** Counts repeats, since a driver may log one line twice. */
function onlyIn<T extends { key: string }>(these: readonly T[], those: readonly T[]): T[] {
  const unmatched = those.map(({ key }) => key);
  return these.filter(({ key }) => {
    const index = unmatched.indexOf(key);
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
}
