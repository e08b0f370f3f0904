import type { Driver, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { assumedDriver } from './assumed/driver.js';
import { WIRE_LISTS } from './chip-map.js';
import { isAssumed } from './devices.js';
import type { Declined, Run } from './run.js';
import { standInsOf } from './stand-ins/index.js';
import { orphanDriver, unmatchedBlockOf, unmatchedDriver } from './unmatched.js';
import { unreachedDriver } from './unreached.js';

/** Decides which nodes get a real driver and which are assumed, and records the reason where that is not obvious. */
export class Binding {
  private readonly assumed: Driver;
  private readonly drivenByBlock = new Map<string, boolean>();

  constructor(
    private readonly run: Run,
    private readonly declined: Map<DtNode, Declined>,
  ) {
    this.assumed = assumedDriver(run);
  }

  driverFor(node: DtNode, matched: Driver | undefined): Driver {
    const unreached = unreachedDriver(node) ?? (matched && orphanDriver(node, this.run));
    if (unreached) return unreached;
    if (!matched) return unmatchedDriver(node, this.run) ?? this.assumed;
    const reason = matched.unknownBinding?.(node) ?? this.unknownController(node);
    if (reason === undefined) return matched;
    return unmatchedDriver(node, this.run) ?? this.assume(node, { reason, driver: matched });
  }

  /** A driver that waits for something which an assumed device cannot stand in for is not at fault. */
  assumeBlockedDevices(): boolean {
    const { devices, topology } = this.run.kernel;
    let changed = false;
    for (const device of devices) {
      const { node, missing, error } = device;
      if (!node || !missing || !error || isAssumed(device) || typeof missing.supplier === 'string') continue;
      const supplier = topology.ownerOf(missing.supplier);
      if (supplier?.status !== 'bound' || !isAssumed(supplier) || supplier.node !== missing.supplier) continue;
      if (missing.via && this.hasStandIn(missing.via)) continue;
      // A phandle to the wrong node is a mistake; one to a block that we only assume is not.
      if (!this.isOnModelledBlock(missing.supplier)) continue;
      device.driver = this.assume(node, { reason: `its ${missing.noun}, ${missing.supplier.name}, is assumed` });
      device.status = 'pending';
      changed = true;
    }
    return changed;
  }

  private hasStandIn({ node, property }: Site): boolean {
    const link = this.run.kernel.topology.linksOf(node).find((each) => each.property === property);
    return link !== undefined && standInsOf(this.run).some(({ kind }) => kind === link.kind);
  }

  private isOnModelledBlock(node: DtNode): boolean {
    const { chipMap } = this.run;
    return chipMap.blockOf(node) !== undefined || chipMap.blockAt(node) !== undefined;
  }

  /** A block's model stays unclocked and in reset unless the model of its controller is driven too. */
  private unknownController(node: DtNode): string | undefined {
    const block = this.run.chipMap.blockOf(node);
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
    const { chipMap, chip } = this.run;
    const node = chipMap.nodeOf(blockName);
    const driver = chip?.subsystems
      .flatMap(({ drivers }) => drivers)
      .find(({ compatible }) => compatible?.some((one) => node?.compatible.includes(one)));
    const isMeant = (each: DtNode) =>
      (each.name === blockName && each.has('#clock-cells')) ||
      (node === undefined && each.has('reg') && chipMap.blockAt(each)?.name === blockName);
    const isUnmatched = (each: DtNode) =>
      each.compatible.length === 0
        ? !this.run.vendorKernel && isMeant(each)
        : unmatchedBlockOf(each, this.run)?.block.name === blockName;
    // A controller that Linux does not bind either is no gap of ours: its blocks' drivers wait for it.
    const isDriven =
      (node !== undefined && driver !== undefined && driver.unknownBinding?.(node) === undefined) ||
      [...this.run.enabledNodes].some(isUnmatched);
    this.drivenByBlock.set(blockName, isDriven);
    return isDriven;
  }

  private assume(node: DtNode, declined: Declined): Driver {
    if (this.run.enabledNodes.has(node)) this.declined.set(node, declined);
    return this.assumed;
  }
}
