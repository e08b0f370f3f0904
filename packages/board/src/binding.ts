import type { Device, Driver, Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { assumedDriver } from './assumed.js';
import { isAssumed, type Bench } from './bench.js';
import { WIRE_LISTS } from './chip-map.js';
import { KINDS } from './kinds/index.js';
import { unreachedDriver } from './refusals/unreached.js';
import { absentPartDriver } from './wiring/parts.js';

/** Decides which nodes get a real driver and which are assumed, and keeps the reason where that is not obvious. */
export class Binding {
  readonly notes: Finding[] = [];
  private readonly assumed: Driver;
  private readonly declined = new Map<Device, Driver>();
  private readonly drivenByBlock = new Map<string, boolean>();

  constructor(private readonly benchOf: () => Bench) {
    this.assumed = assumedDriver(benchOf);
  }

  driverFor(device: Device, matched: Driver | undefined): Driver | undefined {
    const { node, spec } = device;
    if (!node || spec.driver) return matched;
    if (this.benchOf().schematic?.absent.has(node)) return absentPartDriver(this.benchOf);
    const unreached = unreachedDriver(node);
    if (unreached) return unreached;
    if (!matched) return this.assumed;
    const reason = matched.unknownBinding?.(node) ?? this.unknownController(node);
    if (reason === undefined) return matched;
    this.declined.set(device, matched);
    return this.assume(node, reason);
  }

  /** What the driver that a device would have had can still tell from the tree. */
  auditOf(device: Device): Iterable<Finding> {
    return this.declined.get(device)?.auditAssumed?.(device) ?? [];
  }

  /** Whether the node has a driver here, and is assumed all the same. */
  wasDeclined(node: DtNode): boolean {
    return this.notes.some(({ at }) => at?.node === node);
  }

  /** A driver that waits for something which an assumed device cannot stand in for is not at fault. */
  assumeWhatStandInsHoldUp(): boolean {
    const { devices, topology } = this.benchOf().kernel;
    let changed = false;
    for (const device of devices) {
      const { node, missing, error } = device;
      if (!node || !missing || !error || isAssumed(device) || typeof missing.supplier === 'string') continue;
      const supplier = topology.ownerOf(missing.supplier);
      if (supplier?.status !== 'bound' || !isAssumed(supplier) || supplier.node !== missing.supplier) continue;
      if (KINDS.some((kind) => kind.noun === missing.noun && kind.standIn !== undefined)) continue;
      // A phandle to the wrong node is a mistake; one to a block that we only assume is not.
      if (!this.isOnModelledBlock(missing.supplier)) continue;
      device.driver = this.assume(node, `its ${missing.noun}, ${missing.supplier.name}, is assumed`);
      device.status = 'pending';
      changed = true;
    }
    return changed;
  }

  private isOnModelledBlock(node: DtNode): boolean {
    const { chipMap } = this.benchOf();
    return chipMap.blockOf(node) !== undefined || chipMap.blockAt(node) !== undefined;
  }

  /** A block's model stays unclocked and in reset unless the model of its controller is driven too. */
  private unknownController(node: DtNode): string | undefined {
    const block = this.benchOf().chipMap.blockOf(node);
    for (const { key, noun } of WIRE_LISTS) {
      const wire = block?.[key]?.find(({ provider }) => !this.isDriven(provider));
      if (!wire) continue;
      return `its ${noun}s come from the ${wire.provider} block, which this tree describes in a way that is not modelled`;
    }
    return undefined;
  }

  private isDriven(blockName: string): boolean {
    const known = this.drivenByBlock.get(blockName);
    if (known !== undefined) return known;
    const { chipMap, chip } = this.benchOf();
    const node = chipMap.nodeOf(blockName);
    const driver = chip?.subsystems
      .flatMap(({ drivers }) => drivers)
      .find(({ compatible }) => compatible?.some((one) => node?.compatible.includes(one)));
    const isDriven = node !== undefined && driver !== undefined && driver.unknownBinding?.(node) === undefined;
    this.drivenByBlock.set(blockName, isDriven);
    return isDriven;
  }

  private assume(node: DtNode, reason: string): Driver {
    if (!this.benchOf().kernel.topology.disabledAncestorOf(node)) {
      const message = `${node.name} is assumed, not simulated: ${reason}`;
      this.notes.push({ id: 'assumed-binding', severity: 'note', message, at: { node, property: 'compatible' } });
    }
    return this.assumed;
  }
}
