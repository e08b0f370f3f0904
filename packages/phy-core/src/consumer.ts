import { DeviceError, Hold, toRequest, type Device, type Request, type RequiredRequest, type Site } from '@sdk/core';
import type { PhyInstance, PhyMode } from './phy-instance.js';
import { PHYS } from './provider.js';

/** A consumer's handle on a PHY. It is powered off, exited and put when its device is released. */
export class Phy {
  private readonly inits: Hold;
  private readonly powerOns: Hold;
  private isPut = false;

  /** @internal */
  constructor(
    private readonly device: Device,
    readonly instance: PhyInstance,
    /** The entry of `phys` that it came from. */
    readonly site: Site | undefined,
  ) {
    this.inits = new Hold(device, instance.inits);
    this.powerOns = new Hold(device, instance.powerOns);
    instance.holders.push(device);
    device.onRelease(() => this.forget());
  }

  init(): void {
    this.begin('init');
    this.inits.take();
  }

  exit(): void {
    this.inits.give();
  }

  powerOn(): void {
    this.begin('power on');
    const { isInitialised, name, ops } = this.instance;
    if (ops.init && !isInitialised) this.device.log('warning', `PHY ${name} is powered on before its init`);
    this.powerOns.take();
  }

  powerOff(): void {
    this.powerOns.give();
  }

  setMode(mode: PhyMode, submode = 0): void {
    this.call('set the mode of', () => this.instance.ops.setMode?.(mode, submode));
    this.instance.mode = mode;
  }

  reset(): void {
    this.call('reset', () => this.instance.ops.reset?.());
  }

  calibrate(): void {
    this.call('calibrate', () => this.instance.ops.calibrate?.());
  }

  /** Gives the PHY up early, with whatever power and init this handle still counts for. */
  put(): void {
    this.powerOns.giveAll();
    this.inits.giveAll();
    this.forget();
  }

  private call(action: string, operation: () => void): void {
    this.begin(action);
    this.instance.whileAwake(operation);
  }

  private begin(action: string): void {
    if (this.isPut) throw new DeviceError('EINVAL', `cannot ${action} PHY ${this.instance.name}: it has been put`);
    this.device.step(`${action} PHY ${this.instance.name}`);
  }

  private forget(): void {
    if (!this.isPut) this.instance.holders.splice(this.instance.holders.indexOf(this.device), 1);
    this.isPut = true;
  }
}

/**
 * One entry of `phys`, or of the device's `phys` lookup table. Defers until its provider has probed.
 * ENODEV if it is not listed, is disabled or is unknown to the provider; `optional` gives undefined for all three.
 */
export function getPhy(device: Device, request?: RequiredRequest): Phy;
export function getPhy(device: Device, request: Request): Phy | undefined;
export function getPhy(device: Device, selector: string | Request = {}): Phy | undefined {
  const request = toRequest(selector);
  try {
    const found = device.kernel.service(PHYS).find(device, request);
    return found && new Phy(device, found.item, found.site);
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    // Linux does not tell an unreadable `phys` from an absent one.
    const errno = error.finding?.id === 'malformed-property' ? 'ENODEV' : error.errno;
    if (errno !== 'ENODEV') throw error;
    if (!request.optional) throw new DeviceError(errno, error.message, error);
    // The driver carries on without the PHY, but the tree did mean to give it one.
    device.log('warning', error.message);
    if (error.finding) device.report({ ...error.finding, affects: device.node && [device.node] });
    return undefined;
  }
}

/** Every entry of `phys`, in order. Those that are disabled or unknown, and no-op transceivers, are left out. */
export function getPhys(device: Device): Phy[] {
  let length: number;
  try {
    length = device.kernel.service(PHYS).count(device);
  } catch (error) {
    if (!DeviceError.is(error) || !error.finding) throw error;
    // Linux takes a list that it cannot count for an empty one.
    device.log('warning', error.message);
    device.report({ ...error.finding, affects: device.node && [device.node] });
    return [];
  }
  return Array.from({ length }, (_, index) => phyAt(device, index)).flatMap((phy) => phy ?? []);
}

function phyAt(device: Device, index: number): Phy | undefined {
  try {
    return getPhy(device, { index, optional: true });
  } catch (error) {
    // A no-op transceiver belongs to Linux's older USB PHY layer, so the PHY framework does not wait for it.
    const supplier = DeviceError.is(error, 'EPROBE_DEFER') ? error.missing?.supplier : undefined;
    if (typeof supplier === 'object' && supplier.compatible.includes('usb-nop-xceiv')) return undefined;
    throw error;
  }
}
