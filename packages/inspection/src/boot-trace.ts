import type { Device, KernelOptions, Register } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, nodeFor } from '@sdk/run';
import type { ProbeSpan, RegisterAccess, RegisterTrace } from './inspection.js';

/** Rows kept from each end of one device's trace. */
const KEPT = 250;

interface Row extends Pick<RegisterAccess, 'timeNs' | 'access' | 'value' | 'times'> {
  readonly device: Device;
  readonly register: Register;
}

const accessesIn = (rows: readonly Row[]) => rows.reduce((sum, { times }) => sum + times, 0);

/** Records probes and register accesses, in bounded memory. Give `hooks` to `boot`, and the trace to `Board.inspect`. */
export class BootTrace {
  private readonly accesses = new Map<DtNode | undefined, { rows: Row[]; omitted: number }>();
  private readonly probes = new Map<Device, ProbeSpan>();

  readonly hooks: Required<Pick<KernelOptions, 'onProbe' | 'onRegisterAccess'>> = {
    onProbe: (device, startNs) => {
      const { status, kernel, node, name } = device;
      const before = this.probes.get(device);
      this.probes.delete(device);
      this.probes.set(device, {
        device: nodeFor(device)?.path ?? name,
        ...(!(node && kernel.topology.ownerOf(node) === device) && { child: name }),
        outcome: status === 'failed' || status === 'deferred' ? status : isAssumed(device) ? 'assumed' : 'up',
        startNs,
        endNs: kernel.platform.now(),
        deferrals: before?.outcome === 'deferred' ? before.deferrals + 1 : 0,
      });
    },

    onRegisterAccess: (device, access, register, value) => {
      const node = nodeFor(device);
      const owner = node && device.kernel.topology.ownerOf(node)?.node;
      let trace = this.accesses.get(owner);
      if (!trace) this.accesses.set(owner, (trace = { rows: [], omitted: 0 }));
      const last = trace.rows.at(-1);
      const isSame = last?.device === device && last.access === access && last.value === value;
      if (isSame && last.register.name === register.name && last.register.offset === register.offset) last.times++;
      else trace.rows.push({ timeNs: device.kernel.platform.now(), device, access, register, value, times: 1 });
      // The middle goes in batches, so that an access costs the same however many there are.
      if (trace.rows.length === 4 * KEPT) trace.omitted += accessesIn(trace.rows.splice(KEPT, KEPT));
    },
  };

  /** @internal */
  timeline(): ProbeSpan[] {
    return [...this.probes.values()];
  }

  /** @internal The reads that end a trace at `nowNs` were made to write a report, and not by a driver. */
  registersOf(node: DtNode, nowNs: number): RegisterTrace {
    const { rows: all = [], omitted = 0 } = this.accesses.get(node) ?? {};
    const rows = all.slice(0, all.findLastIndex(({ timeNs, access }) => timeNs < nowNs || access === 'write') + 1);
    const decoded = ({ device, register, value, ...rest }: Row): RegisterAccess => ({
      ...rest,
      register: register.name,
      width: register.width,
      value: value >>> 0,
      fields: register.decode(value),
      ...(device.node !== node && { by: device.name }),
    });
    const resumeAt = Math.max(KEPT, rows.length - KEPT);
    return {
      first: rows.slice(0, KEPT).map(decoded),
      omitted: omitted + accessesIn(rows.slice(KEPT, resumeAt)),
      last: rows.slice(resumeAt).map(decoded),
    };
  }
}
