import { DeviceError, Providers, UseCount } from '@sdk/core';
import type { Device, Kernel, Reference, Service, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** What a reset controller can do to its lines. Leave out what the hardware lacks. */
export interface ResetOps {
  /** Lines are numbered from 0 to `count - 1` by the one cell of a specifier. Unlimited unless given. */
  readonly count?: number;
  /** For other specifiers, or a table with gaps: gives the line's number, or throws EINVAL. */
  readonly translate?: (args: readonly number[]) => number;
  /** Told of each consumer that is handed a line, for a controller that has something to report on it. */
  readonly onRequest?: (id: number, reference: Reference) => void;
  readonly assert?: (id: number) => void;
  readonly deassert?: (id: number) => void;
  /** Asserts and deasserts, with the timing that the hardware needs. */
  readonly pulse?: (id: number) => void;
  /** Whether the line is asserted. */
  readonly status?: (id: number) => boolean;
}

/** One consumer's claim on a reset line. */
export interface ResetClaim {
  readonly device: Device;
  readonly site: Site | undefined;
  readonly shared: boolean;
  acquired: boolean;
}

/** One line of a controller, with what all its users have in common. */
export class ResetLine {
  readonly name: string;
  readonly claims = new Set<ResetClaim>();
  readonly deasserts: UseCount;
  readonly pulses: UseCount;

  constructor(
    provider: Device,
    readonly id: number,
    readonly ops: ResetOps,
  ) {
    this.name = `reset ${id} of ${provider.name}`;
    this.deasserts = new UseCount(provider.kernel, `deassertion of ${this.name}`, {
      start: () => ops.deassert?.(id),
      stop: () => ops.assert?.(id),
    });
    this.pulses = new UseCount(provider.kernel, `pulse of ${this.name}`, { start: () => ops.pulse?.(id) });
  }
}

export const RESETS: Service<Providers<ResetLine>, Kernel> = {
  name: 'reset.providers',
  create: () =>
    new Providers({
      noun: 'reset',
      list: { property: 'resets', cells: '#reset-cells', names: 'reset-names' },
      whenUnlisted: 'ENOENT',
    }),
};

/** Makes the device a reset controller, on its own node or on `node`, until it is released. */
export function provideResets(device: Device, ops: ResetOps, node?: DtNode): void {
  const lines = new Map<number, ResetLine>();
  const { count = Infinity } = ops;
  const idOf = ([id = 0]: readonly number[]): number => {
    if (id < count) return id;
    throw new DeviceError('EINVAL', `it has no reset ${id}; they run from 0 to ${count - 1}`);
  };

  device.kernel.service(RESETS).add(
    device,
    (reference) => {
      const id = (ops.translate ?? idOf)(reference.args);
      ops.onRequest?.(id, reference);
      const line = lines.get(id) ?? new ResetLine(device, id, ops);
      lines.set(id, line);
      return line;
    },
    node,
  );
}
