import type { DtNode } from '@sdk/dt';
import type { Driver } from './driver.js';
import { DeviceError, type MissingSupplier } from './errors.js';
import type { Finding } from './finding.js';
import type { Kernel } from './kernel.js';
import type { LogLevel } from './log.js';
import type { Trigger } from './platform.js';
import { DevicePm } from './runtime-pm.js';
import { Scope } from './scope.js';

/** One row of a lookup table, which stands for a phandle where there is no tree. */
export interface Lookup {
  readonly name?: string;
  /** The name of the providing device. */
  readonly provider: string;
  readonly args?: readonly number[];
}

/** A device described by plain data, for boards without a tree and for devices that a driver discovers. */
export interface DeviceSpec {
  readonly name: string;
  readonly parent?: Device;
  /** Where it describes this device, or where a child shares its parent's description. */
  readonly node?: DtNode;
  readonly compatible?: readonly string[];
  /** Skips matching. */
  readonly driver?: Driver;
  readonly regs?: readonly { readonly name?: string; readonly address: bigint; readonly size: number }[];
  readonly interrupts?: readonly { readonly name?: string; readonly line: number; readonly trigger?: Trigger }[];
  /** Keyed by the property that a tree would use: `clocks`, `phys`, `vbus-supply`. */
  readonly lookups?: Readonly<Record<string, readonly Lookup[]>>;
  /** For the driver alone, which reads it as `device.data`. */
  readonly data?: unknown;
}

/** A `DeviceSpec` as `addDevice` takes it: with addresses of either type, and `data` of the type that `driver` asks for. */
export interface DeviceOptions<Data = unknown> extends Omit<DeviceSpec, 'driver' | 'regs' | 'data'> {
  /** Skips matching. */
  readonly driver?: Driver<Data>;
  readonly regs?: readonly { readonly name?: string; readonly address: number | bigint; readonly size: number }[];
  readonly data?: NoInfer<Data>;
}

/** @internal */
export function toSpec(options: DeviceOptions): DeviceSpec {
  const regs = options.regs?.map(({ address, ...range }) => {
    if (address >= 0 && (typeof address === 'bigint' || Number.isSafeInteger(address))) {
      return { ...range, address: BigInt(address) };
    }
    throw new RangeError(
      `${address} cannot be an address of ${options.name}: give a whole number from 0, or a bigint past 2^53`,
    );
  });
  return regs ? { ...options, regs } : (options as DeviceSpec);
}

/** `unbound` is a device that was removed from its driver; `unmatched`, one that no driver knows. */
export type DeviceStatus = 'pending' | 'bound' | 'deferred' | 'failed' | 'unbound' | 'unmatched' | 'disabled';

/** How long to wait, and for what. */
export interface WaitOptions {
  readonly timeoutUs: number;
  /** Completes "timed out waiting for …". */
  readonly what: string;
}

/** One device of a kernel, as its driver and the frameworks see it. `Kernel.addDevice` and `addTree` make them. */
export class Device<Data = unknown> {
  readonly name: string;
  readonly parent: Device | undefined;
  readonly node: DtNode | undefined;
  readonly compatible: readonly string[];
  readonly children = new Set<Device>();
  /** The devices whose resources its latest probe took, even if that probe failed. */
  readonly suppliers = new Set<Device>();
  /** The devices that hold its resources now. */
  readonly consumers = new Set<Device>();

  /** The supplier properties that its driver has asked for, whether or not its node has them. */
  readonly askedFor = new Set<string>();

  status: DeviceStatus = 'pending';
  driver: Driver | undefined;
  /** Why the last probe failed or deferred. */
  error: DeviceError | undefined;
  /** What a deferred device waits for, or what a failed one lacked. */
  missing: MissingSupplier | undefined;
  /** From the latest probe onwards. */
  findings: Finding[] = [];
  /** Closes when the probe fails or the driver is removed. */
  scope = new Scope();

  private runtimePm: DevicePm | undefined;

  /** @internal */
  constructor(
    readonly kernel: Kernel,
    readonly spec: DeviceSpec,
  ) {
    this.name = spec.name;
    this.parent = spec.parent;
    this.node = spec.node;
    this.compatible = spec.compatible ?? [];
  }

  /** Its platform data. The type is checked only where `addDevice` is given the driver too. */
  get data(): Data | undefined {
    return this.spec.data as Data | undefined;
  }

  get pm(): DevicePm {
    return (this.runtimePm ??= new DevicePm(this));
  }

  /** The node, for a driver that cannot work from platform data. */
  requireNode(): DtNode {
    if (!this.node) throw new DeviceError('ENODEV', `${this.name} needs a device tree node`);
    return this.node;
  }

  /** Runs `undo` when the probe fails or the driver is removed. */
  onRelease(undo: () => void): void {
    this.scope.defer(undo);
  }

  /** Marks a point at which a probe can fail, so that tests can make it fail there. */
  step(what: string): void {
    this.kernel.options.onStep?.(this, what);
  }

  /** Records that this device holds something of `supplier`'s, so that it is removed first. */
  dependOn(supplier: Device): void {
    if (supplier === this || this.suppliers.has(supplier)) return;
    this.suppliers.add(supplier);
    supplier.consumers.add(this);
  }

  log(level: LogLevel, message: string): void {
    this.kernel.print(level, `${this.driver?.name ?? 'platform'} ${this.name}`, message);
  }

  /** Records a finding that does not stop the probe. To stop it, throw `DeviceError.of`. */
  report(finding: Finding): void {
    this.findings.push(finding);
  }

  delay(us: number): void {
    const { platform } = this.kernel;
    const until = platform.now() + us * 1000;
    while (platform.now() < until) platform.idle(until - platform.now());
  }

  /** Lets time pass and interrupts run until `check` returns something, and returns that. ETIMEDOUT otherwise. */
  waitFor<T>(check: () => T | false | undefined, { timeoutUs, what }: WaitOptions): T {
    this.step(`wait for ${what}`);
    const { platform } = this.kernel;
    const deadline = platform.now() + timeoutUs * 1000;
    for (;;) {
      const result = check();
      if (result !== false && result !== undefined) return result;
      if (platform.now() >= deadline) throw new DeviceError('ETIMEDOUT', `timed out waiting for ${what}`);
      platform.idle(deadline - platform.now());
    }
  }

  /** Runs `work` later, outside any probe or interrupt handler, unless the driver has gone by then. */
  queueWork(work: () => void): void {
    const { scope } = this;
    this.kernel.work.push(() => {
      if (scope.isOpen) this.guard(work);
    });
  }

  /** Runs code that has no caller to fail to: a DeviceError is logged and reported, and gives undefined. */
  guard<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!DeviceError.is(error)) throw error;
      this.log('error', error.message);
      this.report(error.finding ?? { id: 'driver-error', severity: 'error', message: error.message, symptom: true });
      return undefined;
    }
  }

  /** @internal */
  release(): void {
    for (const failure of this.scope.close()) this.log('error', `while releasing: ${failure.message}`);
    for (const supplier of this.suppliers) supplier.consumers.delete(this);
    this.runtimePm = undefined;
  }
}
