import { DeviceError, Providers, type Device, type Kernel, type Service, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodePwm, type PwmState } from './state.js';

/** What a controller can do to its channels. */
export interface PwmOps {
  /** How many it has; any number unless given. */
  readonly channels?: number;
  /** Sets all of a state at once, rounding times down, or throws and leaves the output as it was. */
  readonly apply: (channel: number, state: PwmState) => void;
  /** Reads the hardware, rounding times up, so that applying the result changes nothing. */
  readonly getState: (channel: number) => PwmState;
  /** What `getState` would give after `apply`, or the error that `apply` would throw. Changes nothing. */
  readonly round?: (channel: number, state: PwmState) => PwmState;
  /** For a period that is refused only because the controller's clock is far too slow: its rate, and the least that would do. */
  readonly clockShortfall?: (periodNs: number) => { readonly hz: number; readonly neededHz: number } | undefined;
}

/** A controller, as its provider holds it. */
export interface PwmController {
  readonly device: Device;
  readonly ops: PwmOps;
}

/** A registered controller, and who owns each channel. */
export interface Registration extends PwmController {
  readonly owners: Map<number, { readonly device: Device; readonly site: Site | undefined }>;
}

export const PWMS: Service<{ providers: Providers<Registration>; byNode: Map<DtNode, PwmController> }, Kernel> = {
  name: 'pwm.providers',
  create: () => ({
    providers: new Providers({
      noun: 'PWM',
      list: { property: 'pwms', cells: '#pwm-cells', names: 'pwm-names' },
      whenUnlisted: 'ENOENT',
    }),
    byNode: new Map(),
  }),
};

/** Makes the device a PWM controller, on its own node or on `node`, until it is released. */
export function providePwms(device: Device, ops: PwmOps, node = device.node): void {
  const { providers, byNode } = device.kernel.service(PWMS);
  const registration: Registration = { device, ops, owners: new Map() };
  const { channels = Infinity } = ops;
  providers.add(
    device,
    ({ args }) => {
      const { channel } = decodePwm(args);
      if (channel < channels) return registration;
      const valid = channels === 1 ? 'only channel 0' : `channels 0 to ${channels - 1}`;
      throw new DeviceError('EINVAL', `it has ${valid}, not ${channel}`);
    },
    node,
  );
  if (!node) return;
  byNode.set(node, registration);
  device.onRelease(() => byNode.delete(node));
}

/** The controller on a node, if its driver has probed. For tools that look at a board without claiming a channel. */
export const pwmControllerOf = (kernel: Kernel, node: DtNode): PwmController | undefined =>
  kernel.service(PWMS).byNode.get(node);
