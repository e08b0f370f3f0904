import type { DeviceTree, DtNode } from '@sdk/dt';
import { Device, toSpec, type DeviceOptions } from './device.js';
import type { Driver } from './driver.js';
import { DeviceError } from './errors.js';
import { listOf } from './format.js';
import type { LogEntry, LogLevel } from './log.js';
import type { Platform } from './platform.js';
import { probe, unbind } from './probe.js';
import type { Register } from './registers.js';
import { ServiceHost } from './service.js';
import { Topology } from './topology.js';
import type { UseCount } from './use-count.js';

/** A kernel's drivers, and the hooks through which tools and tests watch it. */
export interface KernelOptions {
  readonly drivers?: readonly Driver[];
  /** Overrides the choice of a device's driver; `matched` is the one that its `compatible` or name selects. */
  readonly chooseDriver?: (device: Device, matched: Driver | undefined) => Driver | undefined;
  /** What the bus does for every device before its driver is called, such as attaching it to its IOMMU. */
  readonly beforeProbe?: readonly ((device: Device) => void)[];
  /** Whether a property only looks like a list of suppliers, and this kernel does not follow it. */
  readonly ignoresProperty?: (node: DtNode, property: string) => boolean;
  /** Set for a kernel that may not wait for a supplier node that never becomes a device, as Linux 6.12 does. */
  readonly skipsNonDevices?: boolean;
  /** Where the RAM starts. No driver can claim a range that holds this address. */
  readonly ramBase?: bigint;
  /** Reorders each pass over the waiting devices. The verdicts must not depend on it. */
  readonly probeOrder?: (devices: Device[]) => Device[];
  /** Called wherever a driver acquires or waits for something. Throw a DeviceError to inject a failure there. */
  readonly onStep?: (device: Device, step: string) => void;
  /** Called after each attempt to probe a device, whose `status` is the outcome. */
  readonly onProbe?: (device: Device, startNs: number) => void;
  readonly onRegisterAccess?: (device: Device, access: 'read' | 'write', register: Register, value: number) => void;
}

/** The devices of one board and their drivers, on one platform. */
export class Kernel extends ServiceHost {
  readonly devices = new Set<Device>();
  readonly topology: Topology;
  readonly log: LogEntry[] = [];
  /** Every clock, rail, PHY, reset and PM count that is above zero. */
  readonly countsInUse = new Set<UseCount>();
  /** True during the last pass of `settle`, which stands for Linux's deferred probe time-out. */
  suppliersOverdue = false;
  /** @internal */
  readonly work: (() => void)[] = [];

  private readonly driversByKey = new Map<string, Driver>();
  private readonly bindOrder = new Set<Device>();
  private probing: Device | undefined;

  constructor(
    readonly platform: Platform,
    readonly options: KernelOptions = {},
  ) {
    super();
    this.topology = new Topology(options.ignoresProperty);
    for (const driver of options.drivers ?? []) {
      for (const key of [`name:${driver.name}`, ...(driver.compatible ?? [])]) {
        if (!this.driversByKey.has(key)) this.driversByKey.set(key, driver);
      }
    }
  }

  /** Adds a device for each node with a `compatible` that `accepts` lets through. They probe at the next `settle`. */
  addTree(tree: DeviceTree, accepts: (node: DtNode) => boolean = () => true): void {
    this.topology.populate(tree, (spec) => this.addDevice(spec), accepts);
  }

  /** Adds a device, which probes at the next `settle`. One that a driver adds as its child goes when that driver does. */
  addDevice<Data = unknown>(options: DeviceOptions<Data>): Device {
    const spec = toSpec(options);
    const device = new Device(this, spec);
    const keys = [...device.compatible, ...(spec.node ? [] : [`name:${spec.name}`])];
    const matched = spec.driver ?? keys.map((key) => this.driversByKey.get(key)).find(Boolean);
    device.driver = this.options.chooseDriver ? this.options.chooseDriver(device, matched) : matched;
    if (!device.driver) device.status = 'unmatched';
    this.devices.add(device);
    spec.parent?.children.add(device);
    if (spec.parent && this.isRunning(spec.parent)) spec.parent.onRelease(() => this.removeDevice(device));
    return device;
  }

  /** Takes a device away for good, as when it is unplugged. */
  removeDevice(device: Device): void {
    unbind(device);
    device.parent?.children.delete(device);
    this.devices.delete(device);
    this.bindOrder.delete(device);
  }

  /** Probes, retries deferred devices and runs queued work until nothing changes. */
  settle(): void {
    for (;;) {
      if (this.probePass() || this.runWork()) continue;
      this.suppliersOverdue = true;
      const changed = this.probePass();
      this.suppliersOverdue = false;
      if (!changed) return;
    }
  }

  /** Lets `us` of time pass, serving interrupts and the work and devices that they bring. */
  run(us: number): void {
    const until = this.platform.now() + us * 1000;
    this.settle();
    while (this.platform.now() < until) {
      this.platform.idle(until - this.platform.now());
      if (this.runWork()) this.settle();
    }
  }

  /**
   * Removes a device's driver. Its children and consumers are removed first, and wait for it to be bound again.
   * EBUSY if its driver cannot be taken from under its consumers.
   */
  unbind(device: Device): void {
    if (device.driver?.pinnedByConsumers && device.consumers.size > 0) {
      const holders = listOf([...device.consumers].map(({ name }) => name));
      throw new DeviceError('EBUSY', `${device.name} is held by ${holders}`);
    }
    unbind(device);
  }

  /** Probes an unbound or failed device again, and whatever waited for it. */
  bind(device: Device): void {
    if (device.status === 'unbound' || device.status === 'failed') device.status = 'pending';
    this.settle();
  }

  /** Removes every driver, the last to bind first. */
  shutdown(): void {
    for (const device of [...this.bindOrder].reverse()) unbind(device);
    this.work.length = 0;
  }

  print(level: LogLevel, source: string, message: string): void {
    this.log.push({ timeNs: this.platform.now(), level, source, message });
  }

  private isRunning(device: Device): boolean {
    return device === this.probing || device.status === 'bound';
  }

  private probePass(): boolean {
    const waiting = [...this.devices].filter(({ status }) => status === 'pending' || status === 'deferred');
    const queue = [...(this.options.probeOrder?.(waiting) ?? waiting)];
    // A device is retried in the pass in which its supplier binds, or a chain written backwards would take a pass a link.
    const waitersOf = new Map<Device, Set<Device>>();
    let changed = false;
    for (const device of queue) {
      if (!device.driver || !this.devices.has(device)) continue;
      const startNs = this.platform.now();
      this.probing = device;
      try {
        probe(device, device.driver);
      } finally {
        this.probing = undefined;
      }
      this.options.onProbe?.(device, startNs);
      if (device.status === 'bound') {
        this.bindOrder.delete(device);
        this.bindOrder.add(device);
        for (const waiter of waitersOf.get(device) ?? []) queue.push(waiter);
      } else if (device.status === 'deferred' && !this.suppliersOverdue) {
        const awaited = device.missing?.supplier;
        const supplier = typeof awaited === 'object' && this.topology.ownerOf(awaited);
        if (supplier) waitersOf.set(supplier, (waitersOf.get(supplier) ?? new Set<Device>()).add(device));
      }
      changed ||= device.status !== 'deferred';
    }
    return changed;
  }

  private runWork(): boolean {
    const batch = this.work.splice(0);
    for (const work of batch) work();
    return batch.length > 0;
  }
}
