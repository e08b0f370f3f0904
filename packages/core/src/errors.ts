import type { DtNode } from '@sdk/dt';
import type { Finding, Site } from './finding.js';

const ERRNO_NUMBERS = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  ENXIO: 6,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  ENODEV: 19,
  EINVAL: 22,
  ENOSPC: 28,
  EPIPE: 32,
  ERANGE: 34,
  ENODATA: 61,
  ENOLINK: 67,
  EPROTO: 71,
  EOVERFLOW: 75,
  EILSEQ: 84,
  EMSGSIZE: 90,
  EOPNOTSUPP: 95,
  EADDRNOTAVAIL: 99,
  ECONNRESET: 104,
  ENOTCONN: 107,
  ESHUTDOWN: 108,
  ETIMEDOUT: 110,
  EREMOTEIO: 121,
  ENOMEDIUM: 123,
  EPROBE_DEFER: 517,
  ENOTSUPP: 524,
} as const;

/** The name of one of Linux's error numbers. */
export type Errno = keyof typeof ERRNO_NUMBERS;

/** The negative number that Linux prints for an errno. */
export const errnoNumber = (errno: Errno): number => -ERRNO_NUMBERS[errno];

/** The name of a negative number that Linux prints, if it is one that drivers here know. */
export const errnoName = (number: number): Errno | undefined =>
  (Object.keys(ERRNO_NUMBERS) as Errno[]).find((name) => errnoNumber(name) === number);

/** A supplier that was not there when it was asked for. */
export interface MissingSupplier {
  /** Its node, or its device name where there is no tree. */
  readonly supplier: DtNode | string;
  /** What was wanted of it: 'clock', 'PHY'. */
  readonly noun: string;
  /** The reference to it. */
  readonly via?: Site;
}

/** What a `DeviceError` knows of its cause. */
export interface DeviceErrorDetails {
  /** The mistake behind the failure, where it is known. */
  readonly finding?: Finding;
  readonly missing?: MissingSupplier;
}

/** A failure of a driver or a framework, with the errno that Linux would return. */
export class DeviceError extends Error {
  override readonly name: string = 'DeviceError';
  readonly finding: Finding | undefined;
  readonly missing: MissingSupplier | undefined;

  constructor(
    readonly errno: Errno,
    message: string,
    details: DeviceErrorDetails = {},
  ) {
    super(message);
    this.finding = details.finding;
    this.missing = details.missing;
  }

  /** A failure that is itself a mistake in the tree. */
  static of(errno: Errno, finding: Omit<Finding, 'severity'>): DeviceError {
    return new DeviceError(errno, finding.message, { finding: { severity: 'error', ...finding } });
  }

  /** Prefer this to `instanceof`: a plug-in may bring its own copy of this package. */
  static is(error: unknown, errno?: Errno): error is DeviceError {
    if (!(error instanceof Error && 'errno' in error && 'missing' in error)) return false;
    return errno === undefined || error.errno === errno;
  }
}

/** Asks for the probe to be tried again, once another device has bound. */
export class ProbeDeferral extends DeviceError {
  override readonly name = 'ProbeDeferral';

  constructor(missing: MissingSupplier) {
    const { supplier, noun } = missing;
    super('EPROBE_DEFER', `waiting for ${noun} ${typeof supplier === 'string' ? supplier : supplier.path}`, {
      missing,
    });
  }
}
