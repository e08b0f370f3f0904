import { Scope, type Device, type Request, type RequiredRequest } from '@sdk/core';
import { LineControl, type ResetControl } from './control.js';
import { GroupControl } from './group.js';
import { RESETS } from './provider.js';

/** Which reset to get, and whether it is shared. */
export interface ResetRequest extends Request {
  /** Controls are exclusive unless this is set: a second getter of an exclusive one is refused with EBUSY. */
  readonly shared?: boolean;
  /** Gets an exclusive control without acquiring it, so that several devices can take turns. */
  readonly released?: boolean;
}

/** Which resets to get as one control. */
export interface BulkResetRequest extends Omit<ResetRequest, 'name' | 'index'> {
  /** Every entry of `resets` unless given. */
  readonly names?: readonly string[];
}

/** One entry of `resets`. ENOENT if it is not listed; defers until its controller has probed. */
export function getReset(device: Device, request?: RequiredRequest<ResetRequest>): ResetControl;
export function getReset(device: Device, request: ResetRequest): ResetControl | undefined;
export function getReset(device: Device, selector: string | ResetRequest = {}): ResetControl | undefined {
  const request: ResetRequest = typeof selector === 'string' ? { name: selector } : selector;
  const found = device.kernel.service(RESETS).find(device, request);
  if (!found) return undefined;
  const { shared = false, released = false } = request;
  return new LineControl(found.item, { device, site: found.site, shared, acquired: !shared && !released });
}

/** Several resets as one control. With `optional`, those that are not listed are left out. */
export function getResets(device: Device, { names, ...common }: BulkResetRequest = {}): ResetControl {
  // Asking for the first of none gives the error that a required list is missing.
  const length = Math.max(1, device.kernel.service(RESETS).count(device, common.node));
  const requests = names?.map((name) => ({ name })) ?? Array.from({ length }, (_, index) => ({ index }));
  const controls: ResetControl[] = [];
  Scope.attempt((scope) => {
    for (const request of requests) {
      const control = getReset(device, { ...common, ...request });
      if (!control) continue;
      controls.push(control);
      scope.defer(() => control.put());
    }
  });
  return new GroupControl(controls);
}

/** Defers or fails as `getReset` would for a reset that does not exist, but claims nothing. */
export function checkReset(device: Device, request: Request = {}): void {
  device.kernel.service(RESETS).find(device, request);
}
