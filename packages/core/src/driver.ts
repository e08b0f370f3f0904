import type { DtNode } from '@sdk/dt';
import type { Device } from './device.js';
import type { Finding } from './finding.js';
import type { LogMessages } from './log-message.js';

/** What a kernel must be built with to have a driver, and what that driver then loads. */
export interface Kconfig {
  /** All are needed. They have no `CONFIG_`; in `A|B`, B also builds it, or is its name in older kernels. */
  readonly symbols: readonly string[];
  /** Set where it also needs the symbol of the board's chip. */
  readonly needsChip?: boolean;
  /** The files under `/lib/firmware` that its probe fails without. */
  readonly firmware?: readonly string[];
  /** Set where its users go on without it, once the deferred probe time-out has passed. */
  readonly isOptional?: boolean;
}

/** Binds to devices by `compatible`, or by name where there is no tree. `Data` is the type of `device.data`. */
export interface Driver<Data = unknown> {
  /** Also matches a device from platform data that has this name. */
  readonly name: string;
  readonly compatible?: readonly string[];
  /** What builds Linux's driver. A fork without one has that of the driver that it replaces. */
  readonly kconfig?: Kconfig | ((device: Pick<Device, 'compatible'>) => Kconfig);
  /** Brings the device up, or throws a DeviceError. What it acquires is released for it, in reverse order. */
  probe(device: Device<Data>): void;
  /**
   * Finds the mistakes that Linux silently ignores. Called once the board has settled,
   * whether the probe succeeded or not, so it reads the tree and touches no register.
   */
  audit?(device: Device<Data>): Iterable<Finding>;
  /**
   * The properties of its own binding, on its node or under it, so that a typo of one can be pointed out.
   * Without this list, the supplies and GPIOs that it asks for are known, and no other property.
   */
  readonly properties?: readonly string[];
  /** Says why, if the node follows a binding that this driver does not know, such as a vendor's. It is then assumed. */
  unknownBinding?(node: DtNode): string | undefined;
  /** In place of `audit` for an enabled device that is assumed: the mistakes that hold under that other binding too. */
  auditAssumed?(device: Device): Iterable<Finding>;
  /** What vendors' kernels have in its place, by the name of the kernel. A `VendorKernel` picks from these. */
  readonly forks?: Readonly<Record<string, readonly Driver[]>>;
  /** Set where it stands for the lack of a driver. Linux stops holding back the consumers of such a device. */
  readonly isMissing?: boolean;
  /** Set where a lone power domain should not be attached and powered before the probe. */
  readonly attachesOwnPowerDomains?: boolean;
  /** What the messages of Linux's own driver mean, for reading a real board's log. */
  readonly logMessages?: LogMessages;
  /** Set where unbinding must be refused, and not cascade, while other devices hold this one. */
  readonly pinnedByConsumers?: boolean;
}

/** A driver for several chips, whose differences are data: `variants` maps each compatible to that data. */
export function driverWithVariants<Variant>(
  definition: Omit<Driver, 'compatible' | 'probe' | 'audit'> & {
    readonly variants: Readonly<Record<string, Variant>>;
    readonly probe: (device: Device, variant: Variant) => void;
    readonly audit?: (device: Device, variant: Variant) => Iterable<Finding>;
  },
): Driver {
  const { variants, probe, audit, ...rest } = definition;
  const variantOf = (device: Device): Variant => {
    const compatible = device.compatible.find((name) => Object.hasOwn(variants, name));
    if (compatible === undefined) throw new TypeError(`${rest.name} has no variant for ${device.name}`);
    return variants[compatible] as Variant;
  };
  return {
    ...rest,
    compatible: Object.keys(variants),
    probe: (device) => probe(device, variantOf(device)),
    audit: audit && ((device) => audit(device, variantOf(device))),
  };
}
